import { describe, expect, it } from '@jest/globals';
import { withNoiseModel } from './apply-noise-model.js';

const zwd = [
  { station: 'HILL', psdCm2PerDay: 3, exponent: -0.5 },
  { station: 'DALE', psdCm2PerDay: 4 },
];

describe('withNoiseModel', () => {
  it('adds the noise by station and leaves the rest alone', () => {
    expect(
      withNoiseModel({ estimator: 'kalman', parameters: { zwd: { psdCm2PerDay: 9 } } }, { zwd, clock: [] }),
    ).toEqual({
      estimator: 'kalman',
      parameters: { zwd: { psdCm2PerDay: 9, byStation: [{ station: 'HILL', psdCm2PerDay: 3 }, zwd[1]] } },
    });
  });

  it("lets a station's own options win, field by field", () => {
    const byStation = [
      { station: 'hill', process: 'gauss-markov' },
      { station: 'DALE', psdCm2PerDay: 8 },
    ];
    const { parameters } = withNoiseModel({ parameters: { zwd: { byStation } } }, { zwd, clock: [] });
    expect(parameters.zwd.byStation).toEqual([{ ...byStation[0], psdCm2PerDay: 3 }, byStation[1]]);
  });
});
