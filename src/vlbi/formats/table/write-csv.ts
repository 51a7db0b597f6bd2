/** Null, undefined and NaN give an empty cell. */
export type CsvValue = string | number | boolean | null | undefined;

/** A spreadsheet runs a cell that starts like this as a formula, unless an apostrophe comes first. */
export const FORMULA_START = /^(\s*[=+\-@]|[\t\r])/;

export function csvCell(value: CsvValue): string {
  if (value == null) return '';
  if (typeof value !== 'string') return typeof value === 'boolean' || Number.isFinite(value) ? String(value) : '';
  const text = FORMULA_START.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]|^ | $/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const csvLine = (values: readonly CsvValue[]): string => `${values.map(csvCell).join(',')}\n`;

/** Strings stay text in a spreadsheet, so numbers must be given as numbers. */
export function writeCsv(header: readonly string[], rows: Iterable<readonly CsvValue[]>): string {
  return csvLine(header) + Array.from(rows, csvLine).join('');
}
