// The angles from which the nutation and the tides are built. Equations are those of the IERS Conventions (2010).
import { polynomial, weightedSum } from '../numerics/interpolation.js';
import { DAYS_PER_YEAR, RAD_PER_ARCSEC, SECONDS_PER_DAY } from '../numerics/units.js';
import { type Epoch, epochFromMjd } from '../time/epoch.js';
import { taiMinusUtcS } from '../time/leap-seconds.js';
import { J2000_MJD, TT_MINUS_TAI_S } from './constants.js';
import type { Table } from './tables/table.js';

const ARCSEC_PER_TURN = 1_296_000;

const DELAUNAY_ARCSEC = [
  [485868.249036, 1717915923.2178, 31.8792, 0.051635, -0.0002447],
  [1287104.793048, 129596581.0481, -0.5532, 0.000136, -0.00001149],
  [335779.526232, 1739527262.8478, -12.7512, -0.001037, 0.00000417],
  [1072260.703692, 1602961601.209, -6.3706, 0.006593, -0.00003169],
  [450160.398036, -6962890.5431, 7.4722, 0.007702, -0.00005939],
];

const PLANET_LONGITUDES_RAD = [
  [4.402608842, 2608.7903141574],
  [3.176146697, 1021.3285546211],
  [1.753470314, 628.3075849991],
  [6.203480913, 334.06124267],
  [0.599546497, 52.9690962641],
  [0.874016757, 21.329910496],
  [5.481293872, 7.4781598567],
  [5.311886287, 3.8133035638],
];

/** Julian centuries from J2000, eq. 5.2. */
export const julianCenturies = (ttMjd: number): number => (ttMjd - J2000_MJD) / (100 * DAYS_PER_YEAR);

/** TT from UTC or UT1, for tidal arguments only: to them an error of a second or two is nothing. */
export const roughTtMjd = (mjd: number): number => mjd + (taiMinusUtcS(mjd) + TT_MINUS_TAI_S) / SECONDS_PER_DAY;

/** l, l′, F, D and Ω in radians, eq. 5.43. */
export const delaunayArguments = (ttMjd: number): number[] =>
  DELAUNAY_ARCSEC.map((row) => (polynomial(row, julianCenturies(ttMjd)) % ARCSEC_PER_TURN) * RAD_PER_ARCSEC);

export const generalPrecessionRad = (ttMjd: number): number =>
  polynomial([0, 0.02438175, 0.00000538691], julianCenturies(ttMjd));

/** The mean longitudes of Mercury to Neptune and the general precession in radians, eq. 5.44. */
export const planetaryArguments = (ttMjd: number): number[] => [
  ...PLANET_LONGITUDES_RAD.map((row) => polynomial(row, julianCenturies(ttMjd))),
  generalPrecessionRad(ttMjd),
];

/** Eq. 5.15. The epoch is in UT1, and its seconds may lie outside the day. */
export function earthRotationAngleRad(ut1: Epoch): number {
  const fraction = ut1.seconds / SECONDS_PER_DAY;
  const gainedTurns = (0.00273781191135448 * (ut1.mjd - J2000_MJD + fraction)) % 1;
  return 2 * Math.PI * ((fraction + 0.5 + 0.779057273264 + gainedTurns) % 1);
}

/** GMST + π (eq. 5.32), l, l′, F, D and Ω in radians. */
export function rotationArguments(ut1Mjd: number, ttMjd: number): number[] {
  const precessionRad = polynomial([0.014506, 4612.156534, 1.3915817], julianCenturies(ttMjd)) * RAD_PER_ARCSEC;
  return [earthRotationAngleRad(epochFromMjd(ut1Mjd)) + precessionRad + Math.PI, ...delaunayArguments(ttMjd)];
}

/** τ, s, h, p, N′ and pₛ in radians. */
export function doodsonArguments(ut1Mjd: number, ttMjd: number): number[] {
  const [sidereal, l, lSun, f, d, node] = rotationArguments(ut1Mjd, ttMjd);
  const s = f + node;
  return [sidereal - s, s, s - d, s - l, -node, s - d - lSun];
}

/** Sums a table whose rows hold multipliers and then pairs of sine and cosine amplitudes: one sum for each pair. */
export function sumHarmonics(table: Table, angles: readonly number[], pairs: number): number[] {
  const sums = new Float64Array(pairs);
  for (const row of table) {
    const argument = weightedSum(row, angles);
    const sine = Math.sin(argument);
    const cosine = Math.cos(argument);
    for (let pair = 0, column = angles.length; pair < pairs; pair++, column += 2) {
      sums[pair] += row[column] * sine + row[column + 1] * cosine;
    }
  }
  return [...sums];
}
