import { diagonalOf, gram, identity } from './matrix.js';
import { copyToKernel, kernel, withKernelMemory } from './wasm.js';

export class SingularMatrixError extends Error {
  override readonly name = 'SingularMatrixError';

  /** `index` is the first row that depends on those before it. */
  constructor(readonly index: number) {
    super(`The matrix is not positive definite at row ${index}`);
  }
}

/** The factor L of a symmetric positive definite matrix A = L Lᵀ. */
export class Cholesky {
  /** By rows, zero above the diagonal. */
  readonly lower: Float64Array;

  /** A pivot below `tolerance` times its diagonal entry counts as singular. */
  constructor(
    matrix: Float64Array,
    readonly size: number,
    tolerance = 1e-13,
  ) {
    this.lower = withKernelMemory(() => {
      const upper = copyToKernel(matrix);
      const diagonal = copyToKernel(diagonalOf(matrix, size).map(Math.abs));
      const failedRow = kernel.cholesky(upper.byteOffset, size, diagonal.byteOffset, tolerance);
      if (failedRow >= 0) throw new SingularMatrixError(failedRow);
      const lower = new Float64Array(size * size);
      for (let i = 0; i < size; i++) for (let j = i; j < size; j++) lower[j * size + i] = upper[i * size + j];
      return lower;
    });
  }

  /** A⁻¹ B, with B of size × columns. */
  solve(right: Float64Array, columns = 1): Float64Array {
    return this.substitute(right, columns, [kernel.solveLower, kernel.solveLowerTransposed]);
  }

  /** L⁻¹ B */
  solveLower(right: Float64Array, columns = 1): Float64Array {
    return this.substitute(right, columns, [kernel.solveLower]);
  }

  /** L⁻ᵀ B */
  solveUpper(right: Float64Array, columns = 1): Float64Array {
    return this.substitute(right, columns, [kernel.solveLowerTransposed]);
  }

  inverse(): Float64Array {
    return gram(this.solveLower(identity(this.size), this.size), this.size, this.size);
  }

  logDeterminant(): number {
    return diagonalOf(this.lower, this.size).reduce((sum, pivot) => sum + 2 * Math.log(pivot), 0);
  }

  private substitute(right: Float64Array, columns: number, steps: (typeof kernel.solveLower)[]): Float64Array {
    return withKernelMemory(() => {
      const lower = copyToKernel(this.lower).byteOffset;
      const result = copyToKernel(right);
      for (const step of steps) step(lower, this.size, result.byteOffset, columns);
      return result.slice();
    });
  }
}
