import { copyIntegersToKernel, copyToKernel, kernel } from '../../numerics/wasm.js';
import type { SparseRows } from './sparse-rows.js';

const { gatherRows, scatterColumns, scatterRows } = kernel;

/** Sparse rows in kernel memory. Vectors and matrices are given by their addresses. */
export class KernelRows {
  private readonly start: Int32Array;
  private readonly indices: number;
  private readonly values: number;

  constructor({ start, index, value }: SparseRows) {
    this.start = start;
    this.indices = copyIntegersToKernel(index).byteOffset;
    this.values = copyToKernel(value).byteOffset;
  }

  /** target += factor · hᵀ M */
  gather(row: number, target: number, matrix: number, columns: number, factor: number): void {
    const first = this.start[row];
    const count = this.start[row + 1] - first;
    gatherRows(target, matrix, columns, this.indices + 4 * first, this.values + 8 * first, count, factor);
  }

  /** M += factor · h sourceᵀ */
  scatter(row: number, source: number, matrix: number, columns: number, factor: number): void {
    const first = this.start[row];
    const count = this.start[row + 1] - first;
    scatterRows(source, matrix, columns, this.indices + 4 * first, this.values + 8 * first, count, factor);
  }

  /** M += factor · (h sourceᵀ + source hᵀ) */
  scatterBothWays(row: number, source: number, matrix: number, size: number, factor: number): void {
    const first = this.start[row];
    const count = this.start[row + 1] - first;
    this.scatter(row, source, matrix, size, factor);
    scatterColumns(source, matrix, size, this.indices + 4 * first, this.values + 8 * first, count, factor);
  }
}
