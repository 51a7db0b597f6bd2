// AssemblyScript. Matrices are float64 by rows, without padding.
import { addProduct, addScaled, dot, scale } from './products';

const PANEL = 32;

/**
 * Overwrites the upper triangle of A with U, where UᵀU = A, a panel of rows at a time.
 * Returns -1, or the first row whose pivot is not above `tolerance` times its entry in `diagonal`.
 */
export function cholesky(a: usize, size: i32, diagonal: usize, tolerance: f64): i32 {
  const row: usize = 8 * size;
  for (let first = 0; first < size; first += PANEL) {
    const end = min(first + PANEL, size);
    const above = a + 8 * first;
    addProduct(above + first * row, row, above, 8, row, above, row, end - first, size - first, first, -1, false);
    for (let i = first; i < end; i++) {
      const pivot = a + i * row + 8 * i;
      if (!(load<f64>(pivot) > tolerance * load<f64>(diagonal + 8 * i))) return i;
      scale(pivot, 1 / sqrt(load<f64>(pivot)), size - i);
      for (let j = i + 1; j < end; j++) {
        const entry = pivot + 8 * (j - i);
        addScaled(a + j * row + 8 * j, entry, -load<f64>(entry), size - j);
      }
    }
  }
  return -1;
}

/** Overwrites B with L⁻¹ B. */
export function solveLower(l: usize, size: i32, b: usize, columns: i32): void {
  const lRow: usize = 8 * size;
  const bRow: usize = 8 * columns;
  if (columns === 1) {
    for (let i = 0; i < size; i++) {
      store<f64>(b + 8 * i, (load<f64>(b + 8 * i) - dot(l + i * lRow, b, i)) / load<f64>(l + i * lRow + 8 * i));
    }
    return;
  }
  for (let first = 0; first < size; first += PANEL) {
    const end = min(first + PANEL, size);
    addProduct(b + first * bRow, bRow, l + first * lRow, lRow, 8, b, bRow, end - first, columns, first, -1, false);
    for (let i = first; i < end; i++) {
      for (let k = first; k < i; k++) addScaled(b + i * bRow, b + k * bRow, -load<f64>(l + i * lRow + 8 * k), columns);
      scale(b + i * bRow, 1 / load<f64>(l + i * lRow + 8 * i), columns);
    }
  }
}

/** Overwrites B with L⁻ᵀ B. */
export function solveLowerTransposed(l: usize, size: i32, b: usize, columns: i32): void {
  const lRow: usize = 8 * size;
  const bRow: usize = 8 * columns;
  for (let end = size; end > 0; end -= PANEL) {
    const first = max(end - PANEL, 0);
    const below = l + end * lRow + 8 * first;
    addProduct(
      b + first * bRow,
      bRow,
      below,
      8,
      lRow,
      b + end * bRow,
      bRow,
      end - first,
      columns,
      size - end,
      -1,
      false,
    );
    for (let i = end - 1; i >= first; i--) {
      for (let k = i + 1; k < end; k++)
        addScaled(b + i * bRow, b + k * bRow, -load<f64>(l + k * lRow + 8 * i), columns);
      scale(b + i * bRow, 1 / load<f64>(l + i * lRow + 8 * i), columns);
    }
  }
}
