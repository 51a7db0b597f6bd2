import type { Mount } from '../../data/session.js';
import { elevationRad } from '../../earth/sky.js';
import { RAD_PER_DEG } from '../../numerics/units.js';
import { dot, type Matrix3, norm, scale, subtract, type Vector3 } from '../../numerics/vector3.js';
import type { PathModel } from '../station-model.js';

// The Richmond antenna was built for the latitude of Washington, and set up a little west of north.
const RICHMOND_TILT_RAD = 39.06 * RAD_PER_DEG;
const RICHMOND_WEST_RAD = 0.12 * RAD_PER_DEG;

/** As up, east, north. */
function fixedAxis(mount: Mount, [up, , north]: Matrix3): Vector3 {
  switch (mount) {
    case 'AZEL':
      return [1, 0, 0];
    case 'EQUA':
      return [up[2], 0, north[2]];
    case 'X-YN':
      return [0, 0, 1];
    case 'X-YE':
      return [0, 1, 0];
    case 'RICH': {
      const level = Math.cos(RICHMOND_TILT_RAD);
      return [Math.sin(RICHMOND_TILT_RAD), -level * Math.sin(RICHMOND_WEST_RAD), level * Math.cos(RICHMOND_WEST_RAD)];
    }
  }
}

/** Where the dish points: above the source by the refraction of Sæmundsson (1986). The length is not one. */
function pointing(apparent: Vector3): Vector3 {
  const elevationDeg = Math.max(0, elevationRad(apparent) / RAD_PER_DEG);
  const bendingDeg = 1.02 / 60 / Math.tan((elevationDeg + 10.3 / (elevationDeg + 5.11)) * RAD_PER_DEG);
  const level = Math.sqrt(apparent[1] * apparent[1] + apparent[2] * apparent[2]);
  const bending = Math.max(0, bendingDeg * RAD_PER_DEG);
  const shrink = bending > 0 ? 1 - (bending * apparent[0]) / level : 1;
  return [apparent[0] + bending * level, apparent[1] * shrink, apparent[2] * shrink];
}

/**
 * The path that one metre of offset saves. The offset stands square on the fixed axis, toward where the dish points;
 * refraction turns it, but it is projected on the unrefracted ray, since the wavefront's phase along the ground is kept.
 */
export function axisOffsetFactor(mount: Mount, siteAxes: Matrix3, apparent: Vector3): number {
  if (mount === 'AZEL') return Math.sqrt(apparent[1] * apparent[1] + apparent[2] * apparent[2]);
  const axis = fixedAxis(mount, siteAxes);
  const dish = pointing(apparent);
  const offset = subtract(dish, scale(axis, dot(dish, axis)));
  return dot(offset, apparent) / (norm(offset) || 1);
}

export const axisOffset: PathModel = {
  name: 'axisOffset',
  forStation({ site }) {
    const { axisOffsetM } = site.apriori;
    return (view) => -axisOffsetM * view.axisOffsetFactor;
  },
};
