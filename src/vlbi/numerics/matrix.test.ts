import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { Cholesky, SingularMatrixError } from './cholesky.js';
import { gram, identity, multiply, multiplyTransposed, transpose } from './matrix.js';

const filled = (count, seed) => Float64Array.from({ length: count }, (_, i) => Math.sin(seed + i * i * 0.37));
const largestDifference = (a, b) => a.reduce((most, x, i) => Math.max(most, Math.abs(x - b[i])), 0);

function plainProduct(a, b, rows, depth, columns) {
  const result = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++)
    for (let k = 0; k < depth; k++)
      for (let j = 0; j < columns; j++) result[i * columns + j] += a[i * depth + k] * b[k * columns + j];
  return result;
}

// Around the edges of the 4 × 4 tiles, the panels of 32 and the runs of 128.
const awkward = fc.constantFrom(0, 1, 2, 3, 4, 5, 7, 9, 31, 32, 33, 65, 127, 131);

it('multiplies as plain loops do', () => {
  fc.assert(
    fc.property(awkward, awkward, awkward, (rows, depth, columns) => {
      const [a, b] = [filled(rows * depth, 1), filled(depth * columns, 2)];
      const expected = plainProduct(a, b, rows, depth, columns);
      expect(largestDifference(expected, multiply(a, b, rows, depth, columns))).toBeLessThan(1e-12);
      const turned = multiplyTransposed(transpose(a, rows, depth), b, rows, depth, columns);
      expect(largestDifference(expected, turned)).toBeLessThan(1e-12);
      const square = plainProduct(transpose(b, depth, columns), b, columns, depth, columns);
      expect(largestDifference(square, gram(b, depth, columns))).toBeLessThan(1e-12);
    }),
    { seed: 1, numRuns: 120 },
  );
});

it('factors, solves and inverts', () => {
  fc.assert(
    fc.property(awkward, awkward, (size, columns) => {
      const matrix = gram(filled((size + 9) * size, 3), size + 9, size).map((x, i) => x + (i % (size + 1) ? 0 : 1));
      const right = filled(size * columns, 4);
      const factor = new Cholesky(matrix, size);
      const rebuilt = plainProduct(factor.lower, transpose(factor.lower, size, size), size, size, size);
      expect(largestDifference(matrix, rebuilt)).toBeLessThan(1e-11);
      const back = plainProduct(matrix, factor.solve(right, columns), size, size, columns);
      expect(largestDifference(right, back)).toBeLessThan(1e-11);
      const one = plainProduct(matrix, factor.inverse(), size, size, size);
      expect(largestDifference(identity(size), one)).toBeLessThan(1e-11);
    }),
    { seed: 2, numRuns: 60 },
  );
});

it('names the row at which a matrix is singular', () => {
  const factor = () => new Cholesky(Float64Array.of(2, 0, 2, 0, 1, 1, 2, 1, 3), 3);
  expect(factor).toThrow(new SingularMatrixError(2));
});

it('gives the logarithm of the determinant', () => {
  expect(new Cholesky(Float64Array.of(4, 1, 1, 3), 2).logDeterminant()).toBeCloseTo(Math.log(11), 14);
});
