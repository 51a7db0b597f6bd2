// AssemblyScript. The products of one observation with a matrix, which is float64 by rows without padding.
import { addScaled, dot } from './products';

/** target += factor · hᵀ M, with h sparse: `count` int32 indices and their values. */
export function gatherRows(
  target: usize,
  matrix: usize,
  columns: i32,
  indices: usize,
  values: usize,
  count: i32,
  factor: f64,
): void {
  for (; count > 0; count--, indices += 4, values += 8) {
    addScaled(target, matrix + 8 * <usize>load<i32>(indices) * columns, factor * load<f64>(values), columns);
  }
}

/** M += factor · h sourceᵀ, with h sparse. */
export function scatterRows(
  source: usize,
  matrix: usize,
  columns: i32,
  indices: usize,
  values: usize,
  count: i32,
  factor: f64,
): void {
  for (; count > 0; count--, indices += 4, values += 8) {
    addScaled(matrix + 8 * <usize>load<i32>(indices) * columns, source, factor * load<f64>(values), columns);
  }
}

/** M += factor · source hᵀ, with h sparse and M square. */
export function scatterColumns(
  source: usize,
  matrix: usize,
  size: i32,
  indices: usize,
  values: usize,
  count: i32,
  factor: f64,
): void {
  for (; count > 0; count--, indices += 4, values += 8) {
    const weight = factor * load<f64>(values);
    let entry = matrix + 8 * load<i32>(indices);
    for (let i = 0; i < size; i++, entry += 8 * size) {
      store<f64>(entry, load<f64>(entry) + weight * load<f64>(source + 8 * i));
    }
  }
}

function addToPair(at: usize, factors: v128, pair: v128): void {
  v128.store(at, f64x2.add(v128.load(at), f64x2.mul(factors, pair)));
}

/** M += factor · left rightᵀ. Eight entries of `right` stay in registers while they run down the rows. */
export function addOuter(matrix: usize, left: usize, right: usize, rows: i32, columns: i32, factor: f64): void {
  if (columns === 1) {
    addScaled(matrix, left, factor * load<f64>(right), rows);
    return;
  }
  const row: usize = 8 * columns;
  const factors = f64x2.splat(factor);
  let j = 0;
  for (; j + 8 <= columns; j += 8) {
    const a = f64x2.mul(factors, v128.load(right + 8 * j));
    const b = f64x2.mul(factors, v128.load(right + 8 * j, 16));
    const c = f64x2.mul(factors, v128.load(right + 8 * j, 32));
    const d = f64x2.mul(factors, v128.load(right + 8 * j, 48));
    for (let i = 0, at = matrix + 8 * j; i < rows; i++, at += row) {
      const x = v128.load64_splat(left + 8 * i);
      addToPair(at, x, a);
      addToPair(at + 16, x, b);
      addToPair(at + 32, x, c);
      addToPair(at + 48, x, d);
    }
  }
  for (let i = 0; i < rows && j < columns; i++) {
    addScaled(matrix + i * row + 8 * j, right + 8 * j, factor * load<f64>(left + 8 * i), columns - j);
  }
}

/** target += factor · vectorᵀ M. Eight sums stay in registers while they run down the rows. */
export function addVectorProduct(
  target: usize,
  vector: usize,
  matrix: usize,
  rows: i32,
  columns: i32,
  factor: f64,
): void {
  if (columns === 1) {
    store<f64>(target, load<f64>(target) + factor * dot(vector, matrix, rows));
    return;
  }
  const row: usize = 8 * columns;
  const factors = f64x2.splat(factor);
  let j = 0;
  for (; j + 8 <= columns; j += 8) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let i = 0, at = matrix + 8 * j; i < rows; i++, at += row) {
      const x = v128.load64_splat(vector + 8 * i);
      a = f64x2.add(a, f64x2.mul(x, v128.load(at)));
      b = f64x2.add(b, f64x2.mul(x, v128.load(at, 16)));
      c = f64x2.add(c, f64x2.mul(x, v128.load(at, 32)));
      d = f64x2.add(d, f64x2.mul(x, v128.load(at, 48)));
    }
    addToPair(target + 8 * j, factors, a);
    addToPair(target + 8 * j + 16, factors, b);
    addToPair(target + 8 * j + 32, factors, c);
    addToPair(target + 8 * j + 48, factors, d);
  }
  for (; j < columns; j++) {
    let sum: f64 = 0;
    for (let i = 0, at = matrix + 8 * j; i < rows; i++, at += row) sum += load<f64>(vector + 8 * i) * load<f64>(at);
    store<f64>(target + 8 * j, load<f64>(target + 8 * j) + factor * sum);
  }
}
