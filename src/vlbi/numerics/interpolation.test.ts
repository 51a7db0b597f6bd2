import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { cubicSpline, interpolateLinear, lagrangeWeights, polynomial, weightedSum } from './interpolation.js';

const coefficients = (count) => fc.array(fc.integer({ min: -9, max: 9 }), { minLength: count, maxLength: count });
const fraction = fc.double({ min: 0, max: 1, noNaN: true });

describe('interpolation', () => {
  it('joins points with lines and holds the ends', () => {
    const at = (x) => interpolateLinear([0, 1, 3], [5, 7, 3], x);
    expect([-1, 0.5, 1, 2.5, 9].map(at)).toEqual([5, 6, 7, 4, 3]);
    expect(interpolateLinear([2], [8], 3)).toBe(8);
  });

  it('reproduces a polynomial through Lagrange weights', () => {
    const reproduces = (terms, q) => {
      const values = Float64Array.of(0, 1, 2, 3, 4, 5).map((x) => polynomial(terms, x));
      expect(weightedSum(values, lagrangeWeights(6, 5 * q))).toBeCloseTo(polynomial(terms, 5 * q), 8);
    };
    fc.assert(fc.property(coefficients(6), fraction, reproduces), { seed: 1 });
  });

  it('reproduces a parabola with a spline on uneven knots, and holds its ends', () => {
    const knots = [0, 0.3, 1.1, 1.2, 2.9, 4];
    const reproduces = (terms, q) => {
      const spline = cubicSpline(
        knots,
        knots.map((x) => polynomial(terms, x)),
      );
      expect(spline(4 * q)).toBeCloseTo(polynomial(terms, 4 * q), 10);
      expect(spline(5)).toBeCloseTo(polynomial(terms, 4), 10);
    };
    fc.assert(fc.property(coefficients(3), fraction, reproduces), { seed: 2 });
  });
});
