import { FORTRAN_NUMBER, quoted } from '../text.js';
import { type SinexBlock, sinexError } from './blocks.js';

const [LINE_FEED, BLANK, STAR, PLUS, MINUS, POINT, ZERO] = [...'\n *+-.0'].map((sign) => sign.charCodeAt(0));
const [LETTER_D, LETTER_E, LOWER_CASE] = [0x44, 0x45, 0x20];
/** All that a double holds exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** Far beyond any weight, and small enough that products of several stay finite. */
const LARGEST_NUMBER = 1e40;
const MOST_NUMBERS_IN_A_LINE = 8;

const isDigit = (byte: number): boolean => byte >= ZERO && byte <= ZERO + 9;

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

/** Reads the numbers of a block in one pass over its bytes, as a matrix can hold millions. */
class NumberScanner {
  at = 0;

  /** The bytes end in a line feed. */
  constructor(readonly bytes: Buffer) {}

  next(line: number): number {
    const { bytes, at: start } = this;
    const value = this.quickNumber();
    if (!Number.isNaN(value) && bytes[this.at] <= BLANK) return value;
    for (this.at = start; bytes[this.at] > BLANK;) this.at++;
    return parseSinexNumber(bytes.toString('utf8', start, this.at), line);
  }

  /** The usual forms, where one multiplication or division rounds correctly; else NaN. */
  private quickNumber(): number {
    const { bytes } = this;
    const negative = bytes[this.at] === MINUS;
    const first = negative ? this.at + 1 : this.at;
    let at = first;
    let mantissa = 0;
    let power = 0;
    while (isDigit(bytes[at])) mantissa = 10 * mantissa + (bytes[at++] - ZERO);
    if (at === first) return NaN;
    if (bytes[at] === POINT) {
      for (at++; isDigit(bytes[at]); power--) mantissa = 10 * mantissa + (bytes[at++] - ZERO);
    }
    const letter = bytes[at] & ~LOWER_CASE;
    if (letter === LETTER_D || letter === LETTER_E) {
      const sign = bytes[at + 1];
      if ((sign !== PLUS && sign !== MINUS) || !isDigit(bytes[at + 2]) || !isDigit(bytes[at + 3])) return NaN;
      power += (sign === MINUS ? -1 : 1) * (10 * (bytes[at + 2] - ZERO) + (bytes[at + 3] - ZERO));
      at += 4;
    }
    this.at = at;
    if (mantissa > Number.MAX_SAFE_INTEGER || Math.abs(power) >= POWERS_OF_TEN.length) return NaN;
    const magnitude = power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power];
    return negative ? -magnitude : magnitude;
  }
}

/** Visits each data line of a block that holds only numbers. `numbers` is overwritten by the next line. */
export function forEachNumberLine(
  block: SinexBlock,
  visit: (numbers: Float64Array, count: number, line: number) => void,
): void {
  const bytes = Buffer.from(block.body);
  const scanner = new NumberScanner(bytes);
  const numbers = new Float64Array(MOST_NUMBERS_IN_A_LINE);
  for (let line = block.line + 1; scanner.at < bytes.length; scanner.at++, line++) {
    if (bytes[scanner.at] === STAR) scanner.at = bytes.indexOf(LINE_FEED, scanner.at);
    let count = 0;
    while (bytes[scanner.at] !== LINE_FEED) {
      if (bytes[scanner.at] <= BLANK) scanner.at++;
      else if (count < numbers.length) numbers[count++] = scanner.next(line);
      else throw sinexError('The line has too many fields.', line);
    }
    if (count > 0) visit(numbers, count, line);
  }
}
