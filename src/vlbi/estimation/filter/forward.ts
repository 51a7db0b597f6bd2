import { mirrorLowerTriangle } from '../../numerics/matrix.js';
import { kernel, kernelDoubles, withKernelMemory } from '../../numerics/wasm.js';
import type { Gains } from './gains.js';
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

const ROWS_PER_PRODUCT = 128;

/** Copies the first `columns` entries of each row between matrices of different widths. */
function copyRows(target: Float64Array, source: Float64Array, rows: number, columns: number): Float64Array {
  const [to, from] = [target.length / rows, source.length / rows];
  for (let i = 0; i < rows; i++) target.set(source.subarray(i * from, i * from + columns), i * to);
  return target;
}

/** Filters all columns of [A | y] at once and sums their whitened innovations' products, EᵀE. */
export function filterForward(gains: Gains): ForwardResult {
  const { system, stateCount, dynamics } = gains;
  const { constantCount: size, times, firstRow, observed, variance } = system;
  const { start, index, value } = system.constantRows;
  const width = size === 0 ? 1 : Math.ceil((size + 1) / 8) * 8;

  return withKernelMemory(() => {
    const states = kernelDoubles(stateCount * width);
    if (system.initial) copyRows(states, system.initial.columns, stateCount, size + 1);
    const products = kernelDoubles(width * width);
    const batch = kernelDoubles(ROWS_PER_PRODUCT * width);
    const [rowBytes, address] = [8 * width, batch.byteOffset];
    let rowsUsed = 0;
    const flush = (rows: number): void => {
      kernel.addProduct(
        products.byteOffset,
        rowBytes,
        address,
        8,
        rowBytes,
        address,
        rowBytes,
        width,
        width,
        rows,
        1,
        true,
      );
      kernel.clear(address, rows * width);
    };

    for (let epoch = 0; epoch < times.length; epoch++) {
      dynamics.moveRows(epoch, states, width, false);
      for (let row = firstRow[epoch]; row < firstRow[epoch + 1]; row++) {
        if (variance[row] === Infinity) continue;
        const offset = (rowsUsed % ROWS_PER_PRODUCT) * width;
        for (let at = start[row]; at < start[row + 1]; at++) batch[offset + index[at]] += value[at];
        batch[offset + size] = observed[row];
        gains.whiten(row, address + 8 * offset, states.byteOffset, width);
        if (++rowsUsed % ROWS_PER_PRODUCT === 0) flush(ROWS_PER_PRODUCT);
      }
    }
    flush(rowsUsed % ROWS_PER_PRODUCT);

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
