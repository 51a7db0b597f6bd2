// How well the Allan analysis recovers simulated noise. `npm run bench -- allan`; it needs no real data.
import { solveSession } from '../src/vlbi/analysis/solve-session.js';
import { ProductSet } from '../src/vlbi/apriori/product-set.js';
import { mean, standardDeviation } from '../src/vlbi/numerics/statistics.js';
import {
  allanVariance,
  fitPowerLaw,
  impliedNoise,
  NOISE_PROCESSES,
  SHORTEST_SMOOTHED_TAU_DAYS,
} from '../src/vlbi/series/allan.js';
import type { TimeSeries } from '../src/vlbi/series/time-series.js';
import { simulateSession } from '../src/vlbi/simulation/simulate.js';
import { noiseSeries, unevenEpochs } from '../test/archive/noise.js';
import { printTable } from './report.js';

const seeds = (count: number): number[] => Array.from({ length: count }, (_, seed) => seed + 1);
const spread = (values: number[]): string => `${mean(values).toFixed(3)} ± ${standardDeviation(values).toFixed(3)}`;

printTable(
  ['process', 'noise found / true', 'exponent'],
  NOISE_PROCESSES.map((process) => {
    const runs = seeds(20).map((seed) =>
      allanVariance(noiseSeries(process, 1, unevenEpochs(2000, 0.01, 100 + seed), seed)),
    );
    const exponents = runs.map((points) => fitPowerLaw(points)!.exponent);
    return [process, spread(runs.map((points) => impliedNoise(points, process))), spread(exponents)];
  }),
);

const ZWD_NOISE_MM2_PER_DAY = 1900;

const shareFound = (series: TimeSeries[], minTauDays?: number): string =>
  (impliedNoise(allanVariance(series, { minTauDays }), 'random-walk') / ZWD_NOISE_MM2_PER_DAY).toFixed(2);

printTable(
  ['scan every', 'true ZWD', 'solved ZWD, all τ', 'solved ZWD, τ from 1 h'],
  [600, 180].map((scanIntervalS) => {
    const troposphere = { model: 'random-walk', randomWalkCm2PerDay: ZWD_NOISE_MM2_PER_DAY / 100 };
    const days = seeds(3).map((seed) =>
      simulateSession(new ProductSet(), { seed, scanIntervalS, stationCount: 6, troposphere }),
    );
    const truth = days.flatMap((day) => day.truth.series.map(({ mjd, zwdMm }) => ({ mjd, value: zwdMm })));
    const solved = days
      .flatMap(({ session }) => solveSession(session, new ProductSet()).series)
      .filter(({ quantity }) => quantity === 'zwd');
    return [
      `${scanIntervalS / 60} min`,
      shareFound(truth),
      shareFound(solved),
      shareFound(solved, SHORTEST_SMOOTHED_TAU_DAYS),
    ];
  }),
);
