import { perAxis, seasonalAngleRad } from '../data/frame-motion.js';
import type { DisplacementSeries } from '../data/model-inputs.js';
import { Cholesky } from '../numerics/cholesky.js';
import { gram, multiplyTransposed, multiplyVector } from '../numerics/matrix.js';
import { median } from '../numerics/statistics.js';
import { DAYS_PER_YEAR } from '../numerics/units.js';
import type { Vector3 } from '../numerics/vector3.js';
import { allanVariance, impliedNoise } from '../series/allan.js';
import { interpolateSeries } from '../series/compare.js';
import { spanDays, stepsDays } from '../series/time-series.js';

/** Up, east and north: the mean over the VLBI stations (Soja 2016). */
export const MEAN_NOISE_MM2_PER_DAY: Vector3 = [6.58, 1.85, 1.33];

const COMPONENTS = ['upM', 'eastM', 'northM'] as const;
const TAU_DAYS = { from: 1, to: 4 };

const stepOf = (series: DisplacementSeries): number => median(stepsDays(series));

/** Such as monthly hydrology, which lacks the weather that makes most of the noise. */
export const isCoarse = (series: DisplacementSeries): boolean => stepOf(series) > TAU_DAYS.to;

/** Takes out the trend and, from a year of data on, the annual signal. */
function irregularPart(mjd: Float64Array, values: Float64Array): Float64Array {
  const size = spanDays({ mjd }) >= DAYS_PER_YEAR ? 4 : 2;
  const design = new Float64Array(mjd.length * size);
  mjd.forEach((at, i) => {
    const angleRad = seasonalAngleRad(at, 1);
    design.set([1, (at - mjd[0]) / DAYS_PER_YEAR, Math.cos(angleRad), Math.sin(angleRad)].slice(0, size), i * size);
  });
  const right = multiplyTransposed(design, values, size, mjd.length, 1);
  const fitted = multiplyVector(design, new Cholesky(gram(design, mjd.length, size), size).solve(right));
  return values.map((value, i) => value - fitted[i]);
}

/**
 * The random walk in up, east and north that matches the Allan variance of the summed series between 1 and 4 days,
 * or at the step of a coarser series. Undefined if the series share too few epochs.
 */
export function noiseFromLoading(loadings: DisplacementSeries[]): Vector3 | undefined {
  const usable = loadings.filter(({ mjd }) => mjd.length > 1);
  if (usable.length === 0) return undefined;
  const finest = usable.reduce((best, series) => (stepOf(series) < stepOf(best) ? series : best));
  const mjd = finest.mjd.filter((at) => usable.every((one) => at >= one.mjd[0] && at <= one.mjd[one.mjd.length - 1]));
  if (mjd.length < 12 || stepOf(finest) > DAYS_PER_YEAR / 4) return undefined;

  const minTauDays = Math.max(TAU_DAYS.from, stepOf(finest));
  const taus = { minTauDays, maxTauDays: Math.max(TAU_DAYS.to, minTauDays), pointsPerDecade: 1 / Math.log10(2) };
  const noise = perAxis((axis) => {
    const sumMm = mjd.map((at) =>
      usable.reduce(
        (sum, series) =>
          sum + 1000 * interpolateSeries({ mjd: series.mjd, value: series[COMPONENTS[axis]] }, at, Infinity),
        0,
      ),
    );
    return impliedNoise(allanVariance({ mjd, value: irregularPart(mjd, sumMm) }, taus), 'random-walk');
  });
  return noise.every(Number.isFinite) ? noise : undefined;
}
