import {
  canonicalName,
  type Mount,
  type SessionEop,
  type SessionSource,
  type SessionStation,
} from '../../data/session.js';
import { RAD_PER_MAS } from '../../numerics/units.js';
import type { VgosDb } from './database.js';
import type { NetcdfFile } from './netcdf.js';
import { readTimeTags } from './time-tags.js';
import { JD_OF_MJD_ZERO, toMjd } from '../../time/epoch.js';

/** By Calc's axis type. */
const MOUNTS: (Mount | undefined)[] = [undefined, 'EQUA', 'X-YN', 'AZEL', 'X-YE', 'RICH'];
const MAX_LIST_CHARACTERS = 800_000;
/** Days on each side of the session, for the interpolation. */
const EOP_MARGIN_DAYS = 3;

export function readNames(file: NetcdfFile, variable: string): string[] {
  if (file.size(variable) > MAX_LIST_CHARACTERS) throw file.error('The list of names is too long.', variable);
  return file.strings(variable).map(canonicalName);
}

function readAntennas(database: VgosDb): Map<string, Pick<SessionStation, 'mount' | 'axisOffsetM'>> {
  const file = database.find('Antenna');
  if (!file || !['AntennaStationList', 'AntennaAxisType', 'AntennaAxisOffset'].every((name) => file.has(name)))
    return new Map();
  const names = readNames(file, 'AntennaStationList');
  const types = file.numbers('AntennaAxisType', names.length);
  const offsetsM = file.numbers('AntennaAxisOffset', names.length);
  return new Map(
    names.map((name, i) => [
      name,
      { mount: MOUNTS[types[i]], axisOffsetM: Number.isNaN(offsetsM[i]) ? undefined : offsetsM[i] },
    ]),
  );
}

export function readStations(database: VgosDb): SessionStation[] {
  const file = database.file('Station', { scope: 'session' });
  const names = readNames(file, 'AprioriStationList');
  const xyz = file.numbers('AprioriStationXYZ', 3 * names.length);
  if (xyz.some(Number.isNaN)) throw file.error('A coordinate is not a number.', 'AprioriStationXYZ');
  const antennas = readAntennas(database);
  return names.map((name, i) => ({
    name,
    positionM: [xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]],
    ...antennas.get(name),
  }));
}

export function readSources(database: VgosDb): SessionSource[] {
  const file = database.file('Source', { scope: 'session' });
  const names = readNames(file, 'AprioriSourceList');
  const angles = file.numbers('AprioriSource2000RaDec', 2 * names.length);
  if (angles.some(Number.isNaN)) throw file.error('A coordinate is not a number.', 'AprioriSource2000RaDec');
  return names.map((name, i) => ({ name, raRad: angles[2 * i], decRad: angles[2 * i + 1] }));
}

/** The daily table that Calc interpolated: TAI − UT1 in seconds and the pole in mas. */
function readDailyEop(database: VgosDb, firstMjd: number, lastMjd: number): SessionEop | undefined {
  const file = database.find('CalcERP');
  if (!file || !['UT1ArrayInfo', 'WobArrayInfo', 'UT1Values', 'WobValues'].every((name) => file.has(name)))
    return undefined;
  const [startJd, stepDays, count] = file.numbers('UT1ArrayInfo');
  const [poleStartJd, poleStepDays] = file.numbers('WobArrayInfo');
  const start = startJd - JD_OF_MJD_ZERO;
  const alike = startJd === poleStartJd && stepDays === 1 && poleStepDays === 1;
  const complete = file.size('UT1Values') === count && file.size('WobValues') === 2 * count;
  if (!alike || !complete || !(start <= firstMjd && start + count - 1 >= lastMjd)) return undefined;
  const [taiMinusUt1S, poleMas] = [file.numbers('UT1Values'), file.numbers('WobValues')];
  return {
    mjd: taiMinusUt1S.map((_, i) => start + i),
    xPoleRad: taiMinusUt1S.map((_, i) => poleMas[2 * i] * RAD_PER_MAS),
    yPoleRad: taiMinusUt1S.map((_, i) => poleMas[2 * i + 1] * RAD_PER_MAS),
    ut1MinusTaiS: taiMinusUt1S.map((value) => -value),
  };
}

/** Daily values on the straight line through Calc's values at the first and the last scan. */
function readScanEop(database: VgosDb, firstMjd: number, lastMjd: number): SessionEop | undefined {
  const [file, times] = [database.find('ERPApriori'), database.find('TimeUTC', { scope: 'scan' })];
  if (!file?.has('UT1') || !file.has('PolarMotion') || !times) return undefined;
  const epochs = readTimeTags(times);
  const last = epochs.length - 1;
  if (last < 1 || file.size('UT1') !== epochs.length || file.size('PolarMotion') !== 2 * epochs.length)
    return undefined;
  const [from, to] = [toMjd(epochs[0]), toMjd(epochs[last])];
  const start = Math.floor(firstMjd) - EOP_MARGIN_DAYS;
  const mjd = Float64Array.from({ length: Math.ceil(lastMjd) + EOP_MARGIN_DAYS - start + 1 }, (_, i) => start + i);
  const line = (a: number, b: number): Float64Array => mjd.map((day) => a + ((b - a) * (day - from)) / (to - from));
  const [ut1S, poleRad] = [file.numbers('UT1'), file.numbers('PolarMotion')];
  return {
    mjd,
    xPoleRad: line(poleRad[0], poleRad[2 * last]),
    yPoleRad: line(poleRad[1], poleRad[2 * last + 1]),
    ut1MinusTaiS: line(ut1S[0], ut1S[last]),
  };
}

/** The Earth orientation that the database was prepared with, if it holds any for this span. */
export function readEop(database: VgosDb, firstMjd: number, lastMjd: number): SessionEop | undefined {
  const eop = readDailyEop(database, firstMjd, lastMjd) ?? readScanEop(database, firstMjd, lastMjd);
  return eop && [eop.xPoleRad, eop.yPoleRad, eop.ut1MinusTaiS].every((values) => values.every(Number.isFinite))
    ? eop
    : undefined;
}
