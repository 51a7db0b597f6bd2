import { USED } from '../estimation/edits.js';
import { misfitM } from '../estimation/misfit.js';
import { baselineOf } from '../estimation/session-data.js';
import { median } from '../numerics/statistics.js';
import { markOutlier } from './outliers.js';
import { robustScale } from './predictions.js';
import { isOn, type Workbench } from './workbench.js';

const NEIGHBOURS_EACH_SIDE = 5;
/** More than a wet delay at the horizon can explain, and less than an ambiguity. */
const LEAST_SCATTER_M = 0.3;
const BLUNDER_SCATTERS = 8;

/**
 * Removes observations that lie metres from the running median of their baseline, as wrong ambiguities do. A fit would
 * smear them over their neighbours; a median does not, and it follows a clock break. They come back like any outlier.
 */
export function screenBlunders(bench: Workbench): void {
  if (!isOn(bench, 'outliers')) return;
  const { data, edits, options } = bench;
  const { station } = data.session.observations;
  const misfit = misfitM(data, edits, options.parameters.zwd.aprioriCm / 100);
  const byBaseline = new Map<number, number[]>();
  for (const i of data.order) {
    if (edits.status[i] === USED && !byBaseline.get(baselineOf(data, i))?.push(i))
      byBaseline.set(baselineOf(data, i), [i]);
  }

  for (const observations of byBaseline.values()) {
    if (observations.length <= 2 * NEIGHBOURS_EACH_SIDE) continue;
    const values = observations.map((i) => (station[2 * i] < station[2 * i + 1] ? misfit[i] : -misfit[i]));
    const departures = new Float64Array(values).map((value, k) => {
      const near = values.slice(Math.max(0, k - NEIGHBOURS_EACH_SIDE), k + NEIGHBOURS_EACH_SIDE + 1);
      const sound = near.every((other) => Math.abs(other - value) < LEAST_SCATTER_M * BLUNDER_SCATTERS);
      return sound ? 0 : value - median(near);
    });
    const scatterM = Math.max(LEAST_SCATTER_M, robustScale(departures));
    const limit = Math.max(BLUNDER_SCATTERS, options.editing.outliers.threshold);
    departures.forEach((departure, k) => {
      if (Math.abs(departure) > limit * scatterM) markOutlier(bench, observations[k], Math.abs(departure) / scatterM);
    });
  }
}
