import type { Matrix3, Vector3 } from '../numerics/vector3.js';

// GRS80
export const EQUATORIAL_RADIUS_M = 6_378_137;
const FLATTENING = 1 / 298.257222101;
const ECCENTRICITY_SQUARED = FLATTENING * (2 - FLATTENING);

export interface Geodetic {
  latitudeRad: number;
  /** East of Greenwich, from −π to π. */
  longitudeRad: number;
  heightM: number;
}

const primeVerticalRadiusM = (latitudeRad: number): number =>
  EQUATORIAL_RADIUS_M / Math.sqrt(1 - ECCENTRICITY_SQUARED * Math.sin(latitudeRad) ** 2);

export function toGeodetic([x, y, z]: Vector3): Geodetic {
  const axisDistanceM = Math.hypot(x, y);
  let latitudeRad = Math.atan2(z, axisDistanceM * (1 - ECCENTRICITY_SQUARED));
  // Each round gains a factor of 150.
  for (let round = 0; round < 5; round++) {
    const liftM = ECCENTRICITY_SQUARED * primeVerticalRadiusM(latitudeRad) * Math.sin(latitudeRad);
    latitudeRad = Math.atan2(z + liftM, axisDistanceM);
  }
  const surfaceM = EQUATORIAL_RADIUS_M ** 2 / primeVerticalRadiusM(latitudeRad);
  const heightM = axisDistanceM * Math.cos(latitudeRad) + z * Math.sin(latitudeRad) - surfaceM;
  return { latitudeRad, longitudeRad: Math.atan2(y, x), heightM };
}

export function fromGeodetic({ latitudeRad, longitudeRad, heightM }: Geodetic): Vector3 {
  const radiusM = primeVerticalRadiusM(latitudeRad);
  const axisDistanceM = (radiusM + heightM) * Math.cos(latitudeRad);
  return [
    axisDistanceM * Math.cos(longitudeRad),
    axisDistanceM * Math.sin(longitudeRad),
    (radiusM * (1 - ECCENTRICITY_SQUARED) + heightM) * Math.sin(latitudeRad),
  ];
}

/** The rows are up, east and north: `rotate` turns an Earth-fixed vector into them, `rotateBack` returns it. */
export function localAxes({ latitudeRad, longitudeRad }: Omit<Geodetic, 'heightM'>): Matrix3 {
  const [sinLat, cosLat] = [Math.sin(latitudeRad), Math.cos(latitudeRad)];
  const [sinLon, cosLon] = [Math.sin(longitudeRad), Math.cos(longitudeRad)];
  return [
    [cosLat * cosLon, cosLat * sinLon, sinLat],
    [-sinLon, cosLon, 0],
    [-sinLat * cosLon, -sinLat * sinLon, cosLat],
  ];
}

export const localAxesAt = (positionM: Vector3): Matrix3 => localAxes(toGeodetic(positionM));
