import { InputError, type Warning } from '../data/diagnostics.js';
import type { NormalEquations, NormalParameter } from '../data/normal-equations.js';
import { type Condition, ConstrainedSolution, holdAtZero } from '../estimation/constrained-solution.js';
import type { ReducedNormals } from '../estimation/filter/forward.js';
import { Cholesky, SingularMatrixError } from '../numerics/cholesky.js';
import { innerProduct, multiplyVector, submatrix } from '../numerics/matrix.js';

/** Everything but the numbers of N and b: enough to plan a stack, and far cheaper to load. */
export type EquationsOutline = Omit<NormalEquations, 'matrix' | 'vector' | 'loadingVector'>;

/** Other centres' matrices carry rounding errors of up to 2e-8 of their diagonal. */
const UNDETERMINED_PIVOT = 1e-7;
const INDEFINITE_BEYOND = 1e-3;
/** A variance this many times what the parameter has on its own comes from rounding errors alone. */
const UNDETERMINED_INFLATION = 1e11;

export const normalsOf = ({ parameters, matrix, vector, weightedSquareSum }: NormalEquations): ReducedNormals => ({
  size: parameters.length,
  matrix,
  vector,
  squareSum: weightedSquareSum,
});

export const indicesWhere = <Item>(items: readonly Item[], test: (item: Item, index: number) => boolean): number[] =>
  items.flatMap((item, index) => (test(item, index) ? index : []));

export const describeParameter = ({ type, owner }: Pick<NormalParameter, 'type' | 'owner'>): string =>
  `${type} ${owner}`.trim();

export function loadingWarnings(applied: number, total: number): Warning[] {
  const message = `Non-tidal loading is applied in ${applied} of ${total} systems. They are taken as they are.`;
  return applied > 0 && applied < total ? [{ code: 'loading-mixed', message }] : [];
}

/** The same equations about a priori values that are larger by `shift`. The matrix is shared. */
export function shiftNormals(normals: ReducedNormals, shift: ArrayLike<number>): ReducedNormals {
  const moved = multiplyVector(normals.matrix, shift);
  return {
    ...normals,
    vector: normals.vector.map((entry, i) => entry - moved[i]),
    squareSum: normals.squareSum - 2 * innerProduct(shift, normals.vector) + innerProduct(shift, moved),
  };
}

/**
 * Those of the parameters that the data determine once all others are known, with the factor of their block.
 * Holding the rest while these are eliminated amounts to a generalised inverse, and any gives the same result.
 */
export function determinedPart(normals: ReducedNormals, indices: number[]): { indices: number[]; factor: Cholesky } {
  const kept = indices.filter((index) => normals.matrix[index * normals.size + index] > 0);
  for (;;) {
    try {
      const factor = new Cholesky(submatrix(normals.matrix, normals.size, kept), kept.length, UNDETERMINED_PIVOT);
      return { indices: kept, factor };
    } catch (error) {
      if (!(error instanceof SingularMatrixError)) throw error;
      kept.splice(error.index, 1);
    }
  }
}

/** Takes all that the equations say about some parameters out of them, in place. */
export function clearParameters({ matrix, vector, size }: ReducedNormals, indices: number[]): void {
  for (const index of indices) {
    vector[index] = 0;
    for (let k = 0; k < size; k++) matrix[index * size + k] = matrix[k * size + index] = 0;
  }
}

/** The first row at which the matrix shows that no observations can have made it. */
export function firstIndefiniteRow({ matrix, size }: ReducedNormals): number | undefined {
  const lifted = matrix.slice();
  for (let i = 0; i < size; i++) lifted[i * size + i] = (1 + INDEFINITE_BEYOND) * matrix[i * size + i] || 1;
  try {
    new Cholesky(lifted, size);
    return undefined;
  } catch (error) {
    if (error instanceof SingularMatrixError) return error.index;
    throw error;
  }
}

function mostInflated({ matrix, size }: ReducedNormals, solution: ConstrainedSolution): number | undefined {
  const inflations = Array.from({ length: size }, (_, i) => solution.sigma(i) ** 2 * matrix[i * size + i]);
  const worst = Math.max(...inflations);
  // Earth orientation comes last, and is better held than a station or a source that moves with it.
  return worst > UNDETERMINED_INFLATION ? inflations.findLastIndex((inflation) => inflation > worst / 100) : undefined;
}

/** Solves under the conditions, and holds at its a priori value whatever they and the data leave open. */
export function solveHolding(
  normals: ReducedNormals,
  conditions: Condition[],
): { solution: ConstrainedSolution; held: number[] } {
  const { matrix, size } = normals;
  const held = Array.from({ length: size }, (_, i) => i).filter((i) => !(matrix[i * size + i] > 0));
  for (;;) {
    let open: number | undefined;
    try {
      const rest = held.length > 0 ? { ...normals, matrix: matrix.slice(), vector: normals.vector.slice() } : normals;
      clearParameters(rest, held);
      const solution = new ConstrainedSolution(rest, [...conditions, ...held.map((index) => holdAtZero(index))]);
      open = mostInflated(normals, solution);
      if (open === undefined || held.includes(open)) return { solution, held };
    } catch (error) {
      if (!(error instanceof SingularMatrixError)) throw error;
      if (held.includes(error.index)) throw new InputError('unsolvable', 'The normal equations cannot be solved.');
      open = error.index;
    }
    held.push(open);
  }
}
