// Coefficients of loading by the ocean tides (BLQ) and by the ocean pole tide.
import { fromGeodetic } from '../../data/geodesy.js';
import type { OceanLoading, OceanPoleTide } from '../../data/model-inputs.js';
import { RAD_PER_DEG } from '../../numerics/units.js';
import type { Vector3 } from '../../numerics/vector3.js';
import {
  hasLine,
  isNumber,
  type Lazy,
  plusOrMinus,
  type ProductFile,
  type ProductFormat,
  type Row,
  splitFields,
  stationName,
} from './product-file.js';

/** Values that belong to a place, and so serve any antenna near it. */
export interface Site<Values> {
  name: string;
  positionM?: Vector3;
  values: Lazy<Values>;
}

function surfacePoint(row: Row, latitude: string, longitude: string): Vector3 {
  return fromGeodetic({
    latitudeRad: row.number(latitude, 'the latitude', plusOrMinus(90)) * RAD_PER_DEG,
    longitudeRad: row.number(longitude, 'the longitude', plusOrMinus(360)) * RAD_PER_DEG,
    heightM: 0,
  });
}

const BLQ_AMPLITUDES = /^(\s*0?\.\d{4,}\s)(\s*0?\.\d{4,}\s){9}\s*0?\.\d{4,}\s*$/;
const BLQ_ROWS = 6;
const BLQ_TIDES = 11;

function readCoefficients(rows: Row[]): OceanLoading {
  return {
    amplitudeM: rows.slice(0, 3).map((row) => row.numbers(row.fields(BLQ_TIDES), 'an amplitude in metres', [0, 1])),
    phaseLagDeg: rows.slice(3).map((row) => row.numbers(row.fields(BLQ_TIDES), 'a phase', plusOrMinus(360))),
  };
}

/** The place is in a comment between the name and the numbers. */
function readBlqSite(file: ProductFile, [title, ...rows]: Row[]): Site<OceanLoading> {
  if (splitFields(title.text).filter(isNumber).length > 4) title.fail('Expected the name of a station.');
  if (rows.length < BLQ_ROWS) file.fail(`${title.text.trim()} should have six rows: the file is cut off.`);
  const comments = file.lines.slice(title.line, rows[0].line - 1).join(' ');
  const place = /lon\/lat:\s*(\S+)\s+(\S+)/i.exec(comments);
  return {
    name: stationName(title.text),
    positionM: place ? surfacePoint(title, place[2], place[1]) : undefined,
    values: file.defer(() => readCoefficients(rows)),
  };
}

/** The year of publication of the ocean tide models whose names do not give it. */
const MODEL_YEARS: [RegExp, number][] = [
  [/TPXO\.?(9|10)/i, 2018],
  [/TPXO\.?8/i, 2013],
  [/TPXO\.?7/i, 2009],
  [/GOT4/i, 2008],
  [/EOT20/i, 2020],
  [/EOT11/i, 2011],
];

const modelYear = (model: string): number =>
  Number(/(19|20)\d\d/.exec(model)?.[0] ?? MODEL_YEARS.find(([pattern]) => pattern.test(model))?.[1] ?? 0);

export const blqTable: ProductFormat<Site<OceanLoading>[]> = {
  name: 'blq',
  recognise: (head) => hasLine(head, BLQ_AMPLITUDES),
  read(file) {
    const rows = file.rows(/^\s*(\$\$|#)/);
    const first = rows.findIndex((row) => splitFields(row.text).filter(isNumber).length > 4) - 1;
    if (first < 0) rows[0].fail('Expected the name of a station.');
    const sites: Site<OceanLoading>[] = [];
    for (let next = first; next < rows.length; next += BLQ_ROWS + 1) {
      sites.push(readBlqSite(file, rows.slice(next, next + BLQ_ROWS + 1)));
    }
    const model = file.find(/Ocean tide model: *([^\s,]+)/i) ?? 'BLQ';
    return { edition: model, entries: sites.length, preference: [modelYear(model)], data: sites };
  },
};

const POLE_TIDE_ROW = /^\s*[A-Z].{0,12}?(\s+-?\d+\.\d+){2}(\s+-?0?\.\d{4,}){6}\s*$/i;

function readPoleTideSite(row: Row): Site<OceanPoleTide> {
  const fields = row.fields(9, 11);
  const [latitude, longitude, ...coefficients] = fields.slice(-8);
  const [upR, upI, northR, northI, eastR, eastI] = row.numbers(coefficients, 'a coefficient', plusOrMinus(1));
  const values: OceanPoleTide = { real: [upR, eastR, northR], imaginary: [upI, eastI, northI] };
  const name = stationName(row.text.trimStart().slice(0, 8).split('\t')[0]);
  return { name, positionM: surfacePoint(row, latitude, longitude), values: () => values };
}

export const oceanPoleTideTable: ProductFormat<Site<OceanPoleTide>[]> = {
  name: 'calc-ocean-pole-tide',
  recognise: (head) => hasLine(head, POLE_TIDE_ROW),
  read(file) {
    const sites = file.rowsFrom(/\d\.\d+\s+-?\d+\.\d/, /^\s*(\$\$|#)/).map(readPoleTideSite);
    return { edition: file.find(/(Desai \(\d{4}\))/i) ?? 'Ocean pole tide', entries: sites.length, data: sites };
  },
};
