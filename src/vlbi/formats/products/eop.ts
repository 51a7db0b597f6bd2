// Daily Earth orientation: the IERS C04 series and the finals2000A file of the IERS Rapid Service.
import { RAD_PER_ARCSEC, RAD_PER_MAS } from '../../numerics/units.js';
import {
  hasLine,
  type Lazy,
  MJD_RANGE,
  plusOrMinus,
  type ProductFile,
  type ProductFormat,
  type Reading,
  type Row,
} from './product-file.js';

export interface EopRow {
  mjd: number;
  xPoleRad: number;
  yPoleRad: number;
  ut1MinusUtcS: number;
  /** NaN where the file has none. */
  dXRad: number;
  dYRad: number;
  predicted: boolean;
}

/** One row a day, without gaps. */
export interface EopTable {
  firstMjd: number;
  rows: Lazy<EopRow>[];
}

const POLE_ARCSEC = plusOrMinus(2);
const UT1_S = plusOrMinus(2);

/** Offsets from IAU 2000 stay below this; those from IAU 1980, in files of the same layout, pass it after 1990. */
const LARGEST_POLE_OFFSET_RAD = 20 * RAD_PER_MAS;
const WRONG_NUTATION_MODEL =
  'The celestial pole offsets are not dX and dY of IAU 2000. Use finals2000A or the IAU2000 edition of C04.';

function readTable(file: ProductFile, lines: Row[], readRow: (row: Row) => EopRow): Omit<Reading<EopTable>, 'edition'> {
  const firstMjd = readRow(lines[0]).mjd;
  const checkedRow = (line: Row, index: number): EopRow => {
    const row = readRow(line);
    if (row.mjd !== firstMjd + index) line.fail(`Expected MJD ${firstMjd + index}: the table needs one row a day.`);
    if (Math.hypot(row.dXRad, row.dYRad) > LARGEST_POLE_OFFSET_RAD) line.fail(WRONG_NUTATION_MODEL);
    return row;
  };
  const rows = lines.map((line, index) => file.defer(() => checkedRow(line, index)));
  // A gap anywhere shows in the last row; reading them all then finds where it is.
  if (readRow(lines[lines.length - 1]).mjd !== firstMjd + rows.length - 1) rows.forEach((row) => row());
  const span = { startMjd: firstMjd, endMjd: firstMjd + rows.length - 1 };
  return { span, entries: rows.length, data: { firstMjd, rows } };
}

/** Where the values stand among a row's fields. */
const C04_LAYOUTS = {
  until2014: { fields: 16, mjd: 3, dX: 8 },
  since2020: { fields: 21, mjd: 4, dX: 8 },
};

function readC04Row(row: Row, layout: (typeof C04_LAYOUTS)['since2020']): EopRow {
  const fields = row.fields(layout.fields);
  const mjd = row.number(fields[layout.mjd], 'the MJD', MJD_RANGE);
  if (row.date(fields.slice(0, layout.mjd)) !== mjd) row.fail('The date and the MJD disagree.');
  return {
    mjd,
    xPoleRad: row.number(fields[layout.mjd + 1], 'the x pole', POLE_ARCSEC) * RAD_PER_ARCSEC,
    yPoleRad: row.number(fields[layout.mjd + 2], 'the y pole', POLE_ARCSEC) * RAD_PER_ARCSEC,
    ut1MinusUtcS: row.number(fields[layout.mjd + 3], 'UT1-UTC', UT1_S),
    dXRad: row.number(fields[layout.dX], 'dX') * RAD_PER_ARCSEC,
    dYRad: row.number(fields[layout.dX + 1], 'dY') * RAD_PER_ARCSEC,
    predicted: false,
  };
}

const C04_UNTIL_2014 = /^\s*(19|20)\d\d\s+\d\d?\s+\d\d?\s+\d{5}\s+-?\d?\.\d+\s+-?\d?\.\d+\s/;
const C04_SINCE_2020 = /^\s*(19|20)\d\d\s+\d\d?\s+\d\d?\s+\d\d?\s+\d{5}\.\d+\s+-?\d?\.\d+\s/;

export const eopC04: ProductFormat<EopTable> = {
  name: 'iers-c04',
  // One row is no table: descriptions of the format quote one.
  recognise: (head) => head.filter((line) => C04_UNTIL_2014.test(line) || C04_SINCE_2020.test(line)).length > 1,
  read(file) {
    const lines = file.rowsFrom(/^\s*\d{4}\s+\d/, /^\s*#/);
    const title = file.lines.slice(0, lines[0].line - 1).join(' ');
    if (/\bdPsi\b/i.test(title) && !/\bdX\b/i.test(title)) lines[0].fail(WRONG_NUTATION_MODEL);
    const modern = C04_SINCE_2020.test(lines[0].text);
    const series = /\b(\d\d) C04/i.exec(title)?.[1] ?? (modern ? '20' : '14');
    const table = readTable(file, lines, (row) => readC04Row(row, C04_LAYOUTS[modern ? 'since2020' : 'until2014']));
    return { ...table, edition: `${series} C04`, preference: [Number(series), table.span!.endMjd] };
  },
};

const FINALS_ROW = /^[ \d]{6} \d{5}\.00 [IP] /i;

function readFinalsRow(row: Row): EopRow {
  const columns = (first: number, last: number): string => row.text.slice(first - 1, last);
  const [, poleFlag, ut1Flag] = row.match(/^[ \d]{6} \d{5}\.00 ([IP]) .{39}([IP]).{20}/i, 'a whole row of finals2000A');
  const hasOffsets = columns(96, 125).trim() !== '';
  if (hasOffsets && row.text.length < 125) row.fail('The line is cut off.');
  return {
    mjd: row.number(columns(8, 15), 'the MJD'),
    xPoleRad: row.number(columns(19, 27), 'the x pole', POLE_ARCSEC) * RAD_PER_ARCSEC,
    yPoleRad: row.number(columns(38, 46), 'the y pole', POLE_ARCSEC) * RAD_PER_ARCSEC,
    ut1MinusUtcS: row.number(columns(59, 68), 'UT1-UTC', UT1_S),
    dXRad: hasOffsets ? row.number(columns(98, 106), 'dX') * RAD_PER_MAS : NaN,
    dYRad: hasOffsets ? row.number(columns(117, 125), 'dY') * RAD_PER_MAS : NaN,
    predicted: /P/i.test(poleFlag + ut1Flag),
  };
}

export const eopFinals: ProductFormat<EopTable> = {
  name: 'finals2000a',
  recognise: (head) => hasLine(head, FINALS_ROW),
  read(file) {
    // The file ends in rows that hold only a date.
    const lines = file.rowsFrom(FINALS_ROW, /^\s*#|^[ \d]{6} \d{5}\.00\s*$/);
    const table = readTable(file, lines, readFinalsRow);
    const observedDays = lines.findLastIndex((row) => row.text[16] === 'I');
    return { ...table, edition: 'finals2000A', preference: [0, table.data.firstMjd + observedDays] };
  },
};
