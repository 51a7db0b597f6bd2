// The inversion-free backward pass of de Jong (1991), with the tests for shocks of de Jong and Penzer (1998).
import { multiply } from '../../numerics/matrix.js';
import { copyToKernel, kernel, kernelDoubles, withKernelMemory } from '../../numerics/wasm.js';
import type { Gains } from './gains.js';
import { KernelRows } from './kernel-rows.js';

const { addVectorProduct, clear, dot, scale } = kernel;

/** Constants β and, for exact errors, a p × p root Z of their covariance Z Zᵀ. Without it they count as known. */
export interface ConstantsEstimate {
  values: Float64Array;
  covarianceRoot?: Float64Array;
}

export interface Smoothed {
  /** Per row, y less the smoothed H s + A β. */
  residual: Float64Array;
  /** Per row, the variance of the smoothed H s + A β. A used row's residual has the row's variance less this. */
  fitVariance: Float64Array;
  /**
   * Epochs × states. A jump in a state just before an epoch has the size score / information,
   * and the z-score score / √information.
   */
  jumpScore: Float64Array;
  jumpInformation: Float64Array;
  /**
   * Per state, the squared process noise that the data call for, and its expectation. Sum both over the states of one
   * noise value: multiplying that by their ratio climbs the restricted likelihood (Fellner 1986).
   */
  noiseSeen: Float64Array;
  noiseExpected: Float64Array;
}

const COLUMNS_PER_PASS = 32;

/** Called backward in time with a row's smoothed residuals, or with the matrix B before an epoch; both by address. */
interface ColumnVisitor {
  row(row: number, residuals: number): void;
  epoch(epoch: number, cumulant: Float64Array): void;
}

/** Smooths the columns [A | y] X, with X of (p + 1) × columns. Residuals are written over `innovations`. */
function smoothColumns(
  gains: Gains,
  constantRows: KernelRows,
  weights: Float64Array,
  innovations: Float64Array,
  visitor: ColumnVisitor,
): void {
  const { system, stateCount, dynamics, whitening } = gains;
  const { times, firstRow, variance, initial, constantCount } = system;
  const columns = weights.length / (constantCount + 1);
  const addressOf = (row: number): number => innovations.byteOffset + 8 * row * columns;

  const states = kernelDoubles(stateCount * columns);
  if (initial) states.set(multiply(initial.columns, weights, stateCount, constantCount + 1, columns));
  const weightsAddress = copyToKernel(weights).byteOffset;
  for (let epoch = 0; epoch < times.length; epoch++) {
    dynamics.moveRows(epoch, states, columns, false);
    for (let row = firstRow[epoch]; row < firstRow[epoch + 1]; row++) {
      constantRows.gather(row, addressOf(row), weightsAddress, columns, 1);
      gains.whiten(row, addressOf(row), states.byteOffset, columns);
    }
  }

  const cumulant = kernelDoubles(stateCount * columns);
  for (let epoch = times.length - 1; epoch >= 0; epoch--) {
    for (let row = firstRow[epoch + 1] - 1; row >= firstRow[epoch]; row--) {
      const values = addressOf(row);
      addVectorProduct(values, gains.vectorOf(row), cumulant.byteOffset, stateCount, columns, -1);
      if (variance[row] !== Infinity) {
        gains.stateRows.scatter(row, values, cumulant.byteOffset, columns, whitening[row]);
        scale(values, whitening[row] * variance[row], columns);
      }
      visitor.row(row, values);
    }
    visitor.epoch(epoch, cumulant);
    dynamics.moveRows(epoch, cumulant, columns, true);
  }
}

/** Adds sign · diag X and sign · tr(Q X) of one epoch, where X(i, j) gives the entries of a symmetric matrix. */
function addInformation(gains: Gains, result: Smoothed, epoch: number, entry: (i: number, j: number) => number): void {
  const { noise, crossNoise } = gains.dynamics;
  for (let i = 0, at = epoch * gains.stateCount; i < gains.stateCount; i++, at++) {
    const diagonal = entry(i, i);
    result.jumpInformation[at] += diagonal;
    result.noiseExpected[i] += noise[at] * diagonal;
    if (crossNoise?.[at]) result.noiseExpected[i] += 2 * crossNoise[at] * entry(i, i + 1);
  }
}

