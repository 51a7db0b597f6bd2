// IERS Conventions (2010), section 4.2.4 as revised for ITRF2014 (Altamimi et al. 2016).
import type { PostSeismicTerm } from '../formats/products/post-seismic.js';
import { DAYS_PER_YEAR } from '../numerics/units.js';
import type { Vector3 } from '../numerics/vector3.js';

/** The part of its amplitude that a term has reached some years after the earthquake. */
export function postSeismicGrowth(shape: PostSeismicTerm['shape'], years: number, relaxationYears: number): number {
  if (years <= 0) return 0;
  return shape === 'log' ? Math.log1p(years / relaxationYears) : -Math.expm1(-years / relaxationYears);
}

/** The sum over all earlier earthquakes, as up, east, north. */
export function postSeismicMotionM(terms: readonly PostSeismicTerm[], mjd: number): Vector3 {
  const sumM = { up: 0, east: 0, north: 0 };
  for (const { component, shape, amplitudeM, relaxationYears, eventMjd } of terms) {
    sumM[component] += amplitudeM * postSeismicGrowth(shape, (mjd - eventMjd) / DAYS_PER_YEAR, relaxationYears);
  }
  return [sumM.up, sumM.east, sumM.north];
}
