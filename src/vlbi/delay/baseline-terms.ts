// Turns values per view into delays per observation. Equations are those of the IERS Conventions (2010).
import { SPEED_OF_LIGHT_M_PER_S as C } from '../numerics/units.js';
import type { View } from './view.js';

/** The views of all stations, and for each end of an observation the index of its view. */
export interface Baselines {
  count: number;
  views: View[];
  viewOfEnd: Int32Array;
}

/** Station 2 minus station 1, times a factor. */
export function difference({ count, viewOfEnd }: Baselines, perView: Float64Array, factor: number): Float64Array {
  const result = new Float64Array(count);
  for (let i = 0; i < count; i++) result[i] = factor * (perView[viewOfEnd[2 * i + 1]] - perView[viewOfEnd[2 * i]]);
  return result;
}

/** The delay of positions or displacements, three per view: eq. 11.9 without its gravitational part. */
export function projectedS({ count, views, viewOfEnd }: Baselines, vectorsM: Float64Array): Float64Array {
  const result = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    const gradient = views[viewOfEnd[2 * i + 1]].delayGradientSPerM;
    const from = 3 * viewOfEnd[2 * i];
    const to = 3 * viewOfEnd[2 * i + 1];
    result[i] =
      gradient[0] * (vectorsM[to] - vectorsM[from]) +
      gradient[1] * (vectorsM[to + 1] - vectorsM[from + 1]) +
      gradient[2] * (vectorsM[to + 2] - vectorsM[from + 2]);
  }
  return result;
}

/** The gravitational part of eq. 11.9. */
export function gravitationalS(baselines: Baselines, lagsS: Float64Array): Float64Array {
  const { count, views, viewOfEnd } = baselines;
  const result = difference(baselines, lagsS, 1);
  for (let i = 0; i < count; i++) result[i] /= views[viewOfEnd[2 * i + 1]].doppler;
  return result;
}

/** Eq. 11.11: the baseline moves on while the atmosphere holds up the wave at station 1. */
export function atmosphereCouplingS({ count, views, viewOfEnd }: Baselines): Float64Array {
  const result = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    const { mapping, weather, approach } = views[viewOfEnd[2 * i]];
    result[i] = ((mapping.hydrostatic * weather.zhdM) / C) * (views[viewOfEnd[2 * i + 1]].approach - approach);
  }
  return result;
}

/** target += factor × term */
export function accumulate(target: Float64Array, term: Float64Array, factor = 1): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * term[i];
}
