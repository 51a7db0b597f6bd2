import { SPEED_OF_LIGHT_M_PER_S as C } from '../numerics/units.js';
import type { Vector3 } from '../numerics/vector3.js';
import {
  accumulate,
  atmosphereCouplingS,
  type Baselines,
  difference,
  gravitationalS,
  projectedS,
} from './baseline-terms.js';
import { gravitationalLagS } from './gravitational-delay.js';
import type { ModelOptions } from './model-options.js';
import type { StationModel } from './station-model.js';
import { DISPLACEMENT_MODELS, PATH_MODELS } from './station-models.js';
import type { Track, View } from './view.js';

export type Terms = Record<string, Float64Array>;

/** A model's values in every view, `width` numbers each; undefined if it applies at no station. */
function evaluate<Value>(
  model: StationModel<Value>,
  tracks: Track[],
  options: ModelOptions,
  width: number,
  store: (values: Float64Array, index: number, value: Value) => void,
): Float64Array | undefined {
  let values: Float64Array | undefined;
  let first = 0;
  for (const track of tracks) {
    const valueIn = track.views.length > 0 && track.site.isOn(model.name) && model.forStation(track, options);
    if (valueIn) {
      values ??= new Float64Array(width * tracks.reduce((count, { views }) => count + views.length, 0));
      for (let i = 0; i < track.views.length; i++) store(values, first + i, valueIn(track.views[i]));
    }
    first += track.views.length;
  }
  return values;
}

function storeNumber(values: Float64Array, index: number, value: number): void {
  values[index] = value;
}

function storeVector(values: Float64Array, index: number, vector: Vector3): void {
  for (let axis = 0; axis < 3; axis++) values[3 * index + axis] = vector[axis];
}

const lagS = ({ scan, positionM }: View): number =>
  gravitationalLagS(scan.gravity, scan.toSource, scan.earthVelocityMPerS, positionM);

/** The terms that add up to the vacuum delay, eq. 11.9 of the IERS Conventions (2010). */
export function vacuumTerms(baselines: Baselines, tracks: Track[], options: ModelOptions): Terms {
  const positionsM = new Float64Array(3 * baselines.views.length);
  baselines.views.forEach((view, index) => storeVector(positionsM, index, view.positionM));
  const terms: Terms = { geometry: projectedS(baselines, positionsM) };
  if (options.gravitationalDelay) {
    terms.gravitationalDelay = gravitationalS(baselines, Float64Array.from(baselines.views.map(lagS)));
  }
  for (const model of DISPLACEMENT_MODELS) {
    const displacementsM = evaluate(model, tracks, options, 3, storeVector);
    if (displacementsM) terms[model.name] = projectedS(baselines, displacementsM);
  }
  return terms;
}

/** The terms of the atmosphere and the antennas. */
export function pathTerms(baselines: Baselines, tracks: Track[], options: ModelOptions): Terms {
  const terms: Terms = {};
  for (const model of PATH_MODELS) {
    const pathsM = evaluate(model, tracks, options, 1, storeNumber);
    if (pathsM) terms[model.name] = difference(baselines, pathsM, 1 / C);
  }
  if (terms.hydrostaticDelay) terms.atmosphereCoupling = atmosphereCouplingS(baselines);
  return terms;
}

/** Adds the terms from the last to the first, so that the large geometric one rounds only once. */
export function sumTerms(terms: Terms): Float64Array {
  const all = Object.values(terms).reverse();
  const sum = new Float64Array(all[0].length);
  for (const term of all) accumulate(sum, term);
  return sum;
}
