import { canonicalName } from '../../data/session.js';

const MAX_NAME_LENGTH = 64;
const OLD_DATABASE_NAME = /^\d\d[A-Z]{3}\d\d[A-Z0-9]{1,2}$/i;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)$/i;

/** A name fit for a file, a folder and an HTTP header: letters, digits, "-" and "_". Undefined if nothing is left. */
export function safeSessionName(text: string): string | undefined {
  const name = text
    .slice(0, 4 * MAX_NAME_LENGTH)
    .replace(/[^A-Za-z0-9_-]+/g, '_')
    .replace(/^[_-]+|_+$/g, '')
    .slice(0, MAX_NAME_LENGTH);
  if (OLD_DATABASE_NAME.test(name)) return name.toUpperCase();
  return WINDOWS_DEVICE.test(name) ? `${name}_` : name || undefined;
}

/** The database name in text such as $94DEC29XA, 19JAN02XA_N004 or 19JAN02XA_V004_iIVS_kall. */
export const databaseName = (text: string): string | undefined =>
  safeSessionName(text.slice(0, 4 * MAX_NAME_LENGTH).replace(/_[VN]\d{3}(_.*)?$/i, ''));

export const databaseNameOfFile = (path: string): string | undefined =>
  databaseName((path.split(/[\\/]/).at(-1) ?? '').split('.')[0]);

/** Database names from 2023 on end in the session code. */
export const codeInName = (name: string): string | undefined =>
  /^(?:\d{8}|\d\d[A-Z]{3}\d\d\w{1,2})-([a-z0-9]{2,12})$/i.exec(name)?.[1].toUpperCase();

/** `canonicalName` for the few names that a session repeats many thousand times. */
export function cachedCanonicalName(): (text: string) => string {
  const known = new Map<string, string>();
  return (text) => known.get(text) ?? known.set(text, canonicalName(text)).get(text)!;
}
