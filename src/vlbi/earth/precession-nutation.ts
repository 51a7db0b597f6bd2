// IAU 2006 precession and IAU 2000A nutation. Equations are those of the IERS Conventions (2010).
import { polynomial, weightedSum } from '../numerics/interpolation.js';
import { RAD_PER_ARCSEC, RAD_PER_UAS } from '../numerics/units.js';
import type { Matrix3 } from '../numerics/vector3.js';
import { delaunayArguments, julianCenturies, planetaryArguments, sumHarmonics } from './arguments.js';
import { gridded, SLOW_STEP_DAYS } from './gridded-series.js';
import { aboutX, aboutZ, product } from './rotations.js';
import { CIO_LOCATOR } from './tables/cio-locator.js';
import { LUNISOLAR_NUTATION, PLANETARY_NUTATION } from './tables/nutation.js';

// The Fukushima-Williams angles of eq. 5.40, frame bias included.
const GAMMA_ARCSEC = [-0.052928, 10.556378, 0.4932044, -0.00031238, -0.000002788, 0.000000026];
const PHI_ARCSEC = [84381.412819, -46.811016, 0.0511268, 0.00053289, -0.00000044, -0.0000000176];
const PSI_ARCSEC = [-0.041775, 5038.481484, 1.5584175, -0.00018522, -0.000026452, -0.0000000148];
const OBLIQUITY_ARCSEC = [84381.406, -46.836769, -0.0001831, 0.0020034, -0.000000576, -0.0000000434];

const angleRad = (arcsec: number[], ttMjd: number): number =>
  polynomial(arcsec, julianCenturies(ttMjd)) * RAD_PER_ARCSEC;

/** From the GCRS to the ecliptic and mean equinox of date. */
export const celestialToEcliptic = (ttMjd: number): Matrix3 =>
  product(
    aboutZ(-angleRad(PSI_ARCSEC, ttMjd)),
    aboutX(angleRad(PHI_ARCSEC, ttMjd)),
    aboutZ(angleRad(GAMMA_ARCSEC, ttMjd)),
  );

function nutation(ttMjd: number): { longitudeRad: number; obliquityRad: number } {
  const t = julianCenturies(ttMjd);
  const delaunay = delaunayArguments(ttMjd);
  let [longitude, obliquity] = sumHarmonics(PLANETARY_NUTATION, [...delaunay, ...planetaryArguments(ttMjd)], 2);
  for (const row of LUNISOLAR_NUTATION) {
    const argument = weightedSum(row, delaunay);
    const sine = Math.sin(argument);
    const cosine = Math.cos(argument);
    longitude += (row[5] + row[6] * t) * sine + row[7] * cosine;
    obliquity += (row[8] + row[9] * t) * cosine + row[10] * sine;
  }
  // The factors adapt the series to the IAU 2006 precession, section 5.6.3.
  return {
    longitudeRad: 0.1 * RAD_PER_UAS * longitude * (1 + 0.4697e-6 - 2.7774e-6 * t),
    obliquityRad: 0.1 * RAD_PER_UAS * obliquity * (1 - 2.7774e-6 * t),
  };
}

function locatorSeriesRad(ttMjd: number): number {
  const delaunay = delaunayArguments(ttMjd);
  let sumUas = 0;
  for (const row of CIO_LOCATOR) {
    const argument = weightedSum(row, delaunay);
    sumUas += julianCenturies(ttMjd) ** row[5] * (row[6] * Math.sin(argument) + row[7] * Math.cos(argument));
  }
  return sumUas * RAD_PER_UAS;
}

/** X, Y and s + XY/2 in radians, from the whole series. */
export function celestialPoleSeries(ttMjd: number): number[] {
  const { longitudeRad, obliquityRad } = nutation(ttMjd);
  const [, , [x, y]] = product(
    aboutX(-angleRad(OBLIQUITY_ARCSEC, ttMjd) - obliquityRad),
    aboutZ(-longitudeRad),
    celestialToEcliptic(ttMjd),
  );
  return [x, y, locatorSeriesRad(ttMjd)];
}

const interpolatedPole = gridded(SLOW_STEP_DAYS, celestialPoleSeries);

/** The celestial intermediate pole in the GCRS, and the CIO locator s. */
export interface CelestialPole {
  xRad: number;
  yRad: number;
  sRad: number;
}

/** With the observed offsets dX and dY, eq. 5.26. */
export function celestialPole(ttMjd: number, dXRad = 0, dYRad = 0): CelestialPole {
  const series = interpolatedPole(ttMjd);
  const xRad = series[0] + dXRad;
  const yRad = series[1] + dYRad;
  return { xRad, yRad, sRad: series[2] - (xRad * yRad) / 2 };
}
