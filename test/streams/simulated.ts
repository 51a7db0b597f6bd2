import type { Session } from '../../src/vlbi/data/session.js';
import { observationsOf, sessionOf } from '../../src/vlbi/realtime/live-scans.js';
import type { LiveObservation } from '../../src/vlbi/realtime/live-state.js';

/** About sixty scans, which is enough to settle several blocks. */
export const HALF_DAY = { stationCount: 5, sourceCount: 20, scanIntervalS: 720, durationHours: 12 };

/** Simulated sources are exact. */
export const FIXED_SOURCES = { parameters: { sources: { process: 'fixed' } } };

export const hourOf = ({ epoch }: Pick<LiveObservation, 'epoch'>) => epoch.seconds / 3600;

export const involves = ({ station1, station2 }: LiveObservation, name: string) =>
  name === station1 || name === station2;

export const keeping = (session: Session, keep: (observation: LiveObservation) => boolean) =>
  sessionOf(session, session, observationsOf(session).filter(keep));

/** The RMS of a series less the truth, at the epochs from an MJD on. */
export function errorRms({ mjd, value }, truth: { mjd: number[] }, truthValues: number[], fromMjd = 0) {
  const errors = [...mjd.keys()]
    .filter((k) => mjd[k] >= fromMjd)
    .map((k) => value[k] - truthValues[truth.mjd.findIndex((other) => Math.abs(other - mjd[k]) < 1e-6)]);
  return Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length);
}
