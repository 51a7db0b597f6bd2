// Takes out of Calc/Solve's decomposed normal equations what its constraints have left in them.
import type { NormalEquations } from '../data/normal-equations.js';
import type { Condition } from '../estimation/constrained-solution.js';
import { Cholesky, SingularMatrixError } from '../numerics/cholesky.js';
import { diagonalOf, gram, innerProduct, multiplyVector, submatrix } from '../numerics/matrix.js';
import { clearParameters, determinedPart, indicesWhere, normalsOf, solveHolding } from './normals.js';
import { estimatedSources } from './solve-equations.js';

/** Estimates that agree within this part of their errors are the same. */
const SAME_ESTIMATE = 1e-3;
/** What a turn of the sky leaves after Earth orientation has followed it is none if below this part of the whole. */
const NEGLIGIBLE = 1e-4;
/** Of a diagonal element, only rounding errors are left. */
const EMPTIED = 1e-12;

/**
 * Calc/Solve's vector is N x̂, so it lacks the pull of the constraints on single parameters, which would then act twice.
 * The pull is put back only if that is what makes the equations give the file's estimates.
 */
export function restoreVector(equations: NormalEquations, constraints: Condition[]): NormalEquations {
  const corrections = equations.parameters.map(({ estimate = NaN, apriori }) => estimate - apriori);
  const pull = new Float64Array(corrections.length);
  for (const { indices, coefficients, value = 0, sigma } of constraints) {
    if (indices.length > 1 || !sigma) continue;
    pull[indices[0]] += (coefficients[0] * (coefficients[0] * corrections[indices[0]] - value)) / sigma ** 2;
  }
  if (!pull.some(Boolean) || !corrections.every(Number.isFinite)) return equations;
  const { solution } = solveHolding(normalsOf(equations), constraints);
  const misfitOf = (values: Float64Array): number =>
    Math.max(...values.map((value, i) => Math.abs(value - corrections[i]) / (solution.sigma(i) || Infinity)));
  const restored = multiplyVector(solution.covariance, pull).map((change, i) => solution.values[i] + change);
  if (!(misfitOf(restored) < Math.min(SAME_ESTIMATE, misfitOf(solution.values)))) return equations;
  return { ...equations, vector: equations.vector.map((entry, i) => entry + pull[i]) };
}

/** A turn of all sources by a radian about X, Y and Z, as changes of the parameters. */
function sourceTurns(equations: NormalEquations): Float64Array[] {
  const turns = [0, 1, 2].map(() => new Float64Array(equations.parameters.length));
  for (const { raRad, decRad, indices } of estimatedSources(equations)) {
    const [sinRa, cosRa, tanDec] = [Math.sin(raRad), Math.cos(raRad), Math.tan(decRad)];
    [-tanDec * cosRa, -tanDec * sinRa, 1].forEach((change, axis) => (turns[axis][indices[0]] = change));
    [sinRa, -cosRa, 0].forEach((change, axis) => (turns[axis][indices[1]] = change));
  }
  return turns;
}

/**
 * The same turns with UT1 and nutation following, so that no delay changes, and the weight that the delays give to
 * each without that. Undefined if some delay does change, as when nutation or a source was held fixed.
 */
function unobservableTurns(equations: NormalEquations): { turn: Float64Array; weight: number }[] | undefined {
  const { parameters, matrix } = equations;
  const size = parameters.length;
  const followers = indicesWhere(parameters, ({ type }) => type === 'UT' || type.startsWith('NUT_'));
  const { indices, factor } = determinedPart(normalsOf(equations), followers);
  // A constraint on the sources has no part in the other rows, so those show the delays alone.
  const others = indicesWhere(parameters, ({ type }) => !type.startsWith('RS_'));
  const turns = sourceTurns(equations).map((turn) => {
    const coupling = multiplyVector(submatrix(matrix, size, indices, [...parameters.keys()]), turn);
    const following = factor.solve(coupling);
    indices.forEach((index, k) => (turn[index] = -following[k]));
    return { turn, weight: innerProduct(coupling, following) };
  });
  const isUnobservable = ({ turn, weight }: (typeof turns)[number]): boolean => {
    const left = multiplyVector(matrix, turn);
    return weight > 0 && others.every((i) => left[i] ** 2 <= NEGLIGIBLE ** 2 * weight * matrix[i * size + i]);
  };
  return turns.every(isUnobservable) ? turns : undefined;
}

/**
 * Removes a no-net-rotation constraint on the sources from N, whatever its sources and weights, and gives it back as
 * conditions. The delays do not see the turns G, so the constraint is N G (Gᵀ N G)⁻¹ Gᵀ N. Undefined if they do.
 */
export function freeSky(
  equations: NormalEquations,
): { equations: NormalEquations; constraints: Condition[] } | undefined {
  const turns = unobservableTurns(equations);
  if (!turns) return undefined;
  const size = equations.parameters.length;
  const resisted = turns.map(({ turn }) => multiplyVector(equations.matrix, turn));
  const resistance = Float64Array.from(turns.flatMap(({ turn }) => resisted.map((row) => innerProduct(turn, row))));
  if (turns.every(({ weight }, k) => resistance[4 * k] < NEGLIGIBLE ** 2 * weight)) {
    return { equations, constraints: [] };
  }
  let factor: Cholesky;
  try {
    factor = new Cholesky(resistance, 3, NEGLIGIBLE);
  } catch (error) {
    if (error instanceof SingularMatrixError) return undefined;
    throw error;
  }
  const rows = factor.solveLower(Float64Array.from(resisted.flatMap((row) => [...row])), size);
  const values = factor.solveLower(Float64Array.from(turns, ({ turn }) => innerProduct(turn, equations.vector)));
  const rowOf = (k: number): Float64Array => rows.subarray(k * size, (k + 1) * size);
  const freed = {
    ...equations,
    matrix: gram(rows, 3, size).map((entry, at) => equations.matrix[at] - entry),
    vector: equations.vector.map((entry, i) => values.reduce((rest, value, k) => rest - value * rowOf(k)[i], entry)),
    weightedSquareSum: equations.weightedSquareSum - innerProduct(values, values),
  };
  const [before, after] = [equations, freed].map(({ matrix }) => diagonalOf(matrix, size));
  const indices = [...equations.parameters.keys()];
  clearParameters(
    normalsOf(freed),
    indices.filter((i) => after[i] < EMPTIED * before[i]),
  );
  return {
    equations: freed,
    constraints: Array.from(values, (value, k) => ({ indices, coefficients: [...rowOf(k)], value, sigma: 1 })),
  };
}
