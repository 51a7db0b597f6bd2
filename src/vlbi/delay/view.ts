// The consensus model as far as it concerns one station. Equations are those of the IERS Conventions (2010).
import { azimuthRad, elevationRad } from '../earth/sky.js';
import { SPEED_OF_LIGHT_M_PER_S as C } from '../numerics/units.js';
import { add, cross, dot, rotate, scale, unit, type Vector3 } from '../numerics/vector3.js';
import { type MappingFactors, mappingFactors, type MappingModel } from '../troposphere/mapping.js';
import { axisOffsetFactor } from './antenna/axis-offset.js';
import type { ScanGeometry } from './scan-geometry.js';
import type { Site } from './site.js';
import type { StationWeather } from './station-weather.js';

/** One station in one scan. */
export interface View {
  scan: ScanGeometry;
  weather: StationWeather;
  /** Before any displacement. */
  positionM: Vector3;
  /** The unit vector to the source with aberration and without refraction, as up, east, north. */
  apparent: Vector3;
  elevationRad: number;
  azimuthRad: number;
  mapping: MappingFactors;
  axisOffsetFactor: number;
  /** K·w/c: how fast the Earth's rotation carries the station toward the source. */
  approach: number;
  /** The denominator of eq. 11.9, with this station as station 2. */
  doppler: number;
  /** The barycentric velocity V + w. */
  velocityMPerS: Vector3;
  /** With this station as station 2, eq. 11.9 without gravity is the scalar product of this and the baseline. */
  delayGradientSPerM: Vector3;
}

/** A station's views in order of time. */
export interface Track {
  site: Site;
  views: View[];
}

export function createView(site: Site, scan: ScanGeometry, weather: StationWeather, mapping: MappingModel): View {
  const { toSource, earthVelocityMPerS: orbital } = scan;
  const positionM = site.restingPositionM(scan.epoch);
  const rotational = cross(scan.spinRadPerS, positionM);
  const velocityMPerS = add(orbital, rotational);
  const doppler = 1 + dot(toSource, velocityMPerS) / C;

  // Eq. 11.15.
  const apparent = rotate(site.axes, unit(add(scale(toSource, 2 - doppler), scale(velocityMPerS, 1 / C))));

  const contraction =
    1 - 2 * scan.gravity.solarPotential - (dot(orbital, orbital) / 2 + dot(orbital, rotational)) / (C * C);
  const drag = (1 + dot(toSource, orbital) / (2 * C)) / C;
  return {
    scan,
    weather,
    positionM,
    apparent,
    elevationRad: elevationRad(apparent),
    azimuthRad: azimuthRad(apparent),
    mapping: mappingFactors(mapping(scan.utcMjd), apparent[0]),
    axisOffsetFactor: axisOffsetFactor(site.mount, site.axes, apparent),
    approach: dot(toSource, rotational) / C,
    doppler,
    velocityMPerS,
    delayGradientSPerM: scale(add(scale(toSource, contraction), scale(orbital, drag)), -1 / (C * doppler)),
  };
}
