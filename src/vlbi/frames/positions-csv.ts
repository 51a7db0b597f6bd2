import { InputError } from '../data/diagnostics.js';
import { canonicalName } from '../data/session.js';
import { isOnEarth, NOT_ON_EARTH } from '../formats/products/terrestrial-frame.js';
import { readTable, type TableRow } from '../formats/table.js';
import { distance, type Vector3 } from '../numerics/vector3.js';
import { toIso, toMjd } from '../time/epoch.js';
import type { SessionPositions, StationPosition } from './session-positions.js';

const coordinate = (axis: string) => ({ type: 'number', aliases: [axis] }) as const;
const sigma = (axis: string) =>
  ({ type: 'number', optional: true, aliases: [`sigma_${axis}`, `sig_${axis}`, `s${axis}`] }) as const;

const COLUMNS = {
  station: { type: 'text', aliases: ['site', 'name'] },
  epoch: { type: 'epoch', aliases: ['date', 'time', 'mjd'] },
  x_m: coordinate('x'),
  y_m: coordinate('y'),
  z_m: coordinate('z'),
  sigma_x_m: sigma('x'),
  sigma_y_m: sigma('y'),
  sigma_z_m: sigma('z'),
  session: { type: 'text', optional: true },
} as const;

const LONGEST_NAME = 32;
const LARGEST_SIGMA_M = 1e4;
/** 1950 to 2100. */
const EPOCH_RANGE_MJD = [33_282, 88_069];
/** A session's name may recur in another year, but its own rows lie within a few days. */
const LONGEST_SESSION_DAYS = 2;

function positionOfRow(row: TableRow<typeof COLUMNS>, hasSigmas: boolean): StationPosition {
  const fail = (reason: string, field?: string): never => {
    throw new InputError('invalid-position', reason, { line: row.line, field });
  };
  const positionM: Vector3 = [row.x_m, row.y_m, row.z_m];
  if (!isOnEarth(positionM)) fail(NOT_ON_EARTH);
  if (/\p{Cc}/u.test(row.station)) fail('The name holds a control character.', 'station');
  if (row.station.length > LONGEST_NAME) fail(`A name has ${LONGEST_NAME} characters at most.`, 'station');
  if (row.epoch.mjd < EPOCH_RANGE_MJD[0] || row.epoch.mjd > EPOCH_RANGE_MJD[1]) fail('Expected 1950 to 2100.', 'epoch');
  const [x, y, z] = (['sigma_x_m', 'sigma_y_m', 'sigma_z_m'] as const).map((field) => {
    const sigmaM = row[field] ?? (hasSigmas ? fail('The value is missing, though the table has errors.', field) : 0);
    return sigmaM >= 0 && sigmaM <= LARGEST_SIGMA_M ? sigmaM : fail(`Expected 0 to ${LARGEST_SIGMA_M} m.`, field);
  });
  return { name: canonicalName(row.station), positionM, sigmaM: [x, y, z] };
}

/** Rows of one session, or without that column of one epoch, belong together. */
export function readPositionsCsv(input: Uint8Array | string): SessionPositions[] {
  const rows = readTable(input, COLUMNS);
  if (rows.length === 0) throw new InputError('no-positions', 'The table has no rows.');
  const hasSigmas = rows.some((row) => (row.sigma_x_m ?? row.sigma_y_m ?? row.sigma_z_m) !== undefined);
  const sessions: SessionPositions[] = [];
  const latest = new Map<string, SessionPositions>();
  for (const row of rows.toSorted((a, b) => toMjd(a.epoch) - toMjd(b.epoch))) {
    const [mjd, position, previous] = [toMjd(row.epoch), positionOfRow(row, hasSigmas), sessions.at(-1)];
    const name = row.session ?? (previous?.mjd === mjd && !previous.isNetwork ? previous.name : toIso(row.epoch));
    let session = latest.get(name);
    if (!session || mjd - session.mjd > LONGEST_SESSION_DAYS) {
      session = { name, mjd, isNetwork: row.session !== undefined, stations: [] };
      sessions.push(session);
      latest.set(name, session);
    }
    const earlier = session.stations.find((one) => one.name === position.name);
    if (!earlier) session.stations.push(position);
    else if (distance(earlier.positionM, position.positionM) > 0) {
      const reason = `${position.name} already has another position at ${name}. A column "session" tells two sessions apart.`;
      throw new InputError('repeated-position', reason, { line: row.line });
    }
  }
  return sessions;
}
