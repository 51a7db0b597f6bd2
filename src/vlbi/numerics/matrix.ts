// Dense matrices are Float64Arrays by rows; the caller knows their shape.
import { copyToKernel, kernel, kernelDoubles, withKernelMemory } from './wasm.js';

export function identity(size: number): Float64Array {
  const result = new Float64Array(size * size);
  for (let i = 0; i < size; i++) result[i * size + i] = 1;
  return result;
}

export function transpose(a: Float64Array, rows: number, columns: number): Float64Array {
  const result = new Float64Array(a.length);
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) result[j * rows + i] = a[i * columns + j];
  return result;
}

export const diagonalOf = (a: Float64Array, size: number): Float64Array =>
  Float64Array.from({ length: size }, (_, i) => a[i * size + i]);

/** The given rows and columns of a matrix that is `width` wide. */
export function submatrix(
  a: Float64Array,
  width: number,
  rows: ArrayLike<number>,
  columns: ArrayLike<number> = rows,
): Float64Array {
  const result = new Float64Array(rows.length * columns.length);
  for (let i = 0, at = 0; i < rows.length; i++) {
    const start = rows[i] * width;
    for (let j = 0; j < columns.length; j++) result[at++] = a[start + columns[j]];
  }
  return result;
}

export function mirrorLowerTriangle(a: Float64Array, size: number): Float64Array {
  for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) a[j * size + i] = a[i * size + j];
  return a;
}

export function innerProduct(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** A x */
export function multiplyVector(a: Float64Array, x: ArrayLike<number>): Float64Array {
  const columns = x.length;
  const result = new Float64Array(columns && a.length / columns);
  for (let i = 0; i < result.length; i++) {
    let sum = 0;
    for (let j = 0; j < columns; j++) sum += a[i * columns + j] * x[j];
    result[i] = sum;
  }
  return result;
}

function product(
  a: Float64Array,
  [aRow, aStep]: [number, number],
  b: Float64Array,
  [rows, depth, columns]: [number, number, number],
  lowerOnly: boolean,
): Float64Array {
  return withKernelMemory(() => {
    const left = copyToKernel(a).byteOffset;
    const right = a === b ? left : copyToKernel(b).byteOffset;
    const result = kernelDoubles(rows * columns);
    const row = 8 * columns;
    kernel.addProduct(
      result.byteOffset,
      row,
      left,
      8 * aRow,
      8 * aStep,
      right,
      row,
      rows,
      columns,
      depth,
      1,
      lowerOnly,
    );
    return result.slice();
  });
}

/** A B, with A of rows × depth and B of depth × columns. */
export const multiply = (
  a: Float64Array,
  b: Float64Array,
  rows: number,
  depth: number,
  columns: number,
): Float64Array => product(a, [depth, 1], b, [rows, depth, columns], false);

/** Aᵀ B, with A of depth × rows and B of depth × columns. */
export const multiplyTransposed = (
  a: Float64Array,
  b: Float64Array,
  rows: number,
  depth: number,
  columns: number,
): Float64Array => product(a, [1, rows], b, [rows, depth, columns], false);

/** Aᵀ A, with A of rows × columns. */
export const gram = (a: Float64Array, rows: number, columns: number): Float64Array =>
  mirrorLowerTriangle(product(a, [1, columns], a, [columns, rows, columns], true), columns);
