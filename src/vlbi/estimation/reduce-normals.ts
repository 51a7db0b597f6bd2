import { Cholesky } from '../numerics/cholesky.js';
import { gram, innerProduct, multiplyTransposed, submatrix } from '../numerics/matrix.js';
import type { ReducedNormals } from './filter/forward.js';

/** The equations of the `kept` parameters, in that order, with the others held at their a priori values. */
export const selectNormals = (normals: ReducedNormals, kept: number[]): ReducedNormals => ({
  size: kept.length,
  matrix: submatrix(normals.matrix, normals.size, kept),
  vector: Float64Array.from(kept, (index) => normals.vector[index]),
  squareSum: normals.squareSum,
});

/** The equations of the `kept` parameters with the `reduced` ones eliminated; any others are held fixed. */
export function reduceNormals(normals: ReducedNormals, kept: number[], reduced: number[]): ReducedNormals {
  const [keep, drop] = [selectNormals(normals, kept), selectNormals(normals, reduced)];
  const factor = new Cholesky(drop.matrix, drop.size, 1e-15);
  const coupling = factor.solveLower(submatrix(normals.matrix, normals.size, reduced, kept), keep.size);
  const whitened = factor.solveLower(drop.vector);
  const lostMatrix = gram(coupling, drop.size, keep.size);
  const lostVector = multiplyTransposed(coupling, whitened, keep.size, drop.size, 1);
  return {
    size: keep.size,
    matrix: keep.matrix.map((entry, i) => entry - lostMatrix[i]),
    vector: keep.vector.map((entry, i) => entry - lostVector[i]),
    squareSum: normals.squareSum - innerProduct(whitened, whitened),
  };
}

export const addNormals = (a: ReducedNormals, b: ReducedNormals): ReducedNormals => ({
  size: a.size,
  matrix: a.matrix.map((entry, i) => entry + b.matrix[i]),
  vector: a.vector.map((entry, i) => entry + b.vector[i]),
  squareSum: a.squareSum + b.squareSum,
});
