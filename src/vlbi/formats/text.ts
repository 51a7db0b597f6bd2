import { constants, isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { InputError } from '../data/diagnostics.js';

const BYTE_ORDER_MARKS: [encoding: string, mark: number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];
const SNIFFED_BYTES = 512;
const DOS_END_OF_FILE = 0x1a;
const LINE_FEED = 0x0a;
const COLOUR_CODE = /\p{Cc}\[[\d;]{0,20}m/gu;
const MAX_LINES = 20_000_000;

/** A decimal number, with an exponent after E or D. */
export const FORTRAN_NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[DE][+-]?\d+)?$/i;

/** A view of the same memory. */
export const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);

export const startsWithBytes = (bytes: Uint8Array, prefix: readonly number[]): boolean =>
  prefix.every((byte, i) => bytes[i] === byte);

/** Without a mark, UTF-16 shows in the zero half of each Latin character. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => startsWithBytes(bytes, mark));
  if (marked) return marked[0];
  const pairs = Math.min(bytes.length, SNIFFED_BYTES) >> 1;
  let [little, big] = [0, 0];
  for (let i = 0; i < 2 * pairs; i += 2) {
    if (bytes[i] && !bytes[i + 1]) little++;
    if (!bytes[i] && bytes[i + 1]) big++;
  }
  if (2 * little > pairs) return 'utf-16le';
  return 2 * big > pairs ? 'utf-16be' : undefined;
}

function decodeCharacters(buffer: Buffer): string {
  const wide = wideEncoding(buffer);
  if (wide) return iconv.decode(buffer, wide);
  if (isAscii(buffer)) return buffer.toString('latin1');
  // Joined files carry a byte-order mark at the start of each part.
  if (isUtf8(buffer)) return buffer.toString('utf8').replaceAll('\ufeff', '');
  // Every legacy code page agrees on ASCII, and one character per byte keeps fixed columns in place.
  return iconv.decode(buffer.subarray(startsWithBytes(buffer, [0xef, 0xbb, 0xbf]) ? 3 : 0), 'windows-1252');
}

/** Whether the text is in a code page, which `decodeText` takes to be the Western one. */
export const isLegacyEncoded = (bytes: Uint8Array): boolean => !wideEncoding(bytes) && !isUtf8(bytes);

/** Drops an end-of-file mark (Ctrl-Z, NUL padding, or byte 255 on a line of its own) and any line ends after it. */
function withoutEndMark(text: string): string {
  let end = text.length;
  for (let i = end - 1; i >= 0; i--) {
    const code = text.charCodeAt(i);
    if (code === DOS_END_OF_FILE || code === 0 || (code === 0xff && text[i - 1] === '\n')) end = i;
    else if (code !== LINE_FEED) break;
  }
  return text.slice(0, end);
}

/** The text of a file in UTF-8, UTF-16, UTF-32 or a legacy code page, with "\n" as the only line end. */
export function decodeText(bytes: Uint8Array): string {
  if (bytes.length > constants.MAX_STRING_LENGTH) {
    throw new InputError('text-too-large', `A text file can have at most ${constants.MAX_STRING_LENGTH} bytes.`);
  }
  return normaliseText(decodeCharacters(asBuffer(bytes)));
}

/** What `decodeText` does after decoding, for text that arrives as a string. */
export function normaliseText(text: string): string {
  let plain = text.startsWith('\ufeff') ? text.slice(1) : text;
  if (plain.includes('\r')) plain = plain.replace(/\r\r?\n|\r/g, '\n');
  // Text copied from a web page has no-break spaces, and text copied from a terminal has colour codes.
  if (plain.includes('\u00a0')) plain = plain.replaceAll('\u00a0', ' ');
  if (plain.includes('\x1b')) plain = plain.replace(COLOUR_CODE, '');
  return withoutEndMark(plain);
}

export const toText = (input: Uint8Array | string): string =>
  typeof input === 'string' ? normaliseText(input) : decodeText(input);

/** Blank lines are kept, so index + 1 is the line number. A final line end adds no line. */
export function splitLines(text: string): string[] {
  const lines = text.split('\n', MAX_LINES + 1);
  if (lines.length > MAX_LINES) {
    throw new InputError('text-too-large', `A text file can have at most ${MAX_LINES} lines.`, { line: MAX_LINES });
  }
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

export const decodeLines = (bytes: Uint8Array): string[] => splitLines(decodeText(bytes));

/** Users' text for a message: short, on one line, in quotes. */
export function quoted(text: string): string {
  const trimmed = text.trim();
  return `"${(trimmed.length > 80 ? `${trimmed.slice(0, 80)}…` : trimmed).replace(/\p{Cc}/gu, '?')}"`;
}
