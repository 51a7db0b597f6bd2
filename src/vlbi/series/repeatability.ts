import { mean } from '../numerics/statistics.js';
import { DAYS_PER_YEAR } from '../numerics/units.js';
import { fitLine, lineAt, residualsAbout, weightedMean } from './line-fit.js';
import { type Sample, seriesFromSamples, type TimeSeries, weightsOf } from './time-series.js';

/** In the unit of the series. */
export interface Repeatability {
  count: number;
  /** Weighted. */
  mean: number;
  ratePerYear: number;
  /** √(Σ w r² / Σ w) of the residuals r about the straight line. */
  wrms: number;
}

/** The weighted RMS of a series about a straight line. */
export function repeatability(series: TimeSeries): Repeatability {
  const weights = weightsOf(series);
  const line = fitLine(series.mjd, series.value, weights);
  const squares = residualsAbout(line, series.mjd, series.value).map((residual) => residual * residual);
  const wrms = Math.sqrt(weightedMean(squares, weights));
  return { count: squares.length, mean: line.height, ratePerYear: line.slope * DAYS_PER_YEAR, wrms };
}

export interface BaselineSample {
  /** The first of the two in the alphabet. */
  station1: string;
  station2: string;
  mjd: number;
  lengthM: number;
  sigmaLengthM: number;
}

export interface BaselineScatter {
  station1: string;
  station2: string;
  sessions: number;
  lengthM: number;
  rateMmPerYear: number;
  wrmsMm: number;
}

/** WRMS = a + b·length², with the length in units of 10,000 km. */
export interface RepeatabilityFit {
  constantMm: number;
  quadraticMm: number;
  at10000KmMm: number;
}

export interface BaselineRepeatability {
  /** From the shortest to the longest. */
  baselines: BaselineScatter[];
  /** Absent with fewer than two baselines. */
  fit?: RepeatabilityFit;
  /** Absent without baselines. */
  meanWrmsMm?: number;
}

export const DEFAULT_FEWEST_SESSIONS = 5;
const REFERENCE_LENGTH_M = 1e7;

/** Each baseline weighs as the degrees of freedom of its scatter. */
export function fitRepeatability(baselines: readonly BaselineScatter[]): RepeatabilityFit | undefined {
  if (baselines.length < 2) return undefined;
  const line = fitLine(
    baselines.map(({ lengthM }) => (lengthM / REFERENCE_LENGTH_M) ** 2),
    baselines.map(({ wrmsMm }) => wrmsMm),
    baselines.map(({ sessions }) => sessions - 2),
  );
  return { constantMm: lineAt(line, 0), quadraticMm: line.slope, at10000KmMm: lineAt(line, 1) };
}

/** Lengths that were held fixed (sigma 0) say nothing about scatter and are left out. */
export function baselineRepeatability(
  samples: Iterable<BaselineSample>,
  fewestSessions = DEFAULT_FEWEST_SESSIONS,
): BaselineRepeatability {
  const groups = new Map<string, { station1: string; station2: string; lengths: Sample[] }>();
  for (const { station1, station2, mjd, lengthM, sigmaLengthM } of samples) {
    if (!(sigmaLengthM > 0)) continue;
    const key = `${station1} ${station2}`;
    const group = groups.get(key) ?? { station1, station2, lengths: [] };
    group.lengths.push({ mjd, value: lengthM, sigma: sigmaLengthM });
    groups.set(key, group);
  }
  const baselines = [...groups.values()]
    .filter(({ lengths }) => lengths.length >= Math.max(fewestSessions, 3))
    .map(({ station1, station2, lengths }): BaselineScatter => {
      const { count, mean: lengthM, ratePerYear, wrms } = repeatability(seriesFromSamples(lengths));
      return { station1, station2, sessions: count, lengthM, rateMmPerYear: ratePerYear * 1e3, wrmsMm: wrms * 1e3 };
    })
    .sort((a, b) => a.lengthM - b.lengthM);
  const meanWrmsMm = baselines.length ? mean(baselines.map(({ wrmsMm }) => wrmsMm)) : undefined;
  return { baselines, fit: fitRepeatability(baselines), meanWrmsMm };
}
