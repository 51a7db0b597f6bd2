import { mean, median, rms, standardDeviation } from '../numerics/statistics.js';
import { SECONDS_PER_DAY } from '../numerics/units.js';
import { firstIndexFrom, stepsDays, type TimeSeries } from './time-series.js';

/** Epochs this close count as one, as files round them. */
const SAME_EPOCH_DAYS = 1 / SECONDS_PER_DAY;
/** One missing sample is bridged, two are a gap. */
const GAP_IN_MEDIAN_STEPS = 2.5;

/** The longest step that is not a gap, judged by the series' own sampling. */
export const usualMaxGapDays = (series: TimeSeries): number => GAP_IN_MEDIAN_STEPS * median(stepsDays(series)) || 0;

/** Interpolates linearly. NaN outside the series, and inside a step longer than `maxGapDays`. */
export function interpolateSeries({ mjd, value }: TimeSeries, target: number, maxGapDays: number): number {
  const after = firstIndexFrom(mjd, target - SAME_EPOCH_DAYS);
  if (after === mjd.length) return NaN;
  if (mjd[after] <= target + SAME_EPOCH_DAYS) return value[after];
  const stepDays = mjd[after] - mjd[after - 1];
  if (after === 0 || stepDays > maxGapDays + SAME_EPOCH_DAYS) return NaN;
  return value[after] - ((value[after] - value[after - 1]) * (mjd[after] - target)) / stepDays;
}

export interface DifferenceSummary {
  count: number;
  /** NaN without differences, as is the RMS. */
  bias: number;
  rms: number;
  /** About the bias. It needs two differences. */
  standardDeviation?: number;
}

export const summariseDifferences = (differences: ArrayLike<number>): DifferenceSummary => ({
  count: differences.length,
  bias: mean(differences),
  rms: rms(differences),
  standardDeviation: differences.length > 1 ? standardDeviation(differences) : undefined,
});

/** Of series minus reference, in their unit. */
export interface SeriesComparison extends DifferenceSummary {
  /** Epochs of the series that lie in a gap of the reference, or outside it. */
  leftOut: number;
  differences: TimeSeries;
}

/** Compares at the epochs of `series`, to which the reference is interpolated. */
export function compareSeries(
  series: TimeSeries,
  reference: TimeSeries,
  maxGapDays = usualMaxGapDays(reference),
): SeriesComparison {
  const mjd: number[] = [];
  const value: number[] = [];
  for (let i = 0; i < series.mjd.length; i++) {
    const difference = series.value[i] - interpolateSeries(reference, series.mjd[i], maxGapDays);
    if (Number.isNaN(difference)) continue;
    mjd.push(series.mjd[i]);
    value.push(difference);
  }
  return { ...summariseDifferences(value), leftOut: series.mjd.length - value.length, differences: { mjd, value } };
}
