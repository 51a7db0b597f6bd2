import { localAxesAt } from '../../data/geodesy.js';
import type { SessionStation } from '../../data/session.js';
import { RAD_PER_DEG, SECONDS_PER_DAY } from '../../numerics/units.js';
import { add, distance, rotate, subtract, type Vector3 } from '../../numerics/vector3.js';
import { RandomStream } from '../random.js';
import type { TroposphereOptions } from '../simulation-options.js';
import { endlessRandomWalk } from './random-walk.js';
import { type EquivalentZenithDelay, TurbulentField } from './turbulence.js';

const SAME_SITE_M = 50_000;

/**
 * Where a station lies in the turbulent field, whose axes every station takes for up, east and north. Earth-fixed
 * coordinates keep the distances between sites; within a site, directions are kept too.
 */
function placeInField({ positionM }: SessionStation, stations: readonly SessionStation[]): Vector3 {
  const siteM = stations.find((other) => distance(other.positionM, positionM) < SAME_SITE_M)!.positionM;
  return add(siteM, rotate(localAxesAt(siteM), subtract(positionM, siteM)));
}

/** Each station's wet delay, mean included. It depends on the seed and on the time, not on the session. */
export function wetTroposphere(
  stations: readonly SessionStation[],
  options: TroposphereOptions,
  seed: number,
  nearS: number,
): EquivalentZenithDelay[] {
  const field =
    options.model === 'turbulent' &&
    new TurbulentField(1000 * options.outerScaleKm, new RandomStream(seed, 'turbulence'));
  const windRad = options.windAzimuthDeg * RAD_PER_DEG;
  const windMPerS: Vector3 = [
    0,
    options.windSpeedMPerS * Math.sin(windRad),
    options.windSpeedMPerS * Math.cos(windRad),
  ];

  return stations.map((station): EquivalentZenithDelay => {
    const own = options.stations.findLast((entry) => entry.station === station.name);
    const meanM = (own?.meanZwdMm ?? options.meanZwdMm) / 1000;
    if (field) {
      const structureConstant = own?.structureConstant ?? options.structureConstant;
      const layer = { structureConstant, heightM: options.layerHeightM, windMPerS };
      const delayM = field.above(placeInField(station, stations), layer, nearS);
      return (timeS, azimuthRad, elevationRad) => meanM + delayM(timeS, azimuthRad, elevationRad);
    }
    if (options.model === 'constant') return () => meanM;
    const walk = endlessRandomWalk(seed, 'zwd', station.name);
    const scaleM = 0.01 * Math.sqrt((own?.randomWalkCm2PerDay ?? options.randomWalkCm2PerDay) / SECONDS_PER_DAY);
    return (timeS) => meanM + scaleM * walk(timeS);
  });
}
