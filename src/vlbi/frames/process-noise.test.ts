import { describe, expect, it } from '@jest/globals';
import { annualUp, FIRST_MJD, randomWalkMotion } from '../../../test/frames/synthetic.js';
import { RandomStream } from '../simulation/random.js';
import { noiseFromLoading } from './loading-noise.js';
import { meanNoiseFactor } from './process-noise.js';

describe('noise after an earthquake', () => {
  const factor = (shape, from, to) =>
    meanNoiseFactor([{ mjd: 0, startFactor: 9 }], { shape, durationYears: 1 }, from, to);

  it.each([
    ['linear', 5],
    ['quadratic', 3],
    ['exponential', 3],
  ])('falls from the start factor to 1 in the %s shape', (shape, halfway) => {
    const at = (day) => factor(shape, day, day + 1e-4);
    expect([at(-1), at(0), at(365.25 / 2), at(366)]).toEqual([1, 9, halfway, 1].map((one) => expect.closeTo(one, 4)));
  });

  it('is averaged over a step that reaches beyond both ends', () => {
    expect(factor('linear', -365.25, 3 * 365.25)).toBeCloseTo(2, 12);
  });
});

describe('noise from loading series', () => {
  function series(stepDays, count, motion) {
    const mjd = Float64Array.from({ length: count }, (_, i) => FIRST_MJD + i * stepDays);
    const [upM, eastM, northM] = [0, 1, 2].map((axis) => mjd.map((at) => motion(at)[axis]));
    return { mjd, upM, eastM, northM };
  }
  const walk = (noise, seed) => randomWalkMotion(noise, new RandomStream(seed));

  it('recovers the random walk of the sum', () => {
    const noise = noiseFromLoading([series(0.5, 8000, walk([4, 2, 1], 1)), series(1, 4000, walk([2, 0, 0], 2))]);
    noise.forEach((value, axis) => expect(Math.abs(value / [6, 2, 1][axis] - 1)).toBeLessThan(0.1));
  });

  it('takes the step of a monthly series, and is blind to the annual signal', () => {
    const irregular = walk([0.1, 0.1, 0.1], 3);
    const motion = (mjd) => [irregular(mjd)[0] + annualUp(0.05)(mjd)[0], 0, 0];
    expect(Math.abs(noiseFromLoading([series(30.4, 900, motion)])[0] / 0.1 - 1)).toBeLessThan(0.15);
  });

  it('gives nothing for a few rows', () => {
    expect(noiseFromLoading([series(1, 5, annualUp(1))])).toBeUndefined();
  });
});
