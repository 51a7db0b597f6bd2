import type { LoadingHarmonic } from '../data/model-inputs.js';
import { SECONDS_PER_DAY } from '../numerics/units.js';
import { add, scale, type Vector3, ZERO_VECTOR } from '../numerics/vector3.js';
import { J2000_MJD } from './constants.js';

/** Loading by S1 and S2 as up, east, north: IERS Conventions (2010), section 7.1.3, in the terms of a HARPOS file. */
export function atmosphericTidesM(harmonics: readonly LoadingHarmonic[], ttMjd: number): Vector3 {
  const seconds = (ttMjd - J2000_MJD) * SECONDS_PER_DAY;
  let sum = ZERO_VECTOR;
  for (const { phaseRad, frequencyRadPerS, accelerationRadPerS2, cosineM, sineM } of harmonics) {
    const argument = phaseRad + (frequencyRadPerS + (accelerationRadPerS2 * seconds) / 2) * seconds;
    sum = add(sum, add(scale(cosineM, Math.cos(argument)), scale(sineM, Math.sin(argument))));
  }
  return sum;
}
