// The CIO-based rotation between the ITRS and the GCRS. Equations are those of the IERS Conventions (2010).
import { RAD_PER_UAS } from '../numerics/units.js';
import { compose, type Matrix3 } from '../numerics/vector3.js';
import type { Epoch } from '../time/epoch.js';
import { earthRotationAngleRad, julianCenturies } from './arguments.js';
import type { CelestialPole } from './precession-nutation.js';
import { aboutX, aboutY, aboutZ } from './rotations.js';

/** Eq. 5.10 without its last factor. */
function poleTilt({ xRad: x, yRad: y }: CelestialPole): Matrix3 {
  const a = 1 / (1 + Math.sqrt(1 - x * x - y * y));
  return [
    [1 - a * x * x, -a * x * y, x],
    [-a * x * y, 1 - a * y * y, y],
    [-x, -y, 1 - a * (x * x + y * y)],
  ];
}

/** Eq. 5.3 without its first factor. */
export const polarMotion = (xPoleRad: number, yPoleRad: number): Matrix3 => compose(aboutY(xPoleRad), aboutX(yPoleRad));

/** Eq. 5.1: `rotate` takes an Earth-fixed vector to the GCRS, and `rotateBack` returns it. */
export function terrestrialToCelestial(ttMjd: number, ut1: Epoch, pole: CelestialPole, wobble: Matrix3): Matrix3 {
  const tioLocatorRad = -47 * RAD_PER_UAS * julianCenturies(ttMjd);
  const spin = aboutZ(pole.sRad - earthRotationAngleRad(ut1) - tioLocatorRad);
  return compose(compose(poleTilt(pole), spin), wobble);
}
