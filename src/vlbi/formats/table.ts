import { InputError } from '../data/diagnostics.js';
import type { Epoch } from '../time/epoch.js';
import { ambiguousCell, type Cell, invalidCell } from './table/cell.js';
import { epochColumns } from './table/epoch-columns.js';
import { atTimeOfDay, epochReader } from './table/epochs.js';
import { type Grid, type Heading, missingHeadings, readGrid } from './table/grid.js';
import { numberReader } from './table/numbers.js';
import { isLegacyEncoded, toText } from './text.js';

export { csvCell, csvLine, type CsvValue, writeCsv } from './table/write-csv.js';

interface CellTypes {
  text: string;
  number: number;
  epoch: Epoch;
}

export interface ColumnSpec {
  type: keyof CellTypes;
  /** Other headings for it. Letter case, blanks and punctuation never matter. */
  aliases?: readonly string[];
  /** The table may lack the column, and its cells may be empty. */
  optional?: boolean;
  /** The column must be there, but its cells may be empty. */
  gaps?: boolean;
}

export type TableSpec = Record<string, ColumnSpec>;

export type TableRow<Spec extends TableSpec> = { line: number } & {
  -readonly [Name in keyof Spec]:
    CellTypes[Spec[Name]['type']] | (Spec[Name] extends { optional: true } | { gaps: true } ? undefined : never);
};

/** How spreadsheets, R, pandas and people write that there is no value. */
const NO_VALUE = /^(|nan|#?n\/?a|null|none|-+|—)$/i;
const MAX_VALUE_LENGTH = 100;
/** A quoted cell may hold tabs and line ends. */
const CONTROL_CHARACTER = /[^\P{Cc}\t\n]/u;

const headingsOf = (spec: TableSpec): Heading[] => Object.entries(spec).map(([name, column]) => ({ name, ...column }));

/** Western words have their accents scattered. Another code page, or UTF-8 with a stray byte, gives runs of them. */
function readLegacyText(cell: Cell): string {
  if (!/\P{ASCII}{3}|[ÂÃ]\P{ASCII}/u.test(cell.text)) return cell.text;
  throw ambiguousCell(cell, 'different text in different code pages', 'Save the file as UTF-8');
}

function cellReaders(
  { rows, columns, header, separator }: Grid,
  specs: ColumnSpec[],
  legacy: boolean,
): ((cell: Cell) => unknown)[] {
  const textsOf = (i: number): string[] =>
    rows.map(({ cells }) => (cells[columns[i]] ?? '').slice(0, MAX_VALUE_LENGTH));
  const readNumber = numberReader(
    specs.flatMap(({ type }, i) => (type === 'number' ? textsOf(i) : [])),
    separator,
  );
  return specs.map(({ type }, i) => {
    if (type === 'epoch') return epochReader(textsOf(i), header[columns[i]] ?? '');
    if (type === 'number') return readNumber;
    return legacy ? readLegacyText : ({ text }) => text;
  });
}

function readCell(cell: Cell, { type, optional, gaps }: ColumnSpec, read: (cell: Cell) => unknown): unknown {
  if (type === 'text' ? cell.text === '' : NO_VALUE.test(cell.text)) {
    if (optional || gaps) return undefined;
    throw new InputError('missing-value', 'The value is missing.', { line: cell.line, field: cell.column });
  }
  if (type !== 'text' && cell.text.length > MAX_VALUE_LENGTH) throw invalidCell(cell, 'is too long');
  if (type === 'text' && CONTROL_CHARACTER.test(cell.text)) {
    throw new InputError('invalid-value', 'The name holds a control character.', {
      line: cell.line,
      field: cell.column,
    });
  }
  return read(cell);
}

/** The required columns that the header lacks; undefined if there is no header. */
export const missingColumns = (input: Uint8Array | string, spec: TableSpec): string[] | undefined =>
  missingHeadings(toText(input), headingsOf(spec));

/** Whether the text has a header with every required column. */
export const isTable = (input: Uint8Array | string, spec: TableSpec): boolean =>
  missingColumns(input, spec)?.length === 0;

/** The unit in which a column's name ends: m for sigma_x_m. */
const unitOf = (name: string): string | undefined => /_([a-z]+)$/i.exec(name)?.[1];

/** Takes off units that only repeat a column's own: after a number, or in a row below the header. Any other is an error later. */
function dropUnits({ rows, columns }: Grid, entries: [string, ColumnSpec][]): void {
  const units = entries.flatMap(([name, { type }], i) => {
    const unit = type === 'number' && columns[i] >= 0 && unitOf(name);
    return unit ? [{ column: columns[i], unit }] : [];
  });
  const first = rows[0]?.cells;
  const isUnitRow =
    units.length > 0 && units.every(({ column, unit }) => first?.[column]?.replace(/^[([]|[)\]]$/g, '') === unit);
  if (isUnitRow) rows.shift();
  for (const { cells } of rows) {
    for (const { column, unit } of units) {
      const text = cells[column];
      if (text?.endsWith(unit) && /\d ?$/.test(text.slice(0, -unit.length)))
        cells[column] = text.slice(0, -unit.length).trimEnd();
    }
  }
}

/** Points each required epoch at its best column. Returns, per entry, the column with its time of day, if there is one. */
function placeEpochs(grid: Grid, entries: [string, ColumnSpec][]): (number | undefined)[] {
  return entries.map(([name, { type, optional, gaps }], i) => {
    if (type !== 'epoch' || optional || gaps) return undefined;
    const { date, time } = epochColumns(grid, name, grid.columns[i]);
    grid.columns[i] = date;
    return time;
  });
}

/** Reads a CSV as people and spreadsheets save it. Columns can come in any order, and others are ignored. */
export function readTable<const Spec extends TableSpec>(input: Uint8Array | string, spec: Spec): TableRow<Spec>[] {
  const grid = readGrid(toText(input), headingsOf(spec));
  const entries = Object.entries(spec);
  dropUnits(grid, entries);
  const timeColumns = placeEpochs(grid, entries);
  const readers = cellReaders(grid, Object.values(spec), typeof input !== 'string' && isLegacyEncoded(input));
  return grid.rows.map(({ line, cells }) => {
    const row: Record<string, unknown> = { line };
    entries.forEach(([column, columnSpec], i) => {
      const cellAt = (at: number): Cell => ({ text: cells[at] ?? '', line, column });
      const value = readCell(cellAt(grid.columns[i]), columnSpec, readers[i]);
      const time = timeColumns[i];
      row[column] = time === undefined ? value : atTimeOfDay(value as Epoch, cellAt(time));
    });
    return row as TableRow<Spec>;
  });
}
