import { describe, expect, it } from '@jest/globals';
import { type Axis, type Layer, TIME_AXIS } from './layer.js';
import { fittingYRange, isUsable, portion, wholeXRange } from './ranges.js';

const linear: Axis = { label: 'Up', unit: 'mm' };
const log: Axis = { ...linear, scale: 'log' };
const layer = (x: number[], y: number[], rest = {}): Layer => ({
  label: '',
  colour: '',
  mark: 'points',
  x,
  y,
  ...rest,
});

describe('the ranges of a plot', () => {
  it('fit the values in view with their errors, and not the pinned ones', () => {
    const layers = [
      layer([1, 2, 3, 9], [10, NaN, 20, 500], { sigma: [2, 2, 2, 2] }),
      layer([2], [1e6], { pinned: true }),
    ];
    const [min, max] = fittingYRange(layers, [0, 5], linear);
    expect(min).toBeCloseTo(8 - 0.07 * 14);
    expect(max).toBeCloseTo(22 + 0.07 * 14);
  });

  it.each([linear, log, TIME_AXIS])('have room for a single value and for none, on %j', (axis) => {
    for (const values of [[], [NaN], [1.5e9]])
      expect(isUsable(wholeXRange([layer(values, values)], axis), axis)).toBe(true);
  });

  it('zoom a logarithmic axis by ratios', () => {
    expect(portion([1, 10_000], 0.25, 0.75, log)).toEqual([10, 1000]);
  });
});
