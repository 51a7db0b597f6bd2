import { InputError } from '../data/diagnostics.js';
import { perAxis } from '../data/frame-motion.js';
import type { BreakKind, FrameBreak } from '../data/frame.js';
import { localAxesAt } from '../data/geodesy.js';
import { median } from '../numerics/statistics.js';
import { type Matrix3, type Vector3, ZERO_VECTOR } from '../numerics/vector3.js';
import type { Selection } from './select.js';
import type { StationPosition } from './session-positions.js';

export interface TrackBreak {
  mjd: number;
  kind: BreakKind;
  origin: FrameBreak['origin'];
  startFactor?: number;
  /** In up, east and north: the start factors that the motion after an earthquake calls for, where its jump gives too little. */
  afterslipFactors?: Vector3;
  zScore?: number;
}

/** One station's input in order of time, and what is known of its motion. Vectors hold X, Y and Z per epoch. */
export interface Track {
  name: string;
  /** The latest entry: its codes and eccentricity stand for the station. */
  latest: StationPosition;
  originM: Vector3;
  axes: Matrix3;
  mjd: Float64Array;
  /** Per epoch, the index of the session and of the station within it. */
  session: Int32Array;
  slot: Int32Array;
  /** From the origin. */
  offsetM: Float64Array;
  /** The added variance included. */
  varianceM2: Float64Array;
  used: Uint8Array;
  /** In order of time. */
  breaks: TrackBreak[];
  /** Of the random walk in up, east and north. */
  noiseMm2PerDay: Vector3;
  aprioriVelocityMPerYear?: Vector3;
}

export const usedEpochs = ({ mjd, used }: Track): Float64Array => mjd.filter((_, i) => used[i] === 1);

/** The median of each component over some epochs. */
export const medianVector = (vectors: Float64Array, epochs: number[]): Vector3 =>
  perAxis((axis) => median(epochs.map((i) => vectors[3 * i + axis])));

/** The `count` nearest epochs in use from `start` on, going forward or backward. */
export function usedNear({ used }: Track, start: number, step: 1 | -1, count: number): number[] {
  const found: number[] = [];
  for (let i = start; i >= 0 && i < used.length && found.length < count; i += step) if (used[i]) found.push(i);
  return found;
}

function buildTrack({ sessions }: Selection, session: number[], slot: number[], addedSigmaM: number): Track {
  const entries = session.map((index, i) => sessions[index].stations[slot[i]]);
  const latest = entries[entries.length - 1];
  const originM = perAxis((axis) => median(entries.map(({ positionM }) => positionM[axis])));
  const [offsetM, varianceM2] = [new Float64Array(3 * entries.length), new Float64Array(3 * entries.length)];
  entries.forEach(({ positionM, sigmaM, eccentricityM }, i) => {
    for (let axis = 0; axis < 3; axis++) {
      // A mobile antenna stands differently at each visit, so every epoch is moved to the latest eccentricity.
      const movedM = eccentricityM && latest.eccentricityM ? latest.eccentricityM[axis] - eccentricityM[axis] : 0;
      offsetM[3 * i + axis] = positionM[axis] - originM[axis] + movedM;
      varianceM2[3 * i + axis] = sigmaM[axis] ** 2 + addedSigmaM ** 2;
    }
  });
  if (varianceM2.includes(0)) {
    const reason = `${latest.name} has a position without an error, so this must be above zero.`;
    throw new InputError('zero-variance', reason, { field: 'addedSigmaM' });
  }
  return {
    name: latest.name,
    latest,
    originM,
    axes: localAxesAt(originM),
    mjd: Float64Array.from(session, (index) => sessions[index].mjd),
    session: Int32Array.from(session),
    slot: Int32Array.from(slot),
    offsetM,
    varianceM2,
    used: new Uint8Array(entries.length).fill(1),
    breaks: [],
    noiseMm2PerDay: ZERO_VECTOR,
  };
}

/** Sorts the sessions' positions by station. */
export function buildTracks(selection: Selection, addedSigmaM: number): Track[] {
  const places = new Map([...selection.stations].map((name) => [name, [[], []] as [number[], number[]]]));
  selection.sessions.forEach(({ stations }, session) =>
    stations.forEach(({ name }, slot) => {
      places.get(name)?.[0].push(session);
      places.get(name)?.[1].push(slot);
    }),
  );
  return [...places.values()].map(([session, slot]) => buildTrack(selection, session, slot, addedSigmaM));
}
