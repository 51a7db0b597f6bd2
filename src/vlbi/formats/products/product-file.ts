import { InputError, type Warning } from '../../data/diagnostics.js';
import { canonicalName } from '../../data/session.js';
import { epochFromCalendar, isCalendarDate } from '../../time/epoch.js';
import { missingColumns, type TableSpec } from '../table.js';
import { FORTRAN_NUMBER } from '../text.js';

/** A value that is worked out when it is first wanted. */
export type Lazy<T> = () => T;

export function lazy<T>(compute: () => T): Lazy<T> {
  let known: { value: T } | undefined;
  return () => (known ??= { value: compute() }).value;
}

export interface MjdSpan {
  startMjd: number;
  endMjd: number;
}

/** What a reader makes of a file. */
export interface Reading<Data> {
  /** The name by which people know it, such as ITRF2020. */
  edition: string;
  /** The dates that it covers, if it is a series. */
  span?: MjdSpan;
  /** How many stations, sources or rows it holds. */
  entries: number;
  /** Among editions of a kind, the greater list is the better default. */
  preference?: number[];
  /** What the reader had to repair or pass over. */
  warnings?: Warning[];
  data: Data;
}

/** The first lines of a file. */
export type Head = readonly string[];

export interface ProductFormat<Data> {
  /** Kebab-case and stable. */
  name: string;
  recognise(head: Head, fileName: string): boolean;
  /** For a table that is not recognised but comes close: the columns that it lacks. */
  lacks?(head: Head): string[] | undefined;
  read(file: ProductFile): Reading<Data>;
}

export const hasLine = (head: Head, pattern: RegExp): boolean => head.some((line) => pattern.test(line));

/** The columns that a table lacks, if it has more than half of those that it needs. */
export function lackedColumns(head: Head, spec: TableSpec): string[] | undefined {
  const missing = missingColumns(head.join('\n'), spec);
  const required = Object.values(spec).filter(({ optional }) => !optional);
  return missing?.length && 2 * missing.length < required.length ? missing : undefined;
}

export const splitFields = (text: string): string[] => text.trim().split(/\s+/);

/** Providers pad the blank inside a name such as FORT ORD to various widths. */
export const stationName = (text: string): string => canonicalName(text.replace(/\s+/g, ' '));

export type Range = readonly [least: number, greatest: number];

export const plusOrMinus = (limit: number): Range => [-limit, limit];

/** From 1858 to 2132. */
export const MJD_RANGE: Range = [0, 100_000];

export const isNumber = (text: string): boolean => FORTRAN_NUMBER.test(text);

/** One line of a product, which knows where it stands so that an error can say so. */
export class Row {
  constructor(
    readonly text: string,
    readonly line: number,
    private readonly fileName: string,
  ) {}

  fail(reason: string): never {
    throw new InputError('invalid-product', reason, { file: this.fileName, line: this.line });
  }

  /** The blank-separated fields, of which there must be `least` to `most`. */
  fields(least: number, most = least, text = this.text): string[] {
    const fields = splitFields(text);
    if (fields.length >= least && fields.length <= most) return fields;
    const expected = fields.length < least ? least : most;
    return this.fail(`Expected ${expected} fields but found ${fields.length}; the line is damaged or cut off.`);
  }

  match(pattern: RegExp, expected: string): RegExpExecArray {
    return pattern.exec(this.text) ?? this.fail(`Expected ${expected}.`);
  }

  number(field: string, what: string, range?: Range): number {
    const text = field.trim();
    const value = isNumber(text) ? Number(text) || Number(text.replace(/d/i, 'e')) : NaN;
    if (!Number.isFinite(value)) this.fail(`Expected a number for ${what} but found "${text.slice(0, 30)}".`);
    if (range && (value < range[0] || value > range[1])) {
      this.fail(`Expected ${what} between ${range[0]} and ${range[1]} but found ${text}.`);
    }
    return value;
  }

  numbers(fields: readonly string[], what: string, range?: Range): number[] {
    return fields.map((field) => this.number(field, what, range));
  }

  vector(fields: readonly string[], what: string, range?: Range): [number, number, number] {
    const [x, y, z] = this.numbers(fields, what, range);
    return [x, y, z];
  }

