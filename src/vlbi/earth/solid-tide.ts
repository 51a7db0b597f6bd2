// The solid Earth tide, permanent part included: IERS Conventions (2010), section 7.1.1.
import { add, norm, rotate, rotateBack, type Vector3 } from '../numerics/vector3.js';
import { doodsonArguments, generalPrecessionRad, roughTtMjd, sumHarmonics } from './arguments.js';
import { MOON_TO_EARTH_MASS, SUN_TO_EARTH_MASS, TIDAL_RADIUS_M } from './constants.js';
import type { GeocentricPlace } from './geocentric.js';
import { gridded, TIDAL_STEP_DAYS } from './gridded-series.js';
import { DIURNAL_CORRECTIONS, LONG_PERIOD_CORRECTIONS } from './tables/solid-tide.js';

/** What the tide at one instant has in common for all stations. */
export interface SolidTideForcing {
  /** Earth-fixed. */
  sunM: Vector3;
  moonM: Vector3;
  /** The sums of step 2, see `stepTwoSumsMm`. */
  stepTwoMm: number[];
}

// Each diurnal sum is wanted at longitude 0 and at 90°, from which that at any other longitude follows.
const DIURNAL_PAIRS = DIURNAL_CORRECTIONS.map((row) => {
  const [radialIn, radialOut, transverseIn, transverseOut] = row.slice(6);
  const radial = [radialIn, radialOut, -radialOut, radialIn];
  return Float64Array.of(...row.slice(0, 6), ...radial, transverseIn, transverseOut, -transverseOut, transverseIn);
});
const LONG_PERIOD_PAIRS = LONG_PERIOD_CORRECTIONS.map((row) =>
  Float64Array.of(...row.slice(0, 6), row[7], row[6], row[9], row[8]),
);

/** Diurnal: radial at 0° and 90°, transverse at 0° and 90°. Long-period: radial, transverse. */
const stepTwoSumsMm = gridded(TIDAL_STEP_DAYS, (ut1Mjd) => {
  const ttMjd = roughTtMjd(ut1Mjd);
  const angles = doodsonArguments(ut1Mjd, ttMjd);
  // The conventional routine adds the precession to s, and all centres follow it.
  angles[1] += generalPrecessionRad(ttMjd);
  return [...sumHarmonics(DIURNAL_PAIRS, angles, 4), ...sumHarmonics(LONG_PERIOD_PAIRS, angles, 2)];
});

export const solidTideForcing = (ut1Mjd: number, sunM: Vector3, moonM: Vector3): SolidTideForcing => ({
  sunM,
  moonM,
  stepTwoMm: stepTwoSumsMm(ut1Mjd),
});

const legendre2 = (x: number): number => 1.5 * x * x - 0.5;

/** Degrees 2 and 3 with real Love numbers, eqs. 7.5 and 7.6. `toward` points at the body, as up, east, north. */
function inPhase({ sinLatitude }: GeocentricPlace, toward: Vector3, parallax: number): Vector3 {
  const q = toward[0];
  const love = 0.6078 - 0.0006 * legendre2(sinLatitude);
  const shida = 0.0847 + 0.0002 * legendre2(sinLatitude);
  const radial = love * legendre2(q) + parallax * 0.292 * (2.5 * q * q - 1.5) * q;
  const transverse = 3 * shida * q + parallax * 0.015 * (7.5 * q * q - 1.5);
  return [radial, transverse * toward[1], transverse * toward[2]];
}

/** The latitude dependence of eqs. 7.8 and 7.9 and the out-of-phase terms of eqs. 7.10 and 7.11. */
function smallTerms({ sinLatitude: sin, cosLatitude: cos }: GeocentricPlace, toward: Vector3): Vector3 {
  // With the body at latitude Φ and hour angle H: cos Φ cos H, cos Φ sin H and sin Φ.
  const meridian = toward[0] * cos - toward[2] * sin;
  const west = -toward[1];
  const polar = toward[0] * sin + toward[2] * cos;
  const diurnalSin = 2 * polar * west;
  const diurnalCos = 2 * polar * meridian;
  const semiSin = 2 * meridian * west;
  const semiCos = meridian * meridian - west * west;
  const sin2 = 2 * sin * cos;
  const cos2 = cos * cos - sin * sin;
  return [
    0.001875 * sin2 * diurnalSin + 0.00165 * cos * cos * semiSin,
    0.00105 * (sin * diurnalCos + cos * semiCos) + 0.0018 * sin * (cos2 * diurnalSin - sin2 * semiSin),
    0.00105 * (cos2 * diurnalSin - sin * cos * semiSin) - 0.0018 * (sin * sin * diurnalCos + sin2 * semiCos),
  ];
}

function stepOneM(place: GeocentricPlace, bodyM: Vector3, massRatio: number): Vector3 {
  const distanceM = norm(bodyM);
  const parallax = TIDAL_RADIUS_M / distanceM;
  const local = rotate(place.axes, bodyM);
  const toward: Vector3 = [local[0] / distanceM, local[1] / distanceM, local[2] / distanceM];
  const sum = add(inPhase(place, toward, parallax), smallTerms(place, toward));
  const sizeM = massRatio * TIDAL_RADIUS_M * parallax * parallax * parallax;
  return [sizeM * sum[0], sizeM * sum[1], sizeM * sum[2]];
}

/** The frequency dependence of the Love numbers, eqs. 7.12 and 7.13. */
function stepTwoM(place: GeocentricPlace, sumsMm: number[]): Vector3 {
  const { sinLatitude: sin, cosLatitude: cos, sinLongitude, cosLongitude } = place;
  const radial = sumsMm[0] * cosLongitude + sumsMm[1] * sinLongitude;
  const northward = sumsMm[2] * cosLongitude + sumsMm[3] * sinLongitude;
  const eastward = sumsMm[3] * cosLongitude - sumsMm[2] * sinLongitude;
  return [
    1e-3 * (2 * sin * cos * radial + legendre2(sin) * sumsMm[4]),
    1e-3 * sin * eastward,
    1e-3 * ((cos * cos - sin * sin) * northward + 2 * sin * cos * sumsMm[5]),
  ];
}

/** Earth-fixed. */
export function solidTideM(place: GeocentricPlace, { sunM, moonM, stepTwoMm }: SolidTideForcing): Vector3 {
  const stepOne = add(stepOneM(place, sunM, SUN_TO_EARTH_MASS), stepOneM(place, moonM, MOON_TO_EARTH_MASS));
  return rotateBack(place.axes, add(stepOne, stepTwoM(place, stepTwoMm)));
}
