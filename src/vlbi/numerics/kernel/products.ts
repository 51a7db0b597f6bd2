// AssemblyScript. Matrices are float64 by rows; addresses and strides are in bytes.

export function dot(a: usize, b: usize, count: i32): f64 {
  let even = f64x2.splat(0);
  let odd = f64x2.splat(0);
  for (; count >= 4; count -= 4, a += 32, b += 32) {
    even = f64x2.add(even, f64x2.mul(v128.load(a), v128.load(b)));
    odd = f64x2.add(odd, f64x2.mul(v128.load(a, 16), v128.load(b, 16)));
  }
  even = f64x2.add(even, odd);
  let sum = f64x2.extract_lane(even, 0) + f64x2.extract_lane(even, 1);
  for (; count > 0; count--, a += 8, b += 8) sum += load<f64>(a) * load<f64>(b);
  return sum;
}

/** target += factor · source */
export function addScaled(target: usize, source: usize, factor: f64, count: i32): void {
  const factors = f64x2.splat(factor);
  for (; count >= 4; count -= 4, target += 32, source += 32) {
    v128.store(target, f64x2.add(v128.load(target), f64x2.mul(factors, v128.load(source))));
    v128.store(target, f64x2.add(v128.load(target, 16), f64x2.mul(factors, v128.load(source, 16))), 16);
  }
  for (; count > 0; count--, target += 8, source += 8)
    store<f64>(target, load<f64>(target) + factor * load<f64>(source));
}

export function scale(target: usize, factor: f64, count: i32): void {
  const factors = f64x2.splat(factor);
  for (; count >= 2; count -= 2, target += 16) v128.store(target, f64x2.mul(factors, v128.load(target)));
  if (count > 0) store<f64>(target, factor * load<f64>(target));
}

export function clear(target: usize, count: i32): void {
  for (; count >= 2; count -= 2, target += 16) v128.store(target, f64x2.splat(0));
  if (count > 0) store<f64>(target, 0);
}

function addFour(c: usize, factors: v128, left: v128, right: v128): void {
  v128.store(c, f64x2.add(v128.load(c), f64x2.mul(factors, left)));
  v128.store(c, f64x2.add(v128.load(c, 16), f64x2.mul(factors, right)), 16);
}

/** A 4 × 4 tile of the product, held in eight registers while the sum runs. */
function addTile(
  c: usize,
  cRow: usize,
  a: usize,
  aRow: usize,
  aStep: usize,
  b: usize,
  bRow: usize,
  depth: i32,
  factor: f64,
): void {
  let l0 = f64x2.splat(0);
  let l1 = l0,
    l2 = l0,
    l3 = l0,
    r0 = l0,
    r1 = l0,
    r2 = l0,
    r3 = l0;
  const aRow2 = 2 * aRow;
  const aRow3 = 3 * aRow;
  for (; depth > 0; depth--, a += aStep, b += bRow) {
    const left = v128.load(b);
    const right = v128.load(b, 16);
    let x = v128.load64_splat(a);
    l0 = f64x2.add(l0, f64x2.mul(x, left));
    r0 = f64x2.add(r0, f64x2.mul(x, right));
    x = v128.load64_splat(a + aRow);
    l1 = f64x2.add(l1, f64x2.mul(x, left));
    r1 = f64x2.add(r1, f64x2.mul(x, right));
    x = v128.load64_splat(a + aRow2);
    l2 = f64x2.add(l2, f64x2.mul(x, left));
    r2 = f64x2.add(r2, f64x2.mul(x, right));
    x = v128.load64_splat(a + aRow3);
    l3 = f64x2.add(l3, f64x2.mul(x, left));
    r3 = f64x2.add(r3, f64x2.mul(x, right));
  }
  const factors = f64x2.splat(factor);
  addFour(c, factors, l0, r0);
  addFour(c + cRow, factors, l1, r1);
  addFour(c + 2 * cRow, factors, l2, r2);
  addFour(c + 3 * cRow, factors, l3, r3);
}

/** The sum is cut into runs of this length, so that a strip of B stays in the first-level cache. */
const DEPTH_BLOCK = 128;

/**
 * C += factor · A B, where A(i, k) lies at a + i · aRow + k · aStep, so that A may be read transposed.
 * With lowerOnly, tiles wholly above the diagonal are skipped.
 */
export function addProduct(
  c: usize,
  cRow: usize,
  a: usize,
  aRow: usize,
  aStep: usize,
  b: usize,
  bRow: usize,
  rows: i32,
  columns: i32,
  depth: i32,
  factor: f64,
  lowerOnly: bool,
): void {
  const tiledRows = rows & ~3;
  const tiledColumns = columns & ~3;
  for (; depth > 0; depth -= DEPTH_BLOCK, a += DEPTH_BLOCK * aStep, b += DEPTH_BLOCK * bRow) {
    const run = min(depth, DEPTH_BLOCK);
    for (let j = 0; j < tiledColumns; j += 4) {
      for (let i = lowerOnly ? j : 0; i < tiledRows; i += 4) {
        addTile(c + i * cRow + 8 * j, cRow, a + i * aRow, aRow, aStep, b + 8 * j, bRow, run, factor);
      }
    }
    for (let i = lowerOnly ? min(tiledColumns, tiledRows) : 0; i < rows; i++) {
      const from = i < tiledRows ? tiledColumns : 0;
      for (let k = 0; k < run && from < columns; k++) {
        const weight = factor * load<f64>(a + i * aRow + k * aStep);
        addScaled(c + i * cRow + 8 * from, b + k * bRow + 8 * from, weight, columns - from);
      }
    }
  }
}
