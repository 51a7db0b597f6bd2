import type { Warning } from '../../data/diagnostics.js';
import type { Session } from '../../data/session.js';
import { toMjd } from '../../time/epoch.js';
import { humidityOrMissing, pressureOrMissing, temperatureOrMissing } from '../session/weather.js';
import { readNames } from './apriori.js';
import type { VgosDb } from './database.js';

/** Where each end of each observation lies in its station's files. */
export interface StationRows {
  /** Per end, counted from 0; −1 if there is none. */
  row: Int32Array;
  /** Per station, the number of rows that its files should have. */
  count: Int32Array;
}

function rowsFromCrossReference(database: VgosDb, { stations, observations }: Session): StationRows | undefined {
  const [byObservation, byStation] = [database.find('ObsCrossRef'), database.find('StationCrossRef')];
  if (!byObservation || !byStation?.has('CrossRefStationList')) return undefined;
  const names = readNames(byStation, 'CrossRefStationList');
  const column = stations.map(({ name }) => names.indexOf(name));
  if (column.includes(-1)) return undefined;
  const scan = byObservation.numbers('Obs2Scan', observations.count);
  const table = byStation.numbers('Scan2Station');
  const count = Int32Array.from(column, (first) => {
    let rows = 0;
    for (let at = first; at < table.length; at += names.length) rows = Math.max(rows, table[at]);
    return rows;
  });
  const row = observations.station.map(
    (station, end) => (table[(scan[end >> 1] - 1) * names.length + column[station]] || 0) - 1,
  );
  return { row, count };
}

/** A station's files have one row for each of its scans, in order of time. */
function rowsFromScans({ stations, scans, observations }: Session): StationRows {
  const scansOf = stations.map(() => new Set<number>());
  observations.station.forEach((station, end) => scansOf[station].add(observations.scan[end >> 1]));
  const byTime = (a: number, b: number): number => toMjd(scans[a].epoch) - toMjd(scans[b].epoch);
  const rowOf = scansOf.map((own) => new Map([...own].sort(byTime).map((scan, row) => [scan, row])));
  return {
    row: observations.station.map((station, end) => rowOf[station].get(observations.scan[end >> 1]) ?? -1),
    count: Int32Array.from(scansOf, ({ size }) => size),
  };
}

export const stationRows = (database: VgosDb, session: Session): StationRows =>
  rowsFromCrossReference(database, session) ?? rowsFromScans(session);

/** One variable of every station's file, per end. It is NaN where a station lacks it. */
export function readPerEnd(
  database: VgosDb,
  { stations, observations, warnings }: Session,
  rows: StationRows,
  [stub, variable]: [stub: string, variable: string],
): Float64Array {
  const series = stations.map(({ name: station }, index) => {
    const file = database.find(stub, { station });
    if (file?.has(variable) && file.size(variable) === rows.count[index] && rows.count[index] <= 2 * observations.count)
      return file.numbers(variable);
    const path = database.entry(stub, { station })?.path;
    const warning: Warning = file
      ? {
          code: 'unusable-station-file',
          message: `${path} does not hold one ${variable} for each scan of ${station}, so it is left out.`,
        }
      : { code: 'missing-file', message: `The wrapper names ${path}, which is missing.` };
    if (path && !warnings.some(({ message }) => message === warning.message)) warnings.push(warning);
    return undefined;
  });
  const values = new Float64Array(rows.row.length);
  for (let end = 0; end < values.length; end++) values[end] = series[observations.station[end]]?.[rows.row[end]] ?? NaN;
  return values;
}

/** A fraction above this is a percentage. */
const LARGEST_FRACTION = 1.5;

export function readCableAndWeather(database: VgosDb, session: Session): void {
  const rows = stationRows(database, session);
  const read = (stub: string, variable: string): Float64Array => readPerEnd(database, session, rows, [stub, variable]);
  const { observations } = session;
  const pressureHpa = read('Met', 'AtmPres');
  observations.cableS = read('Cal-Cable', 'Cal-Cable');
  observations.pressureHpa = pressureHpa.map(pressureOrMissing);
  observations.temperatureC = read('Met', 'TempC').map((value, end) => temperatureOrMissing(value, pressureHpa[end]));
  observations.relativeHumidity = read('Met', 'RelHum').map((value) =>
    humidityOrMissing(value > LARGEST_FRACTION ? value / 100 : value),
  );
}
