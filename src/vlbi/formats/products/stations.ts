// The IVS lists of stations: codes, eccentricities and mean gradients.
import type { MeanGradients } from '../../data/model-inputs.js';
import type { Vector3 } from '../../numerics/vector3.js';
import { isCdpCode } from '../sinex/index.js';
import {
  append,
  datedEdition,
  hasLine,
  type MjdSpan,
  plusOrMinus,
  type ProductFormat,
  type Row,
  stationName,
} from './product-file.js';

export interface StationCodes {
  twoLetterCode: string;
  domes?: string;
  cdpCode?: string;
  description?: string;
}

/** Files fill the place of an unknown code with dashes, question marks, zeros or nines. */
export const knownCdpCode = (text: string): string | undefined => (isCdpCode(text) ? text : undefined);

export const knownDomes = (text: string): string | undefined =>
  /^\d{5}[MS]\d{3}$/i.test(text) && !text.startsWith('99999') ? text.toUpperCase() : undefined;

const CODES_ROW = /^\s*(\w\w)\s+(\S.{0,7}?)\s+(\d{5}[MS]\d{3}|-{8,9})\s+(\d{4}|-{4})(?:\s(.*))?$/i;

/** By IVS name. */
export const stationCodeTable: ProductFormat<Map<string, StationCodes>> = {
  name: 'ivs-station-codes',
  recognise: (head) => hasLine(head, CODES_ROW),
  read(file) {
    const table = new Map<string, StationCodes>();
    for (const row of file.rowsFrom(CODES_ROW, /^\s*[*#]/)) {
      const [, code, nameField, domes, cdp, description] = row.match(CODES_ROW, 'code, name, DOMES and CDP number');
      const name = stationName(nameField);
      if (name.startsWith('--') || table.has(name)) continue;
      const codes = { domes: knownDomes(domes), cdpCode: knownCdpCode(cdp) };
      table.set(name, { twoLetterCode: code, ...codes, description: description?.trim() || undefined });
    }
    return { edition: 'IVS station codes', entries: table.size, data: table };
  },
};

/** From the monument to the antenna's reference point. */
export interface Eccentricity extends MjdSpan {
  cdpCode?: string;
  axes: 'xyz' | 'up-east-north';
  offsetM: Vector3;
}

const ECCENTRICITY_LABEL = /^\s*#\sECC-FORMAT/i;
const ECCENTRICITY_DATE = String.raw`(\d{4}\.\d\d\.\d\d[-_]\d\d:\d\d)`;
const ECCENTRICITY_ROW = new RegExp(
  String.raw`^\s*(\S.{0,7}?)\s+(\S{1,4})\s+${ECCENTRICITY_DATE}\s+${ECCENTRICITY_DATE}\s+(\S+)\s+(\S+)\s+(\S+)\s+(XYZ|NEU)\b`,
  'i',
);

function readEccentricity(row: Row): [string, Eccentricity] {
  const match = row.match(ECCENTRICITY_ROW, 'name, monument, two dates, three offsets and XYZ or NEU');
  const [startMjd, endMjd] = match.slice(3, 5).map((date) => row.date(date.split(/\D/)));
  const offsetM = row.vector(match.slice(5, 8), 'an offset in metres', plusOrMinus(10_000));
  const local = match[8].toUpperCase() === 'NEU';
  if (local) offsetM.reverse();
  const axes = local ? 'up-east-north' : 'xyz';
  return [stationName(match[1]), { cdpCode: knownCdpCode(match[2]), startMjd, endMjd, axes, offsetM }];
}

/** By IVS name. */
export const eccentricityTable: ProductFormat<Map<string, Eccentricity[]>> = {
  name: 'eccdat',
  recognise: (head) => hasLine(head, ECCENTRICITY_LABEL) || hasLine(head, ECCENTRICITY_ROW),
  read(file) {
    const table = new Map<string, Eccentricity[]>();
    for (const row of file.rowsFrom(/\d{4}\.\d\d\.\d\d/, /^\s*[$#]/)) append(table, ...readEccentricity(row));
    if (hasLine(file.lines, ECCENTRICITY_LABEL)) file.requireTrailer(ECCENTRICITY_LABEL, 'ECC-FORMAT');
    const updated = file.find(/Last update\s+(\d{4}\.\d\d\.\d\d)/i);
    return { ...datedEdition('ECCDAT', updated), entries: table.size, data: table };
  },
};

const GRADIENT_LABEL = /^\s*#\sMGR-FORMAT\sV\s?[\d.]+(.*)/i;

/** By IVS name. */
export const meanGradientTable: ProductFormat<Map<string, MeanGradients>> = {
  name: 'mgr',
  recognise: (head) => hasLine(head, GRADIENT_LABEL),
  read(file) {
    const table = new Map<string, MeanGradients>();
    for (const row of file.rowsFrom(/\d\s+\S+\d\s/, /^\s*[#*]/)) {
      const fields = row.fields(5, 6);
      const name = stationName(fields.slice(0, -4).join(' '));
      if (name.length > 8) row.fail('Expected a name and four numbers.');
      // Fortran may leave out the letter of an exponent, as in .000+00.
      const values = fields.slice(-4).map((field) => field.replace(/^([+-]?\d*\.\d+)([+-]\d\d)$/, '$1E$2'));
      const [northMm, , eastMm] = row.numbers(values, 'a gradient in mm', plusOrMinus(20));
      table.set(name, { northM: northMm / 1000, eastM: eastMm / 1000 });
    }
    return { edition: file.find(GRADIENT_LABEL)?.trim() || 'Mean gradients', entries: table.size, data: table };
  },
};
