import { InputError } from '../data/diagnostics.js';
import { median } from '../numerics/statistics.js';
import { fitLine, residualsAbout } from './line-fit.js';
import { spanDays, stepsDays, type TimeSeries, weightsOf } from './time-series.js';

export interface PeriodogramOptions {
  /** Twice the median step unless given, or as short as `MOST_FREQUENCIES` allows. */
  minPeriodDays?: number;
  /** The span of the series unless given. */
  maxPeriodDays?: number;
  /** Frequencies per 1/span; 4 unless given. */
  oversampling?: number;
  /** Takes a straight line out first; true unless given. */
  detrend?: boolean;
}

export interface PeriodogramPoint {
  periodDays: number;
  /** The share of the weighted variance that a sinusoid of this period explains, from 0 to 1. */
  power: number;
  /** Of that sinusoid, in the unit of the series. */
  amplitude: number;
}

export interface Periodogram {
  /** From long periods to short. */
  points: PeriodogramPoint[];
  peak: PeriodogramPoint;
  /** The chance that white noise alone gives so high a peak somewhere in the range. */
  falseAlarmProbability: number;
}

export const MOST_FREQUENCIES = 20_000;
const FEWEST_SAMPLES = 5;

interface FrequencyGrid {
  first: number;
  step: number;
  count: number;
}

function frequencyGrid(series: TimeSeries, options: PeriodogramOptions): FrequencyGrid {
  const step = 1 / (spanDays(series) * (options.oversampling ?? 4));
  const first = 1 / (options.maxPeriodDays ?? spanDays(series));
  const last = 1 / (options.minPeriodDays ?? 2 * median(stepsDays(series)));
  const count = Math.floor((last - first) / step + 1e-9) + 1;
  const refuse = (reason: string): InputError => new InputError('invalid-option', reason, { field: 'minPeriodDays' });
  if (count < 1) throw refuse(`The shortest period, ${1 / last} days, is above the longest, ${1 / first} days.`);
  if (count > MOST_FREQUENCIES && options.minPeriodDays !== undefined) {
    throw refuse(
      `This range takes ${count} frequencies; the limit is ${MOST_FREQUENCIES}. Narrow it, or the time span.`,
    );
  }
  return { first, step, count: Math.min(count, MOST_FREQUENCIES) };
}

const SUMS = 6;

/** Per frequency, the weighted sums of c, s, c², cs, yc and ys, where c and s are the cosine and sine of the phase. */
function phaseSums(mjd: ArrayLike<number>, y: Float64Array, weights: Float64Array, grid: FrequencyGrid): Float64Array {
  const sums = new Float64Array(SUMS * grid.count);
  for (let i = 0; i < y.length; i++) {
    const turn = 2 * Math.PI * (mjd[i] - mjd[0]);
    const [stepCos, stepSin, weight] = [Math.cos(turn * grid.step), Math.sin(turn * grid.step), weights[i]];
    let [c, s] = [Math.cos(turn * grid.first), Math.sin(turn * grid.first)];
    for (let at = 0; at < sums.length; at += SUMS) {
      const weightedCos = weight * c;
      const weightedSin = weight * s;
      sums[at] += weightedCos;
      sums[at + 1] += weightedSin;
      sums[at + 2] += weightedCos * c;
      sums[at + 3] += weightedCos * s;
      sums[at + 4] += weightedCos * y[i];
      sums[at + 5] += weightedSin * y[i];
      // The frequencies are evenly spaced, so the next phase is one rotation away.
      const nextCos = c * stepCos - s * stepSin;
      s = s * stepCos + c * stepSin;
      c = nextCos;
    }
  }
  return sums;
}

/** The least-squares sinusoid with a free offset, for values of zero mean and weights that sum to 1. */
function fitSinusoid([c, s, cSquared, cTimesS, yc, ys]: Float64Array): { explained: number; amplitude: number } {
  const [cc, ss, cs] = [cSquared - c * c, 1 - cSquared - s * s, cTimesS - c * s];
  const determinant = cc * ss - cs * cs;
  // At the Nyquist frequency of an even series, and its multiples, the epochs do not determine a sinusoid.
  if (determinant < 1e-9) return { explained: 0, amplitude: 0 };
  const [a, b] = [(yc * ss - ys * cs) / determinant, (ys * cc - yc * cs) / determinant];
  return { explained: a * yc + b * ys, amplitude: Math.hypot(a, b) };
}

/** The generalised Lomb-Scargle periodogram, with weights and a free mean (Zechmeister and Kürster 2009). */
export function lombScargle(series: TimeSeries, options: PeriodogramOptions = {}): Periodogram {
  if (stepsDays(series).length + 1 < FEWEST_SAMPLES) {
    throw new InputError('too-few-values', `A periodogram needs values at ${FEWEST_SAMPLES} or more epochs.`);
  }
  const rawWeights = weightsOf(series);
  const totalWeight = rawWeights.reduce((sum, weight) => sum + weight);
  const weights = rawWeights.map((weight) => weight / totalWeight);
  const line = fitLine(series.mjd, series.value, weights);
  const y = residualsAbout(options.detrend === false ? { ...line, slope: 0 } : line, series.mjd, series.value);
  const variance = y.reduce((sum, value, i) => sum + weights[i] * value * value, 0);

  const grid = frequencyGrid(series, options);
  const sums = phaseSums(series.mjd, y, weights, grid);
  const points = Array.from({ length: grid.count }, (_, k): PeriodogramPoint => {
    const { explained, amplitude } = fitSinusoid(sums.subarray(SUMS * k, SUMS * (k + 1)));
    const power = variance > 0 ? Math.min(1, explained / variance) : 0;
    return { periodDays: 1 / (grid.first + k * grid.step), power, amplitude };
  });
  const peak = points.reduce((best, point) => (point.power > best.power ? point : best));
  const independentFrequencies = Math.max(1, grid.count * grid.step * spanDays(series));
  const singleChance = (1 - peak.power) ** ((y.length - 3) / 2);
  return { points, peak, falseAlarmProbability: -Math.expm1(independentFrequencies * Math.log1p(-singleChance)) };
}
