import { mean } from '../numerics/statistics.js';
import { DAYS_PER_YEAR } from '../numerics/units.js';
import { fitLine, lineAt, residualsAbout, weightedMean } from './line-fit.js';
import { type CartesianPosition, localOffsetsFrom } from './local-offsets.js';
import { seriesFromSamples, type TimeSeries, weightsOf } from './time-series.js';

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

/** The groups of samples that are large enough: a straight line leaves nothing of two. */
function groupsOf<Item>(items: Item[], keyOf: (item: Item) => string, fewestSessions: number): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()].filter(({ length }) => length >= Math.max(fewestSessions, 3));
}

function baselineScatter(samples: BaselineSample[]): BaselineScatter {
  const [{ station1, station2 }] = samples;
  const lengths = samples.map(({ mjd, lengthM, sigmaLengthM }) => ({ mjd, value: lengthM, sigma: sigmaLengthM }));
  const { count, mean: lengthM, ratePerYear, wrms } = repeatability(seriesFromSamples(lengths));
  return { station1, station2, sessions: count, lengthM, rateMmPerYear: ratePerYear * 1e3, wrmsMm: wrms * 1e3 };
}

/** Lengths that were held fixed (sigma 0) say nothing about scatter and are left out. */
export function baselineRepeatability(
  samples: readonly BaselineSample[],
  fewestSessions = DEFAULT_FEWEST_SESSIONS,
): BaselineRepeatability {
  const estimates = samples.filter(({ sigmaLengthM }) => sigmaLengthM > 0);
  const baselines = groupsOf(estimates, ({ station1, station2 }) => `${station1} ${station2}`, fewestSessions)
    .map(baselineScatter)
    .sort((a, b) => a.lengthM - b.lengthM);
  const meanWrmsMm = baselines.length ? mean(baselines.map(({ wrmsMm }) => wrmsMm)) : undefined;
  return { baselines, fit: fitRepeatability(baselines), meanWrmsMm };
}

export interface PositionSample extends CartesianPosition {
  station: string;
  mjd: number;
  sigmaUpMm: number;
  sigmaEastMm: number;
  sigmaNorthMm: number;
}

export interface StationScatter {
  station: string;
  sessions: number;
  wrmsUpMm: number;
  wrmsEastMm: number;
  wrmsNorthMm: number;
  rateUpMmPerYear: number;
  rateEastMmPerYear: number;
  rateNorthMmPerYear: number;
}

function stationScatter(samples: PositionSample[]): StationScatter {
  const offsetsMm = samples.map(localOffsetsFrom(samples[0]));
  const [up, east, north] = (['sigmaUpMm', 'sigmaEastMm', 'sigmaNorthMm'] as const).map((sigma, axis) =>
    repeatability(
      seriesFromSamples(samples.map((one, i) => ({ mjd: one.mjd, value: offsetsMm[i][axis], sigma: one[sigma] }))),
    ),
  );
  return {
    station: samples[0].station,
    sessions: samples.length,
    wrmsUpMm: up.wrms,
    wrmsEastMm: east.wrms,
    wrmsNorthMm: north.wrms,
    rateUpMmPerYear: up.ratePerYear,
    rateEastMmPerYear: east.ratePerYear,
    rateNorthMmPerYear: north.ratePerYear,
  };
}

/** In the order of the stations' names. Positions that were held fixed are left out. */
export function positionRepeatability(
  samples: readonly PositionSample[],
  fewestSessions = DEFAULT_FEWEST_SESSIONS,
): { stations: StationScatter[] } {
  const estimates = samples.filter(({ sigmaUpMm }) => sigmaUpMm > 0);
  const stations = groupsOf(estimates, ({ station }) => station, fewestSessions).map(stationScatter);
  return { stations: stations.sort((a, b) => (a.station < b.station ? -1 : 1)) };
}
