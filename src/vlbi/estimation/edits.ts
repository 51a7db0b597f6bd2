import { OBSERVATION_STATUS } from '../data/solution.js';
import type { SessionProcesses } from './process-settings.js';
import type { SessionData } from './session-data.js';

export const USED = OBSERVATION_STATUS.indexOf('used');
export const OUTLIER = OBSERVATION_STATUS.indexOf('outlier');

export interface ClockBreak {
  station: number;
  /** From the reference epoch. The step applies from this instant on. */
  timeDays: number;
  sizeM: number;
}

/** Variances that are added to the file's own, in m². */
export interface AddedNoise {
  /** By station. */
  constantM2: Float64Array;
  /** By station; multiplied by the square of the wet mapping function. */
  elevationM2: Float64Array;
  /** By station: the analyst's down-weighting, which the reweighting leaves alone. */
  extraM2: Float64Array;
  /** By baseline key. */
  baselineM2: Map<number, number>;
}

/**
 * Everything that an analyst or the automatic editing decides about a session. The sizes of clock terms are those of
 * the latest fit; they are taken out of the observations, so that the next fit sees decimetres and not kilometres.
 */
export interface Edits {
  /** Per observation, an index into OBSERVATION_STATUS. */
  status: Uint8Array;
  referenceClock: number;
  /** Per station, the coefficients of 1, t and t², with t in days. */
  clockPolynomialsM: number[][];
  clockBreaks: ClockBreak[];
  /** By baseline key, the offset from the station of lower index to the other. */
  baselineClocksM: Map<number, number>;
  /** Per station: 1 applies the cable calibration, 0 ignores it and −1 inverts it. */
  cableFactor: number[];
  /** Per end of an observation, 1 where the barometer is not believed. */
  badPressure: Uint8Array;
  noise: AddedNoise;
  processes: SessionProcesses;
  /** Per station. */
  inDatum: boolean[];
}

/** The number of used observations of each station and of each source. */
export function countUsed(data: SessionData, { status }: Edits): { stations: Int32Array; sources: Int32Array } {
  const { station, count } = data.session.observations;
  const stations = new Int32Array(data.stationNames.length);
  const sources = new Int32Array(data.session.sources.length);
  for (let i = 0; i < count; i++) {
    if (status[i] !== USED) continue;
    stations[station[2 * i]]++;
    stations[station[2 * i + 1]]++;
    sources[data.source[i]]++;
  }
  return { stations, sources };
}

/** Per station, its ends of the observations that `wanted` accepts, in order of time. */
export function endsByStation(data: SessionData, wanted: (observation: number) => boolean): number[][] {
  const { station } = data.session.observations;
  const ends = data.stationNames.map((): number[] => []);
  for (const i of data.order) {
    if (!wanted(i)) continue;
    ends[station[2 * i]].push(2 * i);
    ends[station[2 * i + 1]].push(2 * i + 1);
  }
  return ends;
}

/** Of a station's ends in order of time, the first at each epoch. */
export const oneEndPerEpoch = ({ timeDays }: SessionData, ends: number[]): number[] =>
  ends.filter((end, k) => k === 0 || timeDays[end >> 1] !== timeDays[ends[k - 1] >> 1]);
