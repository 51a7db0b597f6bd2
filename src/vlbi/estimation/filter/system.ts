import type { Process } from './processes.js';
import type { SparseRows } from './sparse-rows.js';

/** Where a filter stands. With constants β, the estimate of the states is `columns` times [−β; 1]. */
export interface FilterState {
  time: number;
  /** m × m */
  covariance: Float64Array;
  /** m × (p + 1) */
  columns: Float64Array;
}

/**
 * y = H s + A β + noise, with m stochastic states s and p constants β that have no prior (de Jong 1991).
 *
 * A row of infinite variance is a probe: it changes nothing, but the smoother still gives its residual and error.
 * That serves for observations left out, and, with y = 0, for any linear function of states and constants at any epoch.
 */
export interface StateSpaceSystem {
  /** Their states are numbered in order. */
  processes: Process[];
  constantCount: number;
  /** Of each epoch, not decreasing. */
  times: Float64Array;
  /** Epoch k has the rows from firstRow[k] up to firstRow[k + 1]. */
  firstRow: Int32Array;
  /** H */
  stateRows: SparseRows;
  /** A */
  constantRows: SparseRows;
  observed: Float64Array;
  variance: Float64Array;
  /** Per epoch, a factor on the predicted covariance. */
  inflation?: Float64Array;
  /** To go on from an earlier run, in place of the processes' initial variances. */
  initial?: FilterState;
}

export const stateCountOf = (processes: Process[]): number =>
  processes.reduce((sum, process) => sum + process.initialVariance.length, 0);

export function initialCovariance(processes: Process[]): Float64Array {
  const size = stateCountOf(processes);
  const covariance = new Float64Array(size * size);
  let diagonal = 0;
  for (const { initialVariance, initialCovariance: joint } of processes) {
    if (joint) covariance[diagonal + 1] = covariance[diagonal + size] = joint;
    for (const variance of initialVariance) {
      covariance[diagonal] = variance;
      diagonal += size + 1;
    }
  }
  return covariance;
}