  /** The MJD of a date written as year, month, day and perhaps hour and minute. */
  date(fields: readonly string[]): number {
    const [year, month, day, hour = 0, minute = 0] = this.numbers(fields, 'the date', [0, 9999]);
    if (year < 1858 || !isCalendarDate(year, month, day) || hour > 24 || minute > 60) {
      this.fail(`There is no date ${fields.join(' ')}.`);
    }
    return epochFromCalendar(year, month, day).mjd + (hour + minute / 60) / 24;
  }
}

/** The text of a product. Long tables put off their rows with `defer`, since a session needs few of them. */
export class ProductFile {
  constructor(
    readonly content: Uint8Array,
    readonly lines: readonly string[],
    readonly name: string,
    /** Whether every row is checked at once. */
    private readonly thorough: boolean,
  ) {}

  /** The lines that are neither blank nor comments. */
  rows(comment?: RegExp): Row[] {
    const rows: Row[] = [];
    this.lines.forEach((text, index) => {
      if (/\S/.test(text) && !comment?.test(text)) rows.push(new Row(text, index + 1, this.name));
    });
    return rows;
  }

  /** The rows from the first that looks like data: what comes before is a title in free text. */
  rowsFrom(firstRow: RegExp, comment?: RegExp): Row[] {
    const rows = this.rows(comment);
    const first = rows.findIndex((row) => firstRow.test(row.text));
    return first < 0 ? this.fail('The file holds no data.') : rows.slice(first);
  }

  withLines(lines: readonly string[]): ProductFile {
    return new ProductFile(this.content, lines, this.name, this.thorough);
  }

  defer<T>(read: () => T): Lazy<T> {
    const value = lazy(read);
    if (this.thorough) value();
    return value;
  }

  /** The first capture of the first line that matches. */
  find(pattern: RegExp): string | undefined {
    for (const line of this.lines) {
      const match = pattern.exec(line);
      if (match) return match[1];
    }
    return undefined;
  }

  /** For a fault of the whole file, which shows at its end. */
  fail(reason: string): never {
    const line = this.lines.findLastIndex((text) => /\S/.test(text)) + 1;
    return new Row('', Math.max(line, 1), this.name).fail(reason);
  }

  /** For formats that repeat their first line at the end to show that nothing is missing. */
  requireTrailer(label: RegExp, name: string): void {
    const last = this.lines.findLastIndex((line) => /\S/.test(line));
    const first = this.lines.findIndex((line) => label.test(line));
    if (last === first || !label.test(this.lines[last]))
      this.fail(`The closing ${name} line is missing: the file is cut off.`);
  }
}

/** Adds a value to the list under a key. */
export function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** The least span that holds all the dates. */
export function spanOf(mjds: Iterable<number>): MjdSpan {
  const span = { startMjd: Infinity, endMjd: -Infinity };
  for (const mjd of mjds) {
    span.startMjd = Math.min(span.startMjd, mjd);
    span.endMjd = Math.max(span.endMjd, mjd);
  }
  return span;
}

/** An edition that is known by the date in its header, such as 2024.05.04. The newest is preferred. */
export function datedEdition(title: string, date: string | undefined): Pick<Reading<never>, 'edition' | 'preference'> {
  const iso = date?.replaceAll('.', '-');
  return { edition: iso ? `${title} ${iso}` : title, preference: [Number(iso?.replaceAll('-', '') ?? 0)] };
}

/** A comma between digits is decimal where semicolons or tabs separate the cells. */
function blankSeparated(line: string): string {
  const text = line.replaceAll('"', '').replaceAll('−', '-');
  if (/^\s*[#%]/.test(text)) return text;
  const decimalComma = text.split(/[;\t]/).length > 3;
  return (decimalComma ? text.replace(/(?<=\d),(?=\d)/g, '.') : text).replace(/[,;]/g, ' ');
}

/** For the plain tables of numbers that people pass through a spreadsheet. */
export const alsoFromSpreadsheet = <Data>(format: ProductFormat<Data>): ProductFormat<Data> => ({
  name: format.name,
  recognise: (head, fileName) => format.recognise(head.slice(0, 100).map(blankSeparated), fileName),
  read: (file) => format.read(file.withLines(file.lines.map(blankSeparated))),
});
