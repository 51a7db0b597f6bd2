import { distance, type Vector3 } from '../../src/vlbi/numerics/vector3.js';
import { estimatesOf } from '../support/synthetic-equations.js';

type Estimated = Parameters<typeof estimatesOf>[0];

/** Prints a figure of docs/validation/combination.md. */
export function figure(name: string, value: number): number {
  process.stdout.write(`${name}: ${value.toPrecision(value > 100 ? 6 : 2)}\n`);
  return value;
}

const distancesBetween = (points: Vector3[]) => points.flatMap((a, i) => points.slice(0, i).map((b) => distance(a, b)));

export function baselinesM(solved: Estimated): number[] {
  const [x, y, z] = [/STAX/, /STAY/, /STAZ/].map((type) => estimatesOf(solved, type));
  return distancesBetween(x.map((_, k) => [x[k], y[k], z[k]]));
}

/** Of the matrix scaled to a unit diagonal, in rising order, by Jacobi rotations. */
export function scaledEigenvalues(matrix: Float64Array, size: number): number[] {
  const root = (i: number) => Math.sqrt(matrix[i * size + i]);
  const a = Array.from({ length: size }, (_, i) =>
    Array.from({ length: size }, (_, j) => matrix[i * size + j] / root(i) / root(j)),
  );
  for (let sweep = 0; sweep < 12; sweep++) {
    for (let p = 0; p < size; p++) {
      for (let q = 0; q < p; q++) {
        const angle = Math.atan((2 * a[p][q]) / (a[p][p] - a[q][q])) / 2 || 0;
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        for (const row of a) [row[p], row[q]] = [cos * row[p] + sin * row[q], cos * row[q] - sin * row[p]];
        [a[p], a[q]] = [a[p].map((x, k) => cos * x + sin * a[q][k]), a[q].map((x, k) => cos * x - sin * a[p][k])];
      }
    }
  }
  return a.map((row, i) => row[i]).sort((x, y) => x - y);
}
