// The gravitational delay: IERS Conventions (2010), eqs. 11.1 to 11.7 and 11.14. They give it per baseline; here it
// is a difference of two values per station, each taken when the wavefront through the geocentre reaches the station.
import { GM_EARTH_M3_PER_S2, GM_SUN_M3_PER_S2 } from '../earth/constants.js';
import type { Body, SolarSystem } from '../earth/ephemeris.js';
import { SPEED_OF_LIGHT_M_PER_S as C } from '../numerics/units.js';
import { dot, type Matrix3, norm, rotateBack, scale, subtract, type Vector3 } from '../numerics/vector3.js';

/** The masses that one wavefront passed. */
export interface GravityField {
  /** The Sun first. Each is where it stood as the ray went by, from the geocentre, along the Earth-fixed axes. */
  masses: { gmM3PerS2: number; positionM: Vector3 }[];
  /** The Sun's potential at the geocentre, over c². */
  solarPotential: number;
}

export function gravityField(
  { sun, moon, planets }: SolarSystem,
  toSource: Vector3,
  toCelestial: Matrix3,
): GravityField {
  const passed = ({ gmM3PerS2, positionM, velocityMPerS }: Body): GravityField['masses'][number] => {
    const earlierS = Math.max(0, dot(toSource, positionM) / C);
    return { gmM3PerS2, positionM: rotateBack(toCelestial, subtract(positionM, scale(velocityMPerS, earlierS))) };
  };
  return {
    masses: [sun, moon, ...planets].map(passed),
    solarPotential: GM_SUN_M3_PER_S2 / (norm(sun.positionM) * C * C),
  };
}

/** |R| + K·R, with R from the mass to the station. */
function clearanceM(toSource: Vector3, stationM: Vector3, massM: Vector3): number {
  const x = stationM[0] - massM[0];
  const y = stationM[1] - massM[1];
  const z = stationM[2] - massM[2];
  return Math.sqrt(x * x + y * y + z * z) + toSource[0] * x + toSource[1] * y + toSource[2] * z;
}

const LOGARITHM_S_PER_GM = 2 / C ** 3;
const SOLAR_SECOND_ORDER_S_M = (4 * GM_SUN_M3_PER_S2 ** 2) / C ** 5;

/** A station's share: the gravitational delay is that of station 2 minus that of station 1. */
export function gravitationalLagS(
  { masses }: GravityField,
  toSource: Vector3,
  earthVelocityMPerS: Vector3,
  stationM: Vector3,
): number {
  const aheadM = dot(toSource, stationM);
  const onArrivalM = subtract(stationM, scale(earthVelocityMPerS, aheadM / C));
  let sum = GM_EARTH_M3_PER_S2 * Math.log(norm(stationM) + aheadM);
  for (const { gmM3PerS2, positionM } of masses)
    sum += gmM3PerS2 * Math.log(clearanceM(toSource, onArrivalM, positionM));
  return -LOGARITHM_S_PER_GM * sum - SOLAR_SECOND_ORDER_S_M / clearanceM(toSource, onArrivalM, masses[0].positionM);
}
