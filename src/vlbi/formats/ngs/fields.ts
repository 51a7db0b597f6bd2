import { InputError } from '../../data/diagnostics.js';
import { quoted } from '../text.js';

/** First and last column, counted from 1 as in the format's definition. */
export type Columns = readonly [first: number, last: number];

export const CARD_WIDTH = 80;
export const END_OF_SECTION = '$END';

/** How Fortran, C and Python print a value that does not fit or is no number. */
const NO_VALUE = /^[+-]?(\*+|nan(\(ind\))?|inf(inity)?|1?\.?#(inf|ind|qnan|io|j)\w*)$/i;

export const invalidNgs = (reason: string, line: number): InputError => new InputError('invalid-ngs', reason, { line });

export const truncatedNgs = (reason: string, line: number): InputError =>
  new InputError('truncated-file', `The file is truncated: ${reason}.`, { line });

export const textField = (card: string, columns: Columns): string => card.slice(columns[0] - 1, columns[1]);

export const fortranNumber = (text: string): number => Number(text.replace(/d/i, 'e'));

const [BLANK, MINUS, POINT, ZERO] = [' ', '-', '.', '0'].map((character) => character.charCodeAt(0));
/** Up to here digits and scale are exact in a double, so their quotient is rounded as `Number` would round it. */
const EXACT_DIGITS = 15;

/** The usual field, a short decimal flush right, read without making a string. NaN for any other. */
function shortDecimal(card: string, start: number, end: number): number {
  let at = start;
  while (at < end && card.charCodeAt(at) === BLANK) at++;
  const negative = card.charCodeAt(at) === MINUS;
  if (negative) at++;
  let digits = 0;
  let count = 0;
  let scale = 0;
  for (; at < end; at++) {
    const code = card.charCodeAt(at);
    if (code === POINT && scale === 0) scale = 1;
    else if (code >= ZERO && code <= ZERO + 9 && ++count <= EXACT_DIGITS) {
      digits = 10 * digits + (code - ZERO);
      scale *= 10;
    } else return NaN;
  }
  return count === 0 ? NaN : (negative ? -digits : digits) / (scale || 1);
}

/** NaN for a field that is blank or has overflowed. */
export function numberField(card: string, columns: Columns, line: number): number {
  const usual = shortDecimal(card, columns[0] - 1, columns[1]);
  if (!Number.isNaN(usual)) return usual;
  const text = textField(card, columns).trim();
  if (text === '') return NaN;
  const plain = Number(text);
  const value = Number.isNaN(plain) ? fortranNumber(text) : plain;
  if (Number.isFinite(value)) return value;
  if (NO_VALUE.test(text)) return NaN;
  throw invalidNgs(`Columns ${columns.join(' to ')} hold ${quoted(text)}, which is not a number.`, line);
}
