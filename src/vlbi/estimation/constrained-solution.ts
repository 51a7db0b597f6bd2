import { Cholesky } from '../numerics/cholesky.js';
import { gram, identity, innerProduct, multiplyVector, transpose } from '../numerics/matrix.js';
import type { ReducedNormals } from './filter/forward.js';

/** Σ coefficient · x[index] = value: exactly, or with the given error. */
export interface Condition {
  indices: number[];
  coefficients: number[];
  value?: number;
  sigma?: number;
}

export const holdAtZero = (index: number, sigma?: number): Condition => ({
  indices: [index],
  coefficients: [1],
  sigma,
});

/** Conditions whose part outside the earlier ones is below this fraction repeat them. */
const REPEATED_CONDITION = 1e-7;

function addPseudoObservation(matrix: Float64Array, vector: Float64Array, condition: Condition, weight: number): void {
  const { indices, coefficients, value = 0 } = condition;
  indices.forEach((row, i) => {
    vector[row] += weight * coefficients[i] * value;
    indices.forEach(
      (column, j) => (matrix[row * vector.length + column] += weight * coefficients[i] * coefficients[j]),
    );
  });
}

/** A weight that makes a condition about as strong as the data on its parameters. */
function naturalWeight({ matrix, size }: ReducedNormals, { indices, coefficients }: Condition): number {
  const squares = innerProduct(coefficients, coefficients);
  const information = indices.reduce((sum, index, k) => sum + matrix[index * size + index] * coefficients[k] ** 2, 0);
  return squares > 0 ? (information || squares) / squares ** 2 : 0;
}

/**
 * Solves normal equations, singular or not, under conditions such as a datum.
 * Throws SingularMatrixError, naming a parameter, if the conditions leave something undetermined.
 */
export class ConstrainedSolution {
  readonly values: Float64Array;
  /** vᵀPv of the observations; the conditions do not count. */
  readonly squareSum: number;
  /** How many exact conditions were independent. */
  readonly exactConditions: number;
  private readonly factor: Cholesky;
  /** Orthonormal directions, in the space whitened by the factor, that the exact conditions take away. */
  private readonly fixed: Float64Array[] = [];
  private root?: Float64Array;
  private fullCovariance?: Float64Array;

  constructor(normals: ReducedNormals, conditions: Condition[]) {
    const { size } = normals;
    const matrix = normals.matrix.slice();
    const vector = normals.vector.slice();
    for (const condition of conditions) {
      const weight = condition.sigma ? condition.sigma ** -2 : naturalWeight(normals, condition);
      addPseudoObservation(matrix, vector, condition, weight);
    }
    this.factor = new Cholesky(matrix, size, 1e-15);

    const whitened = this.factor.solveLower(vector);
    const targets: number[] = [];
    for (const condition of conditions) if (!condition.sigma) this.enforce(condition, whitened, targets);
    this.exactConditions = this.fixed.length;
    this.values = this.factor.solveUpper(whitened);
    const quadratic = innerProduct(this.values, multiplyVector(normals.matrix, this.values));
    this.squareSum = normals.squareSum - 2 * innerProduct(this.values, normals.vector) + quadratic;
  }

  /** Z, size × size, with covariance Z Zᵀ. */
  get covarianceRoot(): Float64Array {
    if (this.root) return this.root;
    const { size } = this.factor;
    const projector = identity(size);
    for (const direction of this.fixed) {
      for (let i = 0; i < size; i++)
        for (let j = 0; j < size; j++) projector[i * size + j] -= direction[i] * direction[j];
    }
    return (this.root = this.factor.solveUpper(projector, size));
  }

  get covariance(): Float64Array {
    const { size } = this.factor;
    return (this.fullCovariance ??= gram(transpose(this.covarianceRoot, size, size), size, size));
  }

  sigma(index: number): number {
    const { size } = this.factor;
    const row = this.covarianceRoot.subarray(index * size, (index + 1) * size);
    return Math.sqrt(innerProduct(row, row));
  }

  /** Of N with its conditions. */
  logDeterminant(): number {
    return this.factor.logDeterminant();
  }

  /** Moves the whitened solution onto the condition, at right angles to those enforced before. */
  private enforce(condition: Condition, whitened: Float64Array, targets: number[]): void {
    const row = new Float64Array(whitened.length);
    condition.indices.forEach((index, k) => (row[index] += condition.coefficients[k]));
    const direction = this.factor.solveLower(row);
    const fullLength = Math.sqrt(innerProduct(direction, direction));
    let target = condition.value ?? 0;
    this.fixed.forEach((earlier, k) => {
      const overlap = innerProduct(earlier, direction);
      for (let i = 0; i < direction.length; i++) direction[i] -= overlap * earlier[i];
      target -= overlap * targets[k];
    });
    const length = Math.sqrt(innerProduct(direction, direction));
    if (!(length > REPEATED_CONDITION * fullLength)) return;
    const unit = direction.map((x) => x / length);
    const shift = target / length - innerProduct(unit, whitened);
    for (let i = 0; i < unit.length; i++) whitened[i] += shift * unit[i];
    this.fixed.push(unit);
    targets.push(target / length);
  }
}
