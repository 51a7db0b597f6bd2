import { median } from '../numerics/statistics.js';
import { fitLine, lineAt, residualsAboutParabola, weightedMean } from './line-fit.js';
import { firstIndexFrom, spanDays, stepsDays, type TimeSeries } from './time-series.js';

export const NOISE_PROCESSES = ['white', 'random-walk', 'integrated-random-walk'] as const;
export type NoiseProcess = (typeof NOISE_PROCESSES)[number];

/**
 * The Allan variance that each process of unit noise gives over two steps of a and b days.
 * For a = b = τ these are 3/τ², 1/τ and τ/3.
 */
const UNIT_VARIANCE: Record<NoiseProcess, (a: number, b: number) => number> = {
  white: (a, b) => 1 / (a * a) + 1 / (b * b) + 1 / (a * b),
  'random-walk': (a, b) => (1 / a + 1 / b) / 2,
  'integrated-random-walk': (a, b) => (a + b) / 6,
};

const DEVIATION_EXPONENT: Record<NoiseProcess, number> = {
  white: -1,
  'random-walk': -0.5,
  'integrated-random-walk': 0.5,
};

/** How far a step may be from the τ that it counts for. */
const STEP_TOLERANCE = 0.25;
const FEWEST_TRIPLES = 3;

/** Below this, the estimates at each scan are so smoothed that their Allan variance shows half the noise or less. */
export const SHORTEST_SMOOTHED_TAU_DAYS = 1 / 24;

export interface AllanOptions {
  /** The median step of the series unless given. */
  minTauDays?: number;
  /** A third of the longest segment unless given. */
  maxTauDays?: number;
  /** 5 unless given. */
  pointsPerDecade?: number;
  /** Takes a parabola out of each segment first, as a clock's drift would pass for noise. */
  removeDrift?: boolean;
}

export interface AllanPoint {
  /** The mean of the steps used. */
  tauDays: number;
  /** In (unit/day)². */
  variance: number;
  triples: number;
  /** About how many of the triples are independent. */
  weight: number;
  /** The noise with which each process would give this variance on these very epochs. */
  noise: Record<NoiseProcess, number>;
}

export interface PowerLaw {
  /** Of the deviation: −1 for white noise, −1/2 for a random walk, +1/2 for an integrated one. */
  exponent: number;
  /** In unit/day. */
  deviationAtOneDay: number;
  nearestProcess: NoiseProcess;
}

/** The epoch that lies nearest to τ after epoch `from`, or −1 if none is near enough. */
function indexAfter(mjd: ArrayLike<number>, from: number, tauDays: number): number {
  const target = mjd[from] + tauDays;
  const after = firstIndexFrom(mjd, target);
  const nearest = after < mjd.length && mjd[after] - target < target - mjd[after - 1] ? after : after - 1;
  return Math.abs(mjd[nearest] - target) <= STEP_TOLERANCE * tauDays ? nearest : -1;
}

function allanPoint(segments: readonly TimeSeries[], tauDays: number): AllanPoint {
  let [triples, weight, stepSum, varianceSum] = [0, 0, 0, 0];
  const unitSums = new Float64Array(NOISE_PROCESSES.length);
  const unitVariances = NOISE_PROCESSES.map((process) => UNIT_VARIANCE[process]);
  for (const { mjd, value } of segments) {
    const next = Int32Array.from(mjd, (_, i) => indexAfter(mjd, i, tauDays));
    let coveredUntil = 0;
    for (let i = 0; i < mjd.length; i++) {
      const j = next[i];
      const k = j < 0 ? -1 : next[j];
      if (k < 0) continue;
      const a = mjd[j] - mjd[i];
      const b = mjd[k] - mjd[j];
      varianceSum += ((value[k] - value[j]) / b - (value[j] - value[i]) / a) ** 2 / 2;
      for (let p = 0; p < unitSums.length; p++) unitSums[p] += unitVariances[p](a, b);
      stepSum += (a + b) / 2;
      triples++;
      if (i < coveredUntil) continue;
      coveredUntil = j;
      weight++;
    }
  }
  const noise = Object.fromEntries(NOISE_PROCESSES.map((process, p) => [process, varianceSum / unitSums[p]]));
  const variance = varianceSum / triples;
  return { tauDays: stepSum / triples, variance, triples, weight, noise: noise as AllanPoint['noise'] };
}

/**
 * The overlapping Allan variance ⟨(x(t+2τ) − 2x(t+τ) + x(t))²⟩/(2τ²) of a series with uneven steps.
 * Interpolating would smooth the noise away, so it takes the epochs that lie about τ apart and differences the
 * two slopes between them. Segments are pooled, and no triple spans two of them. A τ with too few triples is left out.
 */
export function allanVariance(series: TimeSeries | readonly TimeSeries[], options: AllanOptions = {}): AllanPoint[] {
  const segments = ('mjd' in series ? [series] : series).map(({ mjd, value }) => ({
    mjd,
    value: options.removeDrift ? residualsAboutParabola(mjd, value) : value,
  }));
  const longestDays = segments.reduce((longest, segment) => Math.max(longest, spanDays(segment)), 0);
  const { minTauDays = median(segments.flatMap(stepsDays)), maxTauDays = longestDays / 3 } = options;
  const ratio = 10 ** (1 / (options.pointsPerDecade ?? 5));
  const points: AllanPoint[] = [];
  const lastTauDays = Math.min(maxTauDays, longestDays) * (1 + 1e-9);
  for (let tauDays = minTauDays; tauDays > 0 && tauDays <= lastTauDays; tauDays *= ratio) {
    const point = allanPoint(segments, tauDays);
    // In an even series, neighbouring τ can pick the same steps.
    const isNew = point.tauDays > (points.at(-1)?.tauDays ?? 0) * 1.001;
    if (point.triples >= FEWEST_TRIPLES && isNew) points.push(point);
  }
  return points;
}

/** Fits deviation = c·τ^exponent. It needs two points whose variance is not zero. */
export function fitPowerLaw(points: readonly AllanPoint[]): PowerLaw | undefined {
  const usable = points.filter(({ variance }) => variance > 0);
  if (usable.length < 2) return undefined;
  const line = fitLine(
    usable.map(({ tauDays }) => Math.log(tauDays)),
    usable.map(({ variance }) => Math.log(variance) / 2),
    usable.map(({ weight }) => weight),
  );
  const distance = (process: NoiseProcess): number => Math.abs(DEVIATION_EXPONENT[process] - line.slope);
  const [nearestProcess] = NOISE_PROCESSES.toSorted((a, b) => distance(a) - distance(b));
  return { exponent: line.slope, deviationAtOneDay: Math.exp(lineAt(line, 0)), nearestProcess };
}

/**
 * The noise of the given process that explains the points best: a variance in unit² for white noise, a spectral
 * density in unit²/day for a random walk and in unit²/day³ for an integrated one. NaN without points.
 */
export const impliedNoise = (points: readonly AllanPoint[], process: NoiseProcess): number =>
  weightedMean(
    points.map(({ noise }) => noise[process]),
    points.map(({ weight }) => weight),
  );
