import { mirrorLowerTriangle } from '../../numerics/matrix.js';
import { kernel, kernelDoubles, withKernelMemory } from '../../numerics/wasm.js';
import type { Gains } from './gains.js';
import { rowProduct } from './sparse-rows.js';
import type { FilterState } from './system.js';

/** N β = b with the stochastic states integrated out: exact, and free of any prior on the constants. */
export interface ReducedNormals {
  size: number;
  matrix: Float64Array;
  vector: Float64Array;
  /** lᵀPl, so that χ² is this less βᵀb. */
  squareSum: number;
}

export interface ForwardResult {
  normals: ReducedNormals;
  /** Of the innovations' covariance. The restricted log-likelihood is −(this + χ² + log det N) / 2. */
  logDeterminant: number;
  /** The rows that were not probes. */
  rowsUsed: number;
  end: FilterState;
}

const { addProduct, addScaled, clear, scale } = kernel;

const ROWS_PER_PRODUCT = 128;
const ROWS_PER_UPDATE = 8;

/** Copies the first `columns` entries of each row between matrices of different widths. */
function copyRows(target: Float64Array, source: Float64Array, rows: number, columns: number): Float64Array {
  const [to, from] = [target.length / rows, source.length / rows];
  for (let i = 0; i < rows; i++) target.set(source.subarray(i * from, i * from + columns), i * to);
  return target;
}

/**
 * Filters all columns of [A | y] at once. Whitened innovations are gathered in a batch, so that both a += Gᵀ E and
 * M += Eᵀ E become matrix products, which run several times faster than an update per row.
 */
class ColumnFilter {
  readonly states: Float64Array;
  readonly products: Float64Array;
  private readonly batch: Float64Array;
  /** The gain vectors of the last rows of the batch, which the states do not hold yet. */
  private readonly pendingGains: Float64Array;
  private pending = 0;
  private filled = 0;

  constructor(
    private readonly gains: Gains,
    private readonly width: number,
  ) {
    this.states = kernelDoubles(gains.stateCount * width);
    this.products = kernelDoubles(width * width);
    this.batch = kernelDoubles(ROWS_PER_PRODUCT * width);
    this.pendingGains = kernelDoubles(ROWS_PER_UPDATE * gains.stateCount);
  }

  absorb(row: number): void {
    const { gains, width, batch, pendingGains } = this;
    const { system, stateCount } = gains;
    const { start, index, value } = system.constantRows;
    const offset = this.filled * width;
    for (let at = start[row]; at < start[row + 1]; at++) batch[offset + index[at]] += value[at];
    batch[offset + system.constantCount] = system.observed[row];

    const address = batch.byteOffset + 8 * offset;
    gains.stateRows.gather(row, address, this.states.byteOffset, width, -1);
    for (let k = 0; k < this.pending; k++) {
      const overlap = rowProduct(system.stateRows, row, pendingGains, k * stateCount);
      addScaled(address, address - 8 * width * (this.pending - k), -overlap, width);
    }
    scale(address, gains.whitening[row], width);
    addScaled(pendingGains.byteOffset + 8 * this.pending * stateCount, gains.vectorOf(row), 1, stateCount);
    this.filled++;
    if (++this.pending === ROWS_PER_UPDATE) this.updateStates();
    if (this.filled === ROWS_PER_PRODUCT) this.flush();
  }

  updateStates(): void {
    const { width, pending } = this;
    const { stateCount } = this.gains;
    const [states, gains, rowBytes] = [this.states.byteOffset, this.pendingGains.byteOffset, 8 * width];
    const innovations = this.batch.byteOffset + rowBytes * (this.filled - pending);
    addProduct(states, rowBytes, gains, 8, 8 * stateCount, innovations, rowBytes, stateCount, width, pending, 1, false);
    clear(gains, pending * stateCount);
    this.pending = 0;
  }

  flush(): void {
    this.updateStates();
    const { width, filled } = this;
    const [batch, rowBytes] = [this.batch.byteOffset, 8 * width];
    addProduct(this.products.byteOffset, rowBytes, batch, 8, rowBytes, batch, rowBytes, width, width, filled, 1, true);
    clear(batch, filled * width);
    this.filled = 0;
  }
}

export function filterForward(gains: Gains): ForwardResult {
  const { system, stateCount, dynamics } = gains;
  const { constantCount: size, times, firstRow, variance } = system;
  const width = Math.ceil((size + 1) / 4) * 4;

  return withKernelMemory(() => {
    const filter = new ColumnFilter(gains, width);
    const { states, products } = filter;
    if (system.initial) copyRows(states, system.initial.columns, stateCount, size + 1);
    let rowsUsed = 0;
    for (let epoch = 0; epoch < times.length; epoch++) {
      if (dynamics.movesAt(epoch)) {
        filter.updateStates();
        dynamics.moveRows(epoch, states, width, false);
      }
      for (let row = firstRow[epoch]; row < firstRow[epoch + 1]; row++) {
        if (variance[row] === Infinity) continue;
        filter.absorb(row);
        rowsUsed++;
      }
    }
    filter.flush();

    const matrix = copyRows(new Float64Array(size * size), products.subarray(0, size * width), size, size);
    return {
      normals: {
        size,
        matrix: mirrorLowerTriangle(matrix, size),
        vector: products.slice(size * width, size * width + size),
        squareSum: products[size * width + size],
      },
      logDeterminant: gains.logDeterminant,
      rowsUsed,
      end: {
        time: times.at(-1) ?? system.initial?.time ?? 0,
        covariance: gains.covariance.slice(),
        columns: copyRows(new Float64Array(stateCount * (size + 1)), states, stateCount, size + 1),
      },
    };
  });
}
