import { kernelDoubles, withKernelMemory } from '../../numerics/wasm.js';
import { Gains } from './gains.js';
import { rowProduct } from './sparse-rows.js';
import type { StateSpaceSystem } from './system.js';

/** Innovations may be this many times their expected RMS before the prediction is trusted less. */
const TOLERATED_RATIO = 2.5;
const LARGEST_INFLATION = 100;

function predictedVariance({ system, covariance, stateCount }: Gains, row: number): number {
  const { start, index, value } = system.stateRows;
  let sum = 0;
  for (let at = start[row]; at < start[row + 1]; at++) {
    sum += value[at] * rowProduct(system.stateRows, row, covariance, index[at] * stateCount);
  }
  return sum;
}

/**
 * The factors on the predicted covariance that the adaptive filter of Yang and Gao (2006) takes at each epoch:
 * the inverse of their adaptive factor, from the ratio of seen to expected innovations.
 */
export function adaptiveInflation(system: StateSpaceSystem, constants: Float64Array): Float64Array {
  const { firstRow, observed, variance, stateRows, constantRows } = system;
  return withKernelMemory(() => {
    const gains = new Gains(system);
    const states = kernelDoubles(gains.stateCount);
    const innovation = kernelDoubles(1);
    const misfit = (row: number): number => observed[row] - rowProduct(constantRows, row, constants);
    return system.times.map((_, epoch) => {
      gains.dynamics.predict(epoch, gains.covariance);
      gains.dynamics.moveRows(epoch, states, 1, false);
      let [seen, expected] = [0, 0];
      for (let row = firstRow[epoch]; row < firstRow[epoch + 1]; row++) {
        if (variance[row] === Infinity) continue;
        seen += (misfit(row) - rowProduct(stateRows, row, states)) ** 2;
        expected += predictedVariance(gains, row) + variance[row];
      }
      const inflation = Math.min(LARGEST_INFLATION, Math.max(1, seen / (TOLERATED_RATIO ** 2 * expected) || 1));
      gains.absorb(epoch, inflation);
      for (let row = firstRow[epoch]; row < firstRow[epoch + 1]; row++) {
        innovation[0] = misfit(row);
        gains.whiten(row, innovation.byteOffset, states.byteOffset, 1);
      }
      return inflation;
    });
  });
}
