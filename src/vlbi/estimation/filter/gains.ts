import { kernel, kernelDoubles } from '../../numerics/wasm.js';
import { Dynamics } from './dynamics.js';
import { KernelRows } from './kernel-rows.js';
import { rowProduct } from './sparse-rows.js';
import { initialCovariance, type StateSpaceSystem } from './system.js';

const { addOuter, scale } = kernel;

/**
 * The half of the filter that does not depend on the data, in kernel memory. Rows are absorbed one at a time:
 * f = hᵀP h + r, g = P h / √f, P ← P − g gᵀ. A probe has √f set to 1 and leaves P alone.
 */
export class Gains {
  readonly dynamics: Dynamics;
  readonly stateRows: KernelRows;
  readonly stateCount: number;
  readonly covariance: Float64Array;
  /** Per row, 1 / √f. */
  readonly whitening: Float64Array;
  /** Per row, hᵀP h. */
  readonly predictedVariance: Float64Array;
  /** Σ log f */
  logDeterminant = 0;
  private readonly vectors: Float64Array;

  constructor(readonly system: StateSpaceSystem) {
    this.dynamics = new Dynamics(system);
    this.stateRows = new KernelRows(system.stateRows);
    const size = (this.stateCount = this.dynamics.stateCount);
    const rowCount = system.observed.length;
    this.whitening = new Float64Array(rowCount);
    this.predictedVariance = new Float64Array(rowCount);
    this.vectors = kernelDoubles(rowCount * size);
    this.covariance = kernelDoubles(size * size);
    this.covariance.set(system.initial?.covariance ?? initialCovariance(system.processes));
  }

  /** The address of g. */
  vectorOf(row: number): number {
    return this.vectors.byteOffset + 8 * row * this.stateCount;
  }

  /** Takes the covariance from its prediction for an epoch through that epoch's rows. */
  absorb(epoch: number, inflation: number): void {
    const { system, stateCount, stateRows, vectors } = this;
    const covariance = this.covariance.byteOffset;
    if (inflation !== 1) scale(covariance, inflation, stateCount * stateCount);
    for (let row = system.firstRow[epoch]; row < system.firstRow[epoch + 1]; row++) {
      const gain = this.vectorOf(row);
      stateRows.gather(row, gain, covariance, stateCount, 1);
      const predicted = (this.predictedVariance[row] = rowProduct(system.stateRows, row, vectors, row * stateCount));
      const total = predicted + system.variance[row];
      this.whitening[row] = total === Infinity ? 1 : 1 / Math.sqrt(total);
      if (total === Infinity) continue;
      this.logDeterminant += Math.log(total);
      scale(gain, this.whitening[row], stateCount);
      addOuter(covariance, gain, gain, stateCount, stateCount, -1);
    }
  }

  static of(system: StateSpaceSystem): Gains {
    const gains = new Gains(system);
    for (let epoch = 0; epoch < system.times.length; epoch++) {
      gains.dynamics.predict(epoch, gains.covariance);
      gains.absorb(epoch, system.inflation?.[epoch] ?? 1);
    }
    return gains;
  }

  /** Turns a row of Y into its whitened innovation e = (y − hᵀa) / √f in place, and updates a ← a + g eᵀ. */
  whiten(row: number, values: number, states: number, columns: number): void {
    this.stateRows.gather(row, values, states, columns, -1);
    if (this.system.variance[row] === Infinity) return;
    scale(values, this.whitening[row], columns);
    addOuter(states, this.vectorOf(row), values, this.stateCount, columns, 1);
  }
}
