// The IVS files on antennas: their dimensions (Nothnagel 2009) and their gravitational deformation.
import type { AntennaInfo, DeformationTable, ExpandingLength } from '../../data/model-inputs.js';
import type { Mount } from '../../data/session.js';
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

const MOUNTS = new Map<string, Mount>([
  ['MO_AZEL', 'AZEL'],
  ['MO_EQUA', 'EQUA'],
  ['MO_XYNO', 'X-YN'],
  ['MO_XYEA', 'X-YE'],
  ['MO_RICH', 'RICH'],
]);

const ANTENNA_ROW = /^\s*ANTENNA_INFO\s+(\S.{0,7}?)\s+FO_(PRIM|SECN)\s+(MO_\w+)\s+RA_(YES|NO)\s+\S+\s(.*)/i;

function readAntenna(row: Row): [string, AntennaInfo] {
  const [, name, focus, mount, radome, rest] = row.match(ANTENNA_ROW, 'ANTENNA_INFO, name, focus, mount and radome');
  const fields = row.fields(16, 16, rest);
  const part = (length: number, coefficient = length + 1): ExpandingLength => ({
    lengthM: row.number(fields[length], 'a length in metres', plusOrMinus(200)),
    expansionPerK: row.number(fields[coefficient], 'an expansion coefficient', [0, 1e-3]),
  });
  const antenna: AntennaInfo = {
    mount: MOUNTS.get(mount.toUpperCase()) ?? row.fail(`There is no mount ${mount}.`),
    focus: focus.toUpperCase() === 'PRIM' ? 'primary' : 'secondary',
    radome: radome.toUpperCase() === 'YES',
    referenceTemperatureC: row.number(fields[0], 'the reference temperature', plusOrMinus(80)),
    referencePressureHpa: row.number(fields[3], 'the reference pressure', [0, 1200]),
    diameterM: row.number(fields[4], 'the diameter', [0, 1000]),
    foundation: part(5, 7),
    fixedAxis: part(8),
    axisOffset: part(10),
    vertex: part(12),
    subreflector: part(14),
  };
  return [stationName(name), antenna];
}

/** By IVS name. */
export const antennaInfoTable: ProductFormat<Map<string, AntennaInfo>> = {
  name: 'antenna-info',
  recognise: (head) => hasLine(head, /^\W{0,3}Antenna Information File/i) || hasLine(head, ANTENNA_ROW),
  read(file) {
    const table = new Map(file.rowsFrom(/^\s*ANTENNA_INFO/i, /^\s*[#$]/).map(readAntenna));
    const version = file.find(/Content Version of (\d{4}[-.]\d\d[-.]\d\d)/i);
    return { ...datedEdition('Antenna information', version), entries: table.size, data: table };
  },
};

export interface DeformationModel extends DeformationTable, MjdSpan {}

const MODEL_START = /^\s*([A-Z][\w-]{1,7})\s+(\d+)\s+(-?[\d.]+)\s*$/i;
const VERSION_LINE = /^\s*Version\b/i;

function readValidity(row: Row): MjdSpan {
  const dates = row.match(/^\s*EPOCH\s+(\d{4})(\d\d)(\d\d)\s+(\d{4})(\d\d)(\d\d)\s*$/i, 'EPOCH YYYYMMDD YYYYMMDD');
  return { startMjd: row.date(dates.slice(1, 4)), endMjd: row.date(dates.slice(4, 7)) };
}

function readCurve(rows: Row[], scale: number): DeformationTable {
  const elevationDeg: number[] = [];
  const delayPs: number[] = [];
  for (const row of rows) {
    const [elevationField, value] = row.fields(2, 3);
    const elevation = row.number(elevationField, 'the elevation', [-10, 90]);
    if (elevation <= (elevationDeg.at(-1) ?? -Infinity)) row.fail('The elevations must ascend.');
    elevationDeg.push(elevation);
    delayPs.push(scale * row.number(value, 'the deformation', plusOrMinus(10_000)));
  }
  return { elevationDeg, delayPs };
}

/** By IVS name. */
export const deformationModels: ProductFormat<Map<string, DeformationModel[]>> = {
  name: 'gravitational-deformation',
  recognise(head) {
    const data = head.filter((line) => /^\s*[^\s#]/.test(line));
    const start = data.findIndex((line) => MODEL_START.test(line));
    return start >= 0 && start < 4 && /^\s*(EPOCH\s|[\d.]+\s+[-+\d.]+)/i.test(data[start + 1] ?? '');
  },
  read(file) {
    const rows = file.rowsFrom(MODEL_START, /^\s*#/).filter((row) => !VERSION_LINE.test(row.text));
    const models = new Map<string, DeformationModel[]>();
    for (let next = 0; next < rows.length;) {
      const title = rows[next++];
      const [, name, countField, scale] = title.match(MODEL_START, 'an antenna, its number of points and a scale');
      const count = title.number(countField, 'the number of points', [2, 10_000]);
      const limited = /^\s*EPOCH/i.test(rows[next]?.text ?? '');
      const validity = limited ? readValidity(rows[next++]) : { startMjd: -Infinity, endMjd: Infinity };
      if (next + count > rows.length) file.fail(`${name} should have ${count} points: the file is cut off.`);
      const curve = readCurve(rows.slice(next, (next += count)), title.number(scale, 'the scale'));
      append(models, stationName(name), { ...validity, ...curve });
    }
    const version = file.find(/^\s*Version\s+(\d{4}-\d\d-\d\d)/i);
    return { ...datedEdition('Gravitational deformation', version), entries: models.size, data: models };
  },
};
