// The pole tide and its ocean loading: IERS Conventions (2010), sections 7.1.4 and 7.1.5.
import type { OceanPoleTide } from '../data/model-inputs.js';
import { polynomial } from '../numerics/interpolation.js';
import { DAYS_PER_YEAR, RAD_PER_ARCSEC, RAD_PER_MAS } from '../numerics/units.js';
import { add, rotateBack, scale, type Vector3 } from '../numerics/vector3.js';
import {
  EARTH_ROTATION_RAD_PER_S,
  GM_EARTH_M3_PER_S2,
  GRAVITATIONAL_CONSTANT,
  J2000_MJD,
  TIDAL_RADIUS_M,
} from './constants.js';
import type { GeocentricPlace } from './geocentric.js';

export type ReferencePole = 'secular' | 'iers2010';

// In mas, by powers of the years since 2000: the secular pole of the 2018 revision, and Table 7.7 of the first printing.
const SECULAR = { x: [55, 1.677], y: [320.5, 3.46] };
const MEAN_BEFORE_2010 = { x: [55.974, 1.8243, 0.18413, 0.007024], y: [346.346, 1.7896, -0.10729, -0.000908] };
const MEAN_SINCE_2010 = { x: [23.513, 7.6141], y: [358.891, -0.6287] };

/** The pole's departure from the reference pole, toward 0° and 90° east. */
export interface Wobble {
  m1Rad: number;
  m2Rad: number;
}

/** Eq. 7.24, from the daily pole. */
export function wobble(mjd: number, xPoleRad: number, yPoleRad: number, reference: ReferencePole): Wobble {
  const years = (mjd - J2000_MJD) / DAYS_PER_YEAR;
  const mean = years < 10 ? MEAN_BEFORE_2010 : MEAN_SINCE_2010;
  const { x, y } = reference === 'secular' ? SECULAR : mean;
  return {
    m1Rad: xPoleRad - polynomial(x, years) * RAD_PER_MAS,
    m2Rad: polynomial(y, years) * RAD_PER_MAS - yPoleRad,
  };
}

const RADIAL_M_PER_RAD = 0.033 / RAD_PER_ARCSEC;
const TRANSVERSE_M_PER_RAD = 0.009 / RAD_PER_ARCSEC;

/** Eq. 7.26, Earth-fixed. */
export function poleTideM(place: GeocentricPlace, { m1Rad, m2Rad }: Wobble): Vector3 {
  const { sinLatitude: sin, cosLatitude: cos, sinLongitude, cosLongitude } = place;
  const alongMeridianRad = m1Rad * cosLongitude + m2Rad * sinLongitude;
  return rotateBack(place.axes, [
    -RADIAL_M_PER_RAD * 2 * sin * cos * alongMeridianRad,
    TRANSVERSE_M_PER_RAD * sin * (m1Rad * sinLongitude - m2Rad * cosLongitude),
    -TRANSVERSE_M_PER_RAD * (cos * cos - sin * sin) * alongMeridianRad,
  ]);
}

const SEA_WATER_KG_PER_M3 = 1025;
const EQUATORIAL_GRAVITY_M_PER_S2 = 9.7803278;
const EQUILIBRIUM_HEIGHT_M =
  (Math.sqrt((8 * Math.PI) / 15) * EARTH_ROTATION_RAD_PER_S ** 2 * TIDAL_RADIUS_M ** 4) / GM_EARTH_M3_PER_S2;
const OCEAN_SCALE_M =
  (4 * Math.PI * GRAVITATIONAL_CONSTANT * TIDAL_RADIUS_M * SEA_WATER_KG_PER_M3 * EQUILIBRIUM_HEIGHT_M) /
  (3 * EQUATORIAL_GRAVITY_M_PER_S2);
/** 1 + k₂ − h₂ */
const TILT_FACTOR = { real: 0.687, imaginary: 0.0036 };

/** Eq. 7.29, as up, east, north. */
export const oceanPoleTideM = ({ real, imaginary }: OceanPoleTide, { m1Rad, m2Rad }: Wobble): Vector3 =>
  add(
    scale(real, OCEAN_SCALE_M * (TILT_FACTOR.real * m1Rad + TILT_FACTOR.imaginary * m2Rad)),
    scale(imaginary, OCEAN_SCALE_M * (TILT_FACTOR.real * m2Rad - TILT_FACTOR.imaginary * m1Rad)),
  );
