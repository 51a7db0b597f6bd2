// Loading as harmonics (HARPOS) and as series (EPHEDISP, and one table a station).
import type { LoadingHarmonic } from '../../data/model-inputs.js';
import { SECONDS_PER_DAY } from '../../numerics/units.js';
import type { Vector3 } from '../../numerics/vector3.js';
import type { Site } from './ocean-loading.js';
import {
  append,
  hasLine,
  type Head,
  MJD_RANGE,
  plusOrMinus,
  type ProductFile,
  type ProductFormat,
  type Row,
  spanOf,
  stationName,
} from './product-file.js';

const DISPLACEMENT_M = plusOrMinus(1);
const COORDINATE_M = plusOrMinus(7e6);

/** The records of a HARPOS or EPHEDISP file by their first letter. */
function readRecords(file: ProductFile, label: string, letters: string): (letter: string) => Row[] {
  const labelLine = new RegExp(`^\\s*${label}\\b`, 'i');
  file.requireTrailer(labelLine, label);
  const records = new Map<string, Row[]>();
  for (const row of file.rowsFrom(labelLine, /^\s*#/)) {
    if (labelLine.test(row.text)) continue;
    const letter = row.text[0].toUpperCase();
    if (!letters.includes(letter)) row.fail(`${label} has no record that starts with "${row.text[0]}".`);
    append(records, letter, row);
  }
  if (!records.has('D')) file.fail('The file holds no displacements.');
  return (letter) => records.get(letter) ?? [];
}

/** Joins the S records with the D records that name them. */
function readSites<Values>(
  file: ProductFile,
  records: (letter: string) => Row[],
  siteOf: (displacement: Row) => string,
  readValues: (displacements: Row[]) => Values,
): Site<Values>[] {
  const positions = new Map<string, Vector3>();
  for (const row of records('S')) {
    const coordinates = row.fields(3, 6, row.text.slice(11)).slice(0, 3);
    positions.set(row.text.slice(3, 11).trim(), row.vector(coordinates, 'a coordinate', COORDINATE_M));
  }
  const bySite = new Map<string, Row[]>();
  for (const row of records('D')) append(bySite, siteOf(row).trim(), row);
  return [...bySite].map(([name, rows]) => ({
    name: stationName(name),
    positionM: positions.get(name) ?? rows[0].fail(`No S record defines the site "${name}".`),
    values: file.defer(() => readValues(rows)),
  }));
}

type Argument = Omit<LoadingHarmonic, 'cosineM' | 'sineM'>;

function readArgument(row: Row): [string, Argument] {
  const [phaseRad, frequencyRadPerS, accelerationRadPerS2] = row.numbers(
    row.fields(3, 3, row.text.slice(11)),
    'a term',
  );
  return [row.text.slice(3, 11).trim(), { phaseRad, frequencyRadPerS, accelerationRadPerS2 }];
}

/** The lunar tide O1 is large in the oceans and absent from the air. */
const O1_RAD_PER_S = 6.759774e-5;

export const harposTides: ProductFormat<Site<LoadingHarmonic[]>[]> = {
  name: 'harpos',
  recognise: (head) => hasLine(head, /^\s*HARPOS\s+Format/i),
  read(file) {
    const records = readRecords(file, 'HARPOS', 'AHSD');
    const harmonics = new Map(records('H').map(readArgument));
    if ([...harmonics.values()].some(({ frequencyRadPerS }) => Math.abs(frequencyRadPerS - O1_RAD_PER_S) < 1e-9)) {
      records('H')[0].fail('These are ocean tides. HARPOS is read for atmospheric tides; give ocean loading as BLQ.');
    }
    const readHarmonic = (row: Row): LoadingHarmonic => {
      const fields = row.fields(6, 6, row.text.slice(21));
      return {
        ...(harmonics.get(row.text.slice(3, 11).trim()) ?? row.fail('No H record defines this harmonic.')),
        cosineM: row.vector(fields.slice(0, 3), 'an amplitude in metres', DISPLACEMENT_M),
        sineM: row.vector(fields.slice(3), 'an amplitude in metres', DISPLACEMENT_M),
      };
    };
    const siteOf = (row: Row): string => row.text.slice(13, 21);
    const sites = readSites(file, records, siteOf, (rows) => rows.map(readHarmonic));
    return { edition: `HARPOS ${[...harmonics.keys()].slice(0, 4).join(' ')}`, entries: sites.length, data: sites };
  },
};

export interface DisplacementRow {
  mjd: number;
  upM: number;
  eastM: number;
  northM: number;
}

export interface LoadingSeries {
  sites: Site<DisplacementRow[]>[];
  /** How far from a site its values hold. */
  radiusM: number;
}

function displacementRow(row: Row, mjd: number, fields: string[]): DisplacementRow {
  const [upM, eastM, northM] = row.vector(fields, 'a displacement in metres', DISPLACEMENT_M);
  return { mjd, upM, eastM, northM };
}

const EPHEDISP_ROW = /^D\s+\d+\s+(\d+)\s+([\d.]+)\s+\d{4}\.\d\d\.\d\d\S+\s+(\S.{0,7}?)\s+(\S+)\s+(\S+)\s+(\S+)\s*$/i;
const DEFAULT_RADIUS_M = 3000;

const splitEphedispRow = (row: Row): RegExpExecArray =>
  row.match(EPHEDISP_ROW, 'D, an index, the MJD, seconds, the date, a site and three displacements');

// The epochs are in TAI, whose half minute from UTC is nothing to loading.
const ephedispMjd = (row: Row, [day, seconds]: string[]): number =>
  row.number(day, 'the MJD', MJD_RANGE) + row.number(seconds, 'the seconds', [0, SECONDS_PER_DAY]) / SECONDS_PER_DAY;

function readEphedispRow(row: Row): DisplacementRow {
  const match = splitEphedispRow(row);
  return displacementRow(row, ephedispMjd(row, match.slice(1, 3)), match.slice(4, 7));
}

const LOADING_MODEL = /(MERRA-?2|GEOS-?FPIT|GEOS-?IT|NCEP|ECMWF|ERA5|MPIOM\d*|OMCT\d*|GLDAS[ _]NOAH|GLDAS|LSDM)/i;

const loadingModel = (file: ProductFile): string | undefined =>
  LOADING_MODEL.exec([...file.lines.slice(0, 200), file.name].join(' '))?.[1].toUpperCase();

export const ephedispSeries: ProductFormat<LoadingSeries> = {
  name: 'ephedisp',
  recognise: (head) => hasLine(head, /^\s*EPHEDISP\s+Format/i),
  read(file) {
    const records = readRecords(file, 'EPHEDISP', 'PATSD');
    const siteOf = (row: Row): string => splitEphedispRow(row)[3];
    const sites = readSites(file, records, siteOf, (rows) => rows.map(readEphedispRow));
    const [radius] = records('A');
    const radiusM = radius ? radius.number(radius.fields(2)[1], 'the radius', [0, 1e6]) : DEFAULT_RADIUS_M;
    const span = spanOf(records('D').map((row) => ephedispMjd(row, splitEphedispRow(row).slice(1, 3))));
    return { edition: loadingModel(file) ?? 'EPHEDISP', span, entries: sites.length, data: { sites, radiusM } };
  },
};

const TABLE_ROW = /^\s*[3-9]\d{4}(\.\d*)?(\s+[-+]?(0|0?\.\d+|\d(\.\d+)?e-\d+)){3}\s*$/i;

/** The table does not name its station, so the file's name must, unless a comment is added that does. */
function tableStation(file: ProductFile): string {
  const fromName = /^(\w[\w -]{0,7}?)_*(?:[_.](?:CMT?E?|CE|CF|CSE|hydlo)\b.*|\.\w{1,5}(?:\.gz|\.Z)?)$/i;
  const name = file.find(/^\s*#\s*station:?\s+(\S.{0,7})\s*$/i) ?? fromName.exec(file.name.split(/[/\\]/).at(-1)!)?.[1];
  const advice = 'Name the file after it, as in WETTZELL_CMTE.txt, or add a line such as "# station WETTZELL".';
  return name ? stationName(name) : file.fail(`The loading series does not say which station it is for. ${advice}`);
}

export const stationLoadingTable: ProductFormat<LoadingSeries> = {
  name: 'station-loading-table',
  recognise: (head) => hasLine(head, TABLE_ROW),
  read(file) {
    const rows = file.rowsFrom(/^\s*\d{5}/, /^\s*#/).map((row) => {
      const [mjd, ...fields] = row.fields(4);
      return displacementRow(row, row.number(mjd, 'the MJD', MJD_RANGE), fields);
    });
    return {
      edition: loadingModel(file) ?? 'Loading table',
      span: spanOf(rows.map(({ mjd }) => mjd)),
      entries: rows.length,
      data: { sites: [{ name: tableStation(file), values: () => rows }], radiusM: 0 },
    };
  },
};

export type LoadingCause = 'atmosphere' | 'ocean' | 'hydrology';

const CAUSES: [LoadingCause, RegExp][] = [
  ['atmosphere', /atmospher\w*\s+(pressure\s+)?loading|(?<![a-z])(atm|ntal|aplo)(?![a-z])/i],
  ['hydrology', /hydrolog|land\s+water|continental\s+water|(?<![a-z])(lws|hydl|hydlo)(?![a-z])/i],
  ['ocean', /ocean\w*\s+loading|non-?tidal\s+ocean|(?<![a-z])(nto|ntol|mpiom|omct)(?![a-z])/i],
];

/** Neither layout has a field for what causes the loading: the first comment that tells decides, then the file's name. */
export function loadingCause(head: Head, fileName: string): LoadingCause {
  for (const text of [...head.filter((line) => /^\s*#/.test(line)), fileName]) {
    const found = CAUSES.find(([, pattern]) => pattern.test(text));
    if (found) return found[0];
  }
  return 'atmosphere';
}
