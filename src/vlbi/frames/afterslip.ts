import { perAxis } from '../data/frame-motion.js';
import { median } from '../numerics/statistics.js';
import { DAYS_PER_YEAR } from '../numerics/units.js';
import { norm, rotate, scale, subtract, type Vector3 } from '../numerics/vector3.js';
import { firstIndexFrom } from '../series/time-series.js';
import type { FrameOptions } from './frame-options.js';
import { motionProcess, varianceGained } from './process-noise.js';
import { medianVector, type Track } from './track.js';

const MOST_GROUPS = 6;
/** The median of three steps is the least that ignores a blunder or a jump. */
const FEWEST_GROUPS = 4;
/** The part of the post-seismic time in which dense positions are taken together. */
const EARLY_SHARE = 0.25;

/** The first epochs after an earthquake, in groups of equal size. They end at the track's next break. */
function earlyGroups({ mjd, breaks }: Track, quakeMjd: number, durationDays: number): number[][] {
  const first = firstIndexFrom(mjd, quakeMjd);
  const nextMjd = breaks.find((one) => one.mjd > mjd[first])?.mjd ?? Infinity;
  const within = (days: number): number => firstIndexFrom(mjd, Math.min(nextMjd, quakeMjd + days)) - first;
  const size = Math.max(1, Math.floor(within(EARLY_SHARE * durationDays) / MOST_GROUPS));
  return Array.from({ length: Math.min(MOST_GROUPS, within(durationDays)) }, (_, group) =>
    Array.from({ length: size }, (_, i) => first + group * size + i),
  );
}

/**
 * The start factors, in up, east and north, at which the process noise equals the median step of the first positions
 * after an earthquake, less the velocity before it. Undefined unless that step is twice the positions' error, and such
 * steps add up to half the outlier limit.
 */
export function afterslipFactors(
  track: Track,
  quakeMjd: number,
  velocityMPerYear: Vector3,
  options: FrameOptions,
): Vector3 | undefined {
  const groups = earlyGroups(track, quakeMjd, options.postSeismic.durationYears * DAYS_PER_YEAR);
  if (groups.length < FEWEST_GROUPS) return undefined;
  const mjd = groups.map((group) => median(group.map((i) => track.mjd[i])));
  const localM = groups.map((group, i) => {
    const secularM = scale(velocityMPerYear, (mjd[i] - quakeMjd) / DAYS_PER_YEAR);
    return rotate(track.axes, subtract(medianVector(track.offsetM, group), secularM));
  });
  const steps = [...groups.keys()].slice(1);
  const stepM = perAxis((axis) => median(steps.map((i) => localM[i][axis] - localM[i - 1][axis])));
  const sigmaM = Math.sqrt(Math.max(...medianVector(track.varianceM2, groups.flat())) / groups[0].length);
  if (norm(stepM) < 2 * sigmaM || steps.length * norm(stepM) < options.outliers.limitM / 2) return undefined;
  return perAxis((axis) => {
    const calm = motionProcess(options, track.noiseMm2PerDay[axis], []);
    const calmM2 = median(steps.map((i) => varianceGained(calm, mjd[i - 1], mjd[i])));
    return calmM2 > 0 ? stepM[axis] ** 2 / calmM2 : 1;
  });
}
