import Papa from 'papaparse';
import { InputError } from '../../data/diagnostics.js';
import { quoted } from '../text.js';
import { FORMULA_START } from './write-csv.js';

export interface Heading {
  name: string;
  aliases?: readonly string[];
  optional?: boolean;
}

export interface Grid {
  separator: string;
  header: string[];
  /** For each heading asked for, its column, or −1 for an optional one that is absent. */
  columns: number[];
  rows: { line: number; cells: string[] }[];
}

/** The blank stands for any run of blanks and tabs. */
const SEPARATORS = [',', ';', '\t', '|', ' '];
const MAX_HEADER_SEARCH_LINES = 200;
const MAX_HEADER_LENGTH = 20_000;

/** "X (m)", "x_m" and "XM" are one heading. */
export const headingKey = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/** Undoes what keeps a cell text in a spreadsheet, and a quote that a blank after the separator hid from the parser. */
function plainCell(raw: string): string {
  const text = raw.trim();
  if (text.startsWith("'") && FORMULA_START.test(text.slice(1))) return text.slice(1).trim();
  return /^=?"([^"]*)"$/.exec(text)?.[1].trim() ?? text;
}

const singleBlanks = (text: string): string =>
  text
    .split('\n')
    .map((line) => line.trim().replace(/[ \t]+/g, ' '))
    .join('\n');

function splitHeader(line: string, separator: string): string[] {
  const text = line.slice(0, MAX_HEADER_LENGTH).replace(/^\s*[#%]+/, '');
  const { data } = Papa.parse<string[]>(separator === ' ' ? singleBlanks(text) : text, { delimiter: separator });
  return (data[0] ?? []).map(plainCell);
}

const columnsNamed = (keys: string[], name: string): number[] =>
  keys.flatMap((key, column) => (key === headingKey(name) ? [column] : []));

/** The columns under the first of a heading's names that occurs. */
const matchingColumns = (keys: string[], { name, aliases = [] }: Heading): number[] =>
  [name, ...aliases].map((each) => columnsNamed(keys, each)).find((columns) => columns.length > 0) ?? [];

interface HeaderCandidate extends Omit<Grid, 'rows' | 'columns'> {
  index: number;
  matches: number[][];
  missing: string[];
}

/** The line and separator that give most of the required headings; title rows above it are passed over. */
function bestHeader(lines: string[], headings: Heading[]): HeaderCandidate | undefined {
  let best: HeaderCandidate | undefined;
  for (const [index, line] of lines.entries()) {
    for (const separator of SEPARATORS) {
      const header = splitHeader(line, separator);
      const keys = header.map(headingKey);
      const matches = headings.map((heading) => matchingColumns(keys, heading));
      if (matches.every((columns) => columns.length === 0)) continue;
      const missing = headings
        .filter(({ optional }, i) => !optional && matches[i].length === 0)
        .map(({ name }) => name);
      // A title in prose can hold every heading as a word, so a line split at blanks yields to any other.
      const better =
        !best ||
        missing.length < best.missing.length ||
        (missing.length === best.missing.length && best.separator === ' ' && separator !== ' ');
      if (better) best = { index, separator, header, matches, missing };
    }
    if (best?.missing.length === 0 && best.separator !== ' ') break;
  }
  return best;
}

const topLines = (text: string): string[] => text.split('\n', MAX_HEADER_SEARCH_LINES);

/** The required headings that the best header lacks; undefined if no line holds any heading. */
export const missingHeadings = (text: string, headings: Heading[]): string[] | undefined =>
  bestHeader(topLines(text), headings)?.missing;

function requireHeader(lines: string[], headings: Heading[]): HeaderCandidate {
  const best = bestHeader(lines, headings);
  const expected = `Expected a header with the columns ${headings
    .filter(({ optional }) => !optional)
    .map(({ name }) => name)
    .join(', ')}`;
  if (!best) {
    const found = lines[0].startsWith('PK\x03\x04')
      ? 'the file is a workbook or archive; save it as CSV'
      : lines.some((line) => line.trim())
        ? `the file begins with ${quoted(lines[0])}`
        : 'the file is empty';
    throw new InputError('missing-column', `${expected}, but ${found}.`, { line: 1 });
  }
  const line = best.index + 1;
  if (best.missing.length > 0)
    throw new InputError('missing-column', `${expected}; it lacks ${best.missing.join(', ')}.`, { line });
  const twice = headings.find((_, i) => best.matches[i].length > 1);
  if (twice) throw new InputError('invalid-table', `The column ${twice.name} appears twice.`, { line });
  return best;
}

function splitRows(body: string, separator: string, firstLine: number): Grid['rows'] {
  const rows: Grid['rows'] = [];
  let [line, cursor] = [firstLine, 0];
  Papa.parse<string[]>(body, {
    delimiter: separator,
    newline: '\n',
    comments: '#',
    fastMode: false,
    step: ({ data, errors, meta }) => {
      for (; body[cursor] === '#'; line++) cursor = body.indexOf('\n', cursor) + 1 || body.length;
      if (errors.length > 0)
        throw new InputError('invalid-table', 'A quotation mark is not closed where its cell ends.', { line });
      const cells = data.map(plainCell);
      if (cells.some(Boolean)) rows.push({ line, cells });
      for (; cursor < meta.cursor; cursor++) if (body[cursor] === '\n') line++;
    },
  });
  return rows;
}

/** Finds the header and the separator, and splits the rows below. Empty rows, comments and repeated headers are dropped. */
export function readGrid(text: string, headings: Heading[]): Grid {
  const lines = topLines(text);
  const { index, separator, header, matches } = requireHeader(lines, headings);
  const body = text.slice(lines.slice(0, index + 1).join('\n').length + 1);
  const repeatsHeader = (cells: string[]): boolean => header.every((heading, i) => heading === (cells[i] ?? ''));
  const rows = splitRows(separator === ' ' ? singleBlanks(body) : body, separator, index + 2).filter(
    ({ cells }) => !repeatsHeader(cells),
  );
  for (const { line, cells } of rows) {
    const filled = cells.findLastIndex(Boolean) + 1;
    if (filled > header.length || (separator === ' ' && filled < header.length)) {
      const hint = separator === ',' ? ' A number with a decimal comma needs quotes, or a point instead.' : '';
      throw new InputError(
        'invalid-table',
        `The row has ${filled} cells, but the header has ${header.length}.${hint}`,
        { line },
      );
    }
  }
  return { separator, header, columns: matches.map((columns) => columns[0] ?? -1), rows };
}
