import { quoted } from '../text.js';
import { type SinexBlock, sinexError } from './blocks.js';

const FORTRAN_NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[DE][+-]?\d+)?$/i;
const [LINE_FEED, BLANK, STAR, PLUS, MINUS, POINT, ZERO] = [...'\n *+-.0'].map((sign) => sign.charCodeAt(0));
const [LETTER_D, LETTER_E, LOWER_CASE] = [0x44, 0x45, 0x20];
/** All that a double holds exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** Far beyond any weight, and small enough that products of several stay finite. */
const LARGEST_NUMBER = 1e40;
const MOST_NUMBERS_IN_A_LINE = 8;

/** Accepts Fortran's D exponent. */
export function parseSinexNumber(text: string, line: number): number {
  const value = FORTRAN_NUMBER.test(text) ? Number(text.replace(/d/i, 'e')) : NaN;
  if (!(Math.abs(value) < LARGEST_NUMBER)) throw sinexError(`Expected a number, found ${quoted(text)}.`, line);
  return value;
}

/** Fortran's E format with a two-digit exponent: by default E21.14, the 15 digits of a value. */
export function exponential(value: number, width = 21, decimals = width - 7): string {
  if (!(Math.abs(value) < 1e99)) throw new RangeError(`${value} cannot be written in SINEX`);
  const text = (Math.abs(value) < 1e-99 ? 0 : value).toExponential(decimals);
  const sign = text.indexOf('e') + 1;
  return `${text.slice(0, sign - 1)}E${text[sign]}${text.slice(sign + 1).padStart(2, '0')}`.padStart(width);
}

/** The number in text[start, end) where one multiplication or division rounds it correctly, else NaN. */
function quickNumber(text: string, start: number, end: number): number {
  const sign = text.charCodeAt(start) === MINUS ? -1 : 1;
  const first = sign < 0 ? start + 1 : start;
  let [mantissa, point, at] = [0, -1, first];
  for (; at < end; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (digit >= 0 && digit <= 9) mantissa = 10 * mantissa + digit;
    else if (digit === POINT - ZERO && point < 0) point = at;
    else break;
  }
  if (at - first < (point < 0 ? 1 : 2) || mantissa > Number.MAX_SAFE_INTEGER) return NaN;
  let power = point < 0 ? 0 : point + 1 - at;
  if (at < end) {
    const letter = text.charCodeAt(at) & ~LOWER_CASE;
    const direction = text.charCodeAt(at + 1);
    const tens = text.charCodeAt(at + 2) - ZERO;
    const ones = text.charCodeAt(at + 3) - ZERO;
    if (end - at !== 4 || (letter !== LETTER_D && letter !== LETTER_E)) return NaN;
    if ((direction !== PLUS && direction !== MINUS) || tens < 0 || tens > 9 || ones < 0 || ones > 9) return NaN;
    power += (direction === MINUS ? -1 : 1) * (10 * tens + ones);
  }
  if (Math.abs(power) >= POWERS_OF_TEN.length) return NaN;
  return sign * (power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power]);
}

/** Visits each data line of a block that holds only numbers. `numbers` is overwritten by the next line. */
export function forEachNumberLine(
  block: SinexBlock,
  visit: (numbers: Float64Array, count: number, line: number) => void,
): void {
  const { body } = block;
  const numbers = new Float64Array(MOST_NUMBERS_IN_A_LINE);
  for (let at = 0, line = block.line + 1; at < body.length; at++, line++) {
    if (body.charCodeAt(at) === STAR) at = body.indexOf('\n', at);
    let count = 0;
    for (let code = body.charCodeAt(at); code !== LINE_FEED; code = body.charCodeAt(at)) {
      const start = at++;
      if (code <= BLANK) continue;
      while (body.charCodeAt(at) > BLANK) at++;
      if (count === numbers.length) throw sinexError('The line has too many fields.', line);
      const value = quickNumber(body, start, at);
      numbers[count++] = Number.isNaN(value) ? parseSinexNumber(body.slice(start, at), line) : value;
    }
    if (count > 0) visit(numbers, count, line);
  }
}
