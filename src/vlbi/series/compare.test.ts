import { describe, expect, it } from '@jest/globals';
import { compareSeries } from './compare.js';

describe('compareSeries', () => {
  const reference = { mjd: [0, 1, 2, 3, 10, 11], value: [0, 10, 20, 30, 100, 110] };

  it('interpolates the reference and leaves out its gaps and what lies outside it', () => {
    const series = { mjd: [-1, 0, 1.5, 6, 10.25, 12], value: [0, 1, 17, 0, 105.5, 0] };
    expect(compareSeries(series, reference)).toEqual({
      count: 3,
      leftOut: 3,
      bias: 2,
      rms: Math.sqrt(14 / 3),
      standardDeviation: expect.closeTo(1, 12),
      differences: { mjd: [0, 1.5, 10.25], value: [1, 2, 3] },
    });
  });

  it('bridges a gap when told to', () => {
    expect(compareSeries({ mjd: [6], value: [61] }, reference, 7).bias).toBe(1);
  });

  it('matches equal epochs even between gaps, and in a reference of one value', () => {
    expect(compareSeries({ mjd: [3 + 1e-6], value: [32] }, reference, 0).bias).toBe(2);
    expect(compareSeries({ mjd: [3, 4], value: [32, 0] }, { mjd: [3], value: [30] })).toMatchObject({ count: 1 });
  });
});
