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

export const textField = (card: string, [first, last]: Columns): string => card.slice(first - 1, last);

export const fortranNumber = (text: string): number => Number(text.replace(/d/i, 'e'));

/** NaN for a field that is blank or has overflowed. */
export function numberField(card: string, columns: Columns, line: number): number {
  const text = textField(card, columns).trim();
  if (text === '') return NaN;
  const plain = Number(text);
  const value = Number.isNaN(plain) ? fortranNumber(text) : plain;
  if (Number.isFinite(value)) return value;
  if (NO_VALUE.test(text)) return NaN;
  throw invalidNgs(`Columns ${columns.join(' to ')} hold ${quoted(text)}, which is not a number.`, line);
}
