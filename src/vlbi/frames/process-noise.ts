import { integratedRandomWalk, type Process, randomWalk } from '../estimation/filter/processes.js';
import { DAYS_PER_YEAR } from '../numerics/units.js';
import type { FrameOptions } from './frame-options.js';

type Shape = FrameOptions['postSeismic']['shape'];

/** The integral from 0 to u of α − 1, for a factor α that falls from α₀ at u = 0 to 1 at u = 1. */
const EXCESS_INTEGRAL: Record<Shape, (startFactor: number, u: number) => number> = {
  linear: (start, u) => ((start - 1) * (1 - (1 - u) ** 2)) / 2,
  quadratic: (start, u) => ((start - 1) * (1 - (1 - u) ** 3)) / 3,
  exponential: (start, u) => (start === 1 ? 0 : (-start * Math.expm1(-u * Math.log(start))) / Math.log(start) - u),
  none: () => 0,
};

export interface Quake {
  mjd: number;
  startFactor: number;
}

/** The mean factor on the noise between two epochs. The excesses of overlapping earthquakes add. */
export function meanNoiseFactor(
  quakes: Quake[],
  { shape, durationYears }: FrameOptions['postSeismic'],
  fromMjd: number,
  toMjd: number,
): number {
  const durationDays = durationYears * DAYS_PER_YEAR;
  let excessDays = 0;
  for (const { mjd, startFactor } of quakes) {
    if (toMjd <= mjd || fromMjd >= mjd + durationDays) continue;
    const integral = (at: number): number =>
      EXCESS_INTEGRAL[shape](startFactor, Math.min(1, Math.max(0, (at - mjd) / durationDays)));
    excessDays += durationDays * (integral(toMjd) - integral(fromMjd));
  }
  return toMjd > fromMjd ? 1 + excessDays / (toMjd - fromMjd) : 1;
}

/** The irregular motion along one axis, in metres and days. The linear model keeps a state, for the jump test. */
export function motionProcess(options: FrameOptions, walkMm2PerDay: number, quakes: Quake[]): Process {
  const calm =
    options.model === 'integrated-random-walk'
      ? integratedRandomWalk(options.noise.integratedMm2PerDay3 * 1e-6)
      : randomWalk(options.model === 'linear' ? 0 : walkMm2PerDay * 1e-6);
  return {
    initialVariance: calm.initialVariance,
    step(from, to, step) {
      calm.step(from, to, step);
      const factor = meanNoiseFactor(quakes, options.postSeismic, from, to);
      step.q00 *= factor;
      step.q01 *= factor;
      step.q11 *= factor;
    },
  };
}

/** The process within a span of time, and at rest outside it. */
export const confinedTo = (process: Process, firstMjd: number, lastMjd: number): Process => ({
  initialVariance: process.initialVariance,
  step(from, to, step) {
    if (to > firstMjd && from < lastMjd) process.step(Math.max(from, firstMjd), Math.min(to, lastMjd), step);
  },
});

/** The variance that the process adds to the position between two epochs, in either order. */
export function varianceGained(process: Process, oneMjd: number, otherMjd: number): number {
  const step = { f00: 1, f01: 0, f10: 0, f11: 1, q00: 0, q01: 0, q11: 0 };
  process.step(Math.min(oneMjd, otherMjd), Math.max(oneMjd, otherMjd), step);
  return step.q00;
}
