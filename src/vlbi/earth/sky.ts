// Where things stand in the sky, to about an arcminute and without Earth orientation products: enough to plan by.
import type { Matrix3, Vector3 } from '../numerics/vector3.js';
import { unit } from '../numerics/vector3.js';
import { type Epoch, toMjd } from '../time/epoch.js';
import { roughTtMjd } from './arguments.js';
import { solarSystem } from './ephemeris.js';
import { polarMotion, terrestrialToCelestial } from './orientation.js';
import { celestialPole } from './precession-nutation.js';

const NO_POLAR_MOTION = polarMotion(0, 0);

/** `rotate` takes a celestial direction to the Earth-fixed frame. */
export function celestialToTerrestrial(utc: Epoch): Matrix3 {
  const ttMjd = toMjd(utc);
  const [x, y, z] = terrestrialToCelestial(ttMjd, utc, celestialPole(ttMjd), NO_POLAR_MOTION);
  return [
    [x[0], y[0], z[0]],
    [x[1], y[1], z[1]],
    [x[2], y[2], z[2]],
  ];
}

/** The unit vector from the geocentre to the Sun, celestial. */
export const sunDirection = (utc: Epoch): Vector3 => unit(solarSystem(roughTtMjd(toMjd(utc))).sun.positionM);

/** Of a unit vector given as up, east, north. */
export const elevationRad = (local: Vector3): number => Math.asin(Math.min(1, Math.max(-1, local[0])));

/** Of a vector given as up, east, north: from north through east, 0 to 2π. */
export const azimuthRad = (local: Vector3): number => Math.PI + Math.atan2(-local[1], -local[2]);
