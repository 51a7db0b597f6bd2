import type { AprioriCorrections, Linearisation } from '../data/linearisation.js';
import type { Session } from '../data/session.js';
import { daysBetween } from '../time/epoch.js';

/** A series that observes the wet delay of a station from outside VLBI. */
export interface ZwdObservations {
  station: number;
  /** From the reference epoch. */
  timeDays: ArrayLike<number>;
  zwdM: ArrayLike<number>;
  sigmaM: ArrayLike<number>;
  estimateBias: boolean;
}

/** A session with its delay model, as the estimator reads it. */
export interface SessionData {
  session: Session;
  linearisation: Linearisation;
  /** What the linearisation added to the a priori products. The datum refers to the values without it. */
  corrections: AprioriCorrections;
  stationNames: string[];
  /** Per observation, from the reference epoch. */
  timeDays: Float64Array;
  /** Per observation. */
  source: Int32Array;
  /** The observations in order of time. */
  order: Int32Array;
  externalZwd: ZwdObservations[];
}

export function sessionData(
  session: Session,
  linearisation: Linearisation,
  corrections: AprioriCorrections = {},
): SessionData {
  const { scan } = session.observations;
  const scanDays = session.scans.map(({ epoch }) => daysBetween(linearisation.referenceEpoch, epoch));
  const timeDays = new Float64Array(scan).map((index) => scanDays[index]);
  return {
    session,
    linearisation,
    corrections,
    stationNames: session.stations.map(({ name }) => name),
    timeDays,
    source: scan.map((index) => session.scans[index].source),
    order: scan.map((_, i) => i).sort((a, b) => timeDays[a] - timeDays[b] || a - b),
    externalZwd: [],
  };
}

/** The same number for both directions of a baseline. */
export const baselineKey = (a: number, b: number): number => (a < b ? a * 4096 + b : b * 4096 + a);

export const baselineEnds = (key: number): [number, number] => [Math.floor(key / 4096), key % 4096];

export const baselineOf = ({ session }: SessionData, observation: number): number =>
  baselineKey(session.observations.station[2 * observation], session.observations.station[2 * observation + 1]);

export const baselineName = ({ stationNames }: SessionData, key: number): string =>
  baselineEnds(key)
    .map((station) => stationNames[station])
    .join('-');
