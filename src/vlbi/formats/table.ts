import { InputError } from '../data/diagnostics.js';
import type { Epoch } from '../time/epoch.js';
import { type Cell, invalidCell } from './table/cell.js';
import { epochReader } from './table/epochs.js';
import { type Grid, hasHeader, type Heading, readGrid } from './table/grid.js';
import { numberReader } from './table/numbers.js';
import { toText } from './text.js';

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

const headingsOf = (spec: TableSpec): Heading[] => Object.entries(spec).map(([name, column]) => ({ name, ...column }));

function cellReaders({ rows, columns, header, separator }: Grid, specs: ColumnSpec[]): ((cell: Cell) => unknown)[] {
  const textsOf = (i: number): string[] =>
    rows.map(({ cells }) => (cells[columns[i]] ?? '').slice(0, MAX_VALUE_LENGTH));
  const readNumber = numberReader(
    specs.flatMap(({ type }, i) => (type === 'number' ? textsOf(i) : [])),
    separator,
  );
  return specs.map(({ type }, i) => {
    if (type === 'epoch') return epochReader(textsOf(i), header[columns[i]] ?? '');
    return type === 'number' ? readNumber : ({ text }) => text;
  });
}

function readCell(cell: Cell, { type, optional, gaps }: ColumnSpec, read: (cell: Cell) => unknown): unknown {
  if (type === 'text' ? cell.text === '' : NO_VALUE.test(cell.text)) {
    if (optional || gaps) return undefined;
    throw new InputError('missing-value', 'The value is missing.', { line: cell.line, field: cell.column });
  }
  if (type !== 'text' && cell.text.length > MAX_VALUE_LENGTH) throw invalidCell(cell, 'is too long');
  return read(cell);
}

/** Whether the text has a header with every required column. */
export const isTable = (input: Uint8Array | string, spec: TableSpec): boolean =>
  hasHeader(toText(input), headingsOf(spec));

/** Reads a CSV as people and spreadsheets save it. Columns can come in any order, and others are ignored. */
export function readTable<const Spec extends TableSpec>(input: Uint8Array | string, spec: Spec): TableRow<Spec>[] {
  const grid = readGrid(toText(input), headingsOf(spec));
  const entries = Object.entries(spec);
  const readers = cellReaders(grid, Object.values(spec));
  return grid.rows.map(({ line, cells }) => {
    const row: Record<string, unknown> = { line };
    entries.forEach(([column, columnSpec], i) => {
      row[column] = readCell({ text: cells[grid.columns[i]] ?? '', line, column }, columnSpec, readers[i]);
    });
    return row as TableRow<Spec>;
  });
}
