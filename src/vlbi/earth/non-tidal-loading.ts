import type { DisplacementSeries } from '../data/model-inputs.js';
import { interpolateLinear } from '../numerics/interpolation.js';
import { add, type Vector3, ZERO_VECTOR } from '../numerics/vector3.js';

/** The sum of a site's loading series as up, east, north, each linear between its epochs. */
export function nonTidalLoadingM(series: readonly DisplacementSeries[], utcMjd: number): Vector3 {
  let sum = ZERO_VECTOR;
  for (const { mjd, upM, eastM, northM } of series) {
    const at = (column: Float64Array): number => interpolateLinear(mjd, column, utcMjd);
    sum = add(sum, [at(upM), at(eastM), at(northM)]);
  }
  return sum;
}