function smoothValues(gains: Gains, constantRows: KernelRows, constants: Float64Array, result: Smoothed): void {
  const { noise, crossNoise } = gains.dynamics;
  const residuals = copyToKernel(gains.system.observed);
  smoothColumns(gains, constantRows, Float64Array.of(...constants.map((x) => -x), 1), residuals, {
    row: () => undefined,
    epoch(epoch, cumulant) {
      for (let i = 0, at = epoch * gains.stateCount; i < gains.stateCount; i++, at++) {
        result.jumpScore[at] = cumulant[i];
        result.noiseSeen[i] += noise[at] * cumulant[i] ** 2;
        if (crossNoise?.[at]) result.noiseSeen[i] += 2 * crossNoise[at] * cumulant[i] * cumulant[i + 1];
      }
    },
  });
  result.residual.set(residuals);
}

/** The errors with the constants known: W ← UᵀU + TᵀW T, a row at a time. */
function addStateErrors(gains: Gains, result: Smoothed): void {
  const { system, stateCount: size, dynamics, whitening } = gains;
  const { firstRow, variance } = system;
  const { start, index, value } = system.stateRows;
  const information = kernelDoubles(size * size);
  const product = kernelDoubles(size);
  const entry = (i: number, j: number): number => information[i * size + j];
  for (let epoch = system.times.length - 1; epoch >= 0; epoch--) {
    for (let row = firstRow[epoch + 1] - 1; row >= firstRow[epoch]; row--) {
      clear(product.byteOffset, size);
      addVectorProduct(product.byteOffset, gains.vectorOf(row), information.byteOffset, size, size, 1);
      const quadratic = dot(product.byteOffset, gains.vectorOf(row), size);
      // For a used row, r/f takes the prediction to the filtered value, and the later rows lower its variance.
      const kept = variance[row] === Infinity ? 1 : variance[row] * whitening[row] ** 2;
      result.fitVariance[row] = kept * gains.predictedVariance[row] - (kept / whitening[row]) ** 2 * quadratic;
      if (variance[row] === Infinity) continue;
      const half = ((1 + quadratic) * whitening[row]) / 2;
      for (let at = start[row]; at < start[row + 1]; at++) product[index[at]] -= half * value[at];
      gains.stateRows.scatterBothWays(row, product.byteOffset, information.byteOffset, size, -whitening[row]);
    }
    addInformation(gains, result, epoch, entry);
    dynamics.moveSquare(epoch, information, true);
  }
}

/** What the constants' own errors add, from the columns A Z, a few at a time so that memory stays small. */
function addConstantErrors(gains: Gains, constantRows: KernelRows, root: Float64Array, result: Smoothed): void {
  const size = gains.system.constantCount;
  for (let first = 0; first < size; first += COLUMNS_PER_PASS) {
    const count = Math.min(COLUMNS_PER_PASS, size - first);
    const columns = Math.ceil(count / 8) * 8;
    const weights = new Float64Array((size + 1) * columns);
    for (let i = 0; i < size; i++) weights.set(root.subarray(i * size + first, i * size + first + count), i * columns);
    withKernelMemory(() =>
      smoothColumns(gains, constantRows, weights, kernelDoubles(result.residual.length * columns), {
        row: (row, residuals) => void (result.fitVariance[row] += dot(residuals, residuals, columns)),
        epoch: (epoch, { byteOffset }) =>
          addInformation(
            gains,
            result,
            epoch,
            (i, j) => -dot(byteOffset + 8 * i * columns, byteOffset + 8 * j * columns, columns),
          ),
      }),
    );
  }
}

export function smooth(gains: Gains, constants: ConstantsEstimate, errors: boolean): Smoothed {
  const { observed, times } = gains.system;
  const perEpoch = times.length * gains.stateCount;
  const result: Smoothed = {
    residual: new Float64Array(observed.length),
    fitVariance: new Float64Array(errors ? observed.length : 0),
    jumpScore: new Float64Array(perEpoch),
    jumpInformation: new Float64Array(errors ? perEpoch : 0),
    noiseSeen: new Float64Array(gains.stateCount),
    noiseExpected: new Float64Array(errors ? gains.stateCount : 0),
  };
  withKernelMemory(() => {
    const constantRows = new KernelRows(gains.system.constantRows);
    smoothValues(gains, constantRows, constants.values, result);
    if (!errors) return;
    addStateErrors(gains, result);
    if (constants.covarianceRoot) addConstantErrors(gains, constantRows, constants.covarianceRoot, result);
  });
  return result;
}
