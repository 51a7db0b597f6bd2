import { USED } from '../estimation/edits.js';
import type { SmoothedFit } from '../estimation/fit.js';
import { median } from '../numerics/statistics.js';

/** An observation with less of its variance left in its residual is not checked by any other. */
const LEAST_REDUNDANCY = 1e-3;

/** Per observation, how it compares with what all the others predict for it. NaN where there is no prediction. */
export interface Predictions {
  errorM: Float64Array;
  /** Of the prediction alone; the observation's own variance adds to it. */
  varianceM2: Float64Array;
}

export function leaveOneOut({ rowOf, smoothed, varianceM2 }: SmoothedFit, status: Uint8Array): Predictions {
  const predictions = { errorM: varianceM2.map(() => NaN), varianceM2: varianceM2.map(() => NaN) };
  rowOf.forEach((row, i) => {
    if (row < 0) return;
    const fitVariance = Math.max(0, smoothed.fitVariance[row]);
    const redundancy = status[i] === USED ? 1 - fitVariance / varianceM2[i] : 1;
    if (redundancy < LEAST_REDUNDANCY) return;
    predictions.errorM[i] = smoothed.residual[row] / redundancy;
    predictions.varianceM2[i] = fitVariance / redundancy;
  });
  return predictions;
}

/** The normalised residuals, given the observations' variances. */
export const normalise = (predictions: Predictions, varianceM2: Float64Array): Float64Array =>
  predictions.errorM.map((error, i) => error / Math.sqrt(predictions.varianceM2[i] + varianceM2[i]));

/** The scatter about zero of scores that should be standard normal, unmoved by a minority of large ones. */
export const robustScale = (scores: Float64Array): number =>
  1.4826 * median(scores.filter((score) => !Number.isNaN(score)).map(Math.abs)) || 0;
