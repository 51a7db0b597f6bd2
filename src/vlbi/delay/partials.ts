import type { DelayPartials, LinesOfSight } from '../data/linearisation.js';
import { EARTH_ROTATION_RAD_PER_S } from '../earth/constants.js';
import type { EarthOrientation } from '../earth/daily-eop.js';
import { polarMotion } from '../earth/orientation.js';
import { SPEED_OF_LIGHT_M_PER_S as C } from '../numerics/units.js';
import { dot, scale, type Vector3 } from '../numerics/vector3.js';
import type { Baselines } from './baseline-terms.js';

export interface PartialsInput {
  /** The stations at the reference epoch, and each end's index among them. */
  positionsM: Vector3[];
  stationOfEnd: Int32Array;
  /** At the reference epoch. */
  eop: EarthOrientation;
  /** Eq. 11.9, and its gravitational part. */
  vacuumS: Float64Array;
  gravitationalS?: Float64Array;
}

/**
 * The Earth-fixed rotation vectors of one unit of x, y and UT1. They and the baselines are held at the reference
 * epoch, so that a rotation of the network equals a constant change of these three, to rounding.
 */
function eopAxes({ xPoleRad, yPoleRad }: EarthOrientation): Vector3[] {
  const [, nodeLine, pole] = polarMotion(xPoleRad, yPoleRad);
  return [scale(nodeLine, -1), [-1, 0, 0], scale(pole, EARTH_ROTATION_RAD_PER_S)];
}

function allocatePartials(count: number): DelayPartials {
  const [xPole, yPole, ut1, dX, dY, ra, dec, gamma] = Array.from({ length: 8 }, () => new Float64Array(count));
  return { position: new Float64Array(3 * count), xPole, yPole, ut1, dX, dY, ra, dec, gamma };
}

/** The derivatives of eq. 11.9 of the IERS Conventions (2010). */
export function delayPartials({ count, views, viewOfEnd }: Baselines, input: PartialsInput): DelayPartials {
  const { positionsM, stationOfEnd, vacuumS, gravitationalS } = input;
  const partials = allocatePartials(count);
  const [perXPole, perYPole, perUt1] = eopAxes(input.eop);
  // Written over for each observation.
  const baseline: [number, number, number] = [NaN, NaN, NaN];
  const byTurn: [number, number, number] = [NaN, NaN, NaN];
  const byDirection: [number, number, number] = [NaN, NaN, NaN];

  for (let i = 0; i < count; i++) {
    const { scan, delayGradientSPerM: gradient, velocityMPerS, doppler } = views[viewOfEnd[2 * i + 1]];
    const from = positionsM[stationOfEnd[2 * i]];
    const to = positionsM[stationOfEnd[2 * i + 1]];
    for (let axis = 0; axis < 3; axis++) {
      baseline[axis] = to[axis] - from[axis];
      byDirection[axis] = -(baseline[axis] + vacuumS[i] * velocityMPerS[axis]) / (C * doppler);
      partials.position[3 * i + axis] = gradient[axis];
    }
    byTurn[0] = baseline[1] * gradient[2] - baseline[2] * gradient[1];
    byTurn[1] = baseline[2] * gradient[0] - baseline[0] * gradient[2];
    byTurn[2] = baseline[0] * gradient[1] - baseline[1] * gradient[0];

    partials.xPole[i] = dot(byTurn, perXPole);
    partials.yPole[i] = dot(byTurn, perYPole);
    partials.ut1[i] = dot(byTurn, perUt1);
    partials.dX[i] = dot(byTurn, scan.turnPerDX);
    partials.dY[i] = dot(byTurn, scan.turnPerDY);
    partials.ra[i] = dot(byDirection, scan.toSourcePerRa);
    partials.dec[i] = dot(byDirection, scan.toSourcePerDec);
    partials.gamma[i] =
      (gravitationalS ? gravitationalS[i] / 2 : 0) +
      (scan.gravity.solarPotential * dot(scan.toSource, baseline)) / (C * doppler);
  }
  return partials;
}

export function linesOfSight({ count, views, viewOfEnd }: Baselines): LinesOfSight {
  const column = (): Float64Array => new Float64Array(2 * count);
  const sight: LinesOfSight = {
    elevationRad: column(),
    azimuthRad: column(),
    hydrostaticMapping: column(),
    wetMapping: column(),
    gradientMapping: column(),
    axisOffsetFactor: column(),
    zhdM: column(),
    modelZhdM: column(),
  };
  for (let end = 0; end < 2 * count; end++) {
    const view = views[viewOfEnd[end]];
    sight.elevationRad[end] = view.elevationRad;
    sight.azimuthRad[end] = view.azimuthRad;
    sight.hydrostaticMapping[end] = view.mapping.hydrostatic;
    sight.wetMapping[end] = view.mapping.wet;
    sight.gradientMapping[end] = view.mapping.gradient;
    sight.axisOffsetFactor[end] = view.axisOffsetFactor;
    sight.zhdM[end] = view.weather.zhdM;
    sight.modelZhdM[end] = view.weather.modelZhdM;
  }
  return sight;
}
