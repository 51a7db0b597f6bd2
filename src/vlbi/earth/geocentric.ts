import { localAxes } from '../data/geodesy.js';
import type { Matrix3, Vector3 } from '../numerics/vector3.js';

/** A place in the spherical coordinates in which the tides of the solid Earth are written. */
export interface GeocentricPlace {
  /** Up, east and north. */
  axes: Matrix3;
  sinLatitude: number;
  cosLatitude: number;
  sinLongitude: number;
  cosLongitude: number;
}

export function geocentricPlace([x, y, z]: Vector3): GeocentricPlace {
  const axes = localAxes({ latitudeRad: Math.atan2(z, Math.hypot(x, y)), longitudeRad: Math.atan2(y, x) });
  const [up, east, north] = axes;
  return { axes, sinLatitude: up[2], cosLatitude: north[2], sinLongitude: -east[0], cosLongitude: east[1] };
}
