import { OBSERVATION_STATUS } from '../data/solution.js';
import type { EstimationOptions } from '../estimation/options/estimation-options.js';
import type { SessionData } from '../estimation/session-data.js';
import { RAD_PER_DEG, SECONDS_PER_DAY } from '../numerics/units.js';
import { daysBetween, epochFromIso } from '../time/epoch.js';

/** Epochs in options are written to the millisecond. */
const SLACK_DAYS = 0.001 / SECONDS_PER_DAY;

export const timeDaysOf = ({ linearisation }: SessionData, iso: string): number =>
  daysBetween(linearisation.referenceEpoch, epochFromIso(iso));

/** Whether an observation lies in a span, both ends included. */
export function spanTest(
  data: SessionData,
  { start, end }: { start?: string; end?: string },
): (observation: number) => boolean {
  const from = start ? timeDaysOf(data, start) - SLACK_DAYS : -Infinity;
  const to = end ? timeDaysOf(data, end) + SLACK_DAYS : Infinity;
  return (observation) => data.timeDays[observation] >= from && data.timeDays[observation] <= to;
}

function exclusionTest(data: SessionData, exclude: EstimationOptions['exclude']): (observation: number) => boolean {
  const ends = data.session.observations.station;
  const involves = (i: number, name?: string): boolean =>
    name === undefined || data.stationNames[ends[2 * i]] === name || data.stationNames[ends[2 * i + 1]] === name;
  const observes = (i: number, name?: string): boolean => {
    const source = data.linearisation.sources[data.source[i]];
    return name === undefined || source.name === name || source.iersName === name;
  };
  const rules: EstimationOptions['exclude']['spans'] = [
    ...exclude.stations.map((station) => ({ station })),
    ...exclude.baselines.map(({ station1, station2 }) => ({ station: station1, otherStation: station2 })),
    ...exclude.sources.map((source) => ({ source })),
    ...exclude.spans,
  ];
  const during = rules.map((rule) => spanTest(data, rule));
  const numbers = new Set(exclude.observations);
  return (i) =>
    numbers.has(i + 1) ||
    rules.some(
      (rule, k) =>
        during[k](i) && involves(i, rule.station) && involves(i, rule.otherStation) && observes(i, rule.source),
    );
}

/** Which observations the file and the options leave for the estimator, and why not the others. */
export function observationStatus(data: SessionData, options: EstimationOptions): Uint8Array {
  const { delayS, sigmaS, ionosphereS, flag, station } = data.session.observations;
  const { computedS, sight } = data.linearisation;
  const excluded = exclusionTest(data, options.exclude);
  const cutoffRad = options.elevationCutoffDeg * RAD_PER_DEG;
  const verdict = (i: number): (typeof OBSERVATION_STATUS)[number] => {
    if (!Number.isFinite(delayS[i]) || station[2 * i] === station[2 * i + 1]) return 'invalid';
    // No option overrules the flag of an observation that lacks its sigma or its ionosphere correction.
    if (flag[i] !== 0 && (options.respectQualityFlags || !Number.isFinite(sigmaS[i] + ionosphereS[i])))
      return 'flagged';
    if (Math.min(sight.elevationRad[2 * i], sight.elevationRad[2 * i + 1]) < cutoffRad) return 'low-elevation';
    if (!Number.isFinite(computedS[i])) return 'invalid';
    return excluded(i) ? 'excluded' : 'used';
  };
  return flag.map((_, i) => OBSERVATION_STATUS.indexOf(verdict(i)));
}
