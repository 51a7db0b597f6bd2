import { describe, expect, it } from '@jest/globals';
import { noiseSeries, unevenEpochs } from '../../../test/archive/noise.js';
import { allanVariance, fitPowerLaw, impliedNoise } from './allan.js';

const EPOCHS = {
  even: Array.from({ length: 10_000 }, (_, i) => 58_000 + i / 288),
  uneven: unevenEpochs(10_000, 1 / 288, 7),
};

describe.each(Object.entries(EPOCHS))('Allan analysis of an %s series', (_, mjd) => {
  it.each([
    ['white', 4, -1],
    ['random-walk', 1900, -0.5],
    ['integrated-random-walk', 0.03, 0.5],
  ])('recovers %s noise', (process, noise, exponent) => {
    const points = allanVariance(noiseSeries(process, noise, mjd, 11));
    const law = fitPowerLaw(points);
    expect(law.nearestProcess).toBe(process);
    expect(Math.abs(law.exponent - exponent)).toBeLessThan(0.03);
    expect(Math.abs(impliedNoise(points, process) / noise - 1)).toBeLessThan(0.05);
  });
});

describe('allanVariance', () => {
  it('gives the second-difference formula on an even series', () => {
    // Second differences: −3, 5, −6, 3; two days have too few triples.
    const series = { mjd: [0, 1, 2, 3, 4, 5], value: [0, 2, 1, 5, 3, 4] };
    const points = allanVariance(series, { minTauDays: 1, maxTauDays: 2 });
    expect(points).toMatchObject([{ tauDays: 1, variance: 79 / 8, triples: 4 }]);
  });

  it('is blind to an offset and a rate, however uneven the steps', () => {
    const mjd = unevenEpochs(200, 1, 3);
    const points = allanVariance({ mjd, value: mjd.map((epoch) => 7 + 3 * (epoch - 58_000)) });
    expect(points.length).toBeGreaterThan(5);
    for (const { variance } of points) expect(variance).toBeLessThan(1e-20);
  });

  it('is blind to a drift only when told to remove it', () => {
    const mjd = unevenEpochs(200, 1, 3);
    const drifting = { mjd, value: mjd.map((epoch) => 7 + (epoch - 57_990) ** 2) };
    expect(allanVariance(drifting)[0].variance).toBeGreaterThan(0.1);
    expect(allanVariance(drifting, { removeDrift: true })[0].variance).toBeLessThan(1e-12);
  });

  it('does not see a jump between segments', () => {
    const { mjd, value } = noiseSeries('random-walk', 5, EPOCHS.even.slice(0, 2000), 2);
    const segments = (jump) => [
      { mjd: mjd.slice(0, 1000), value: value.slice(0, 1000) },
      { mjd: mjd.slice(1000), value: value.slice(1000).map((x) => x + jump) },
    ];
    const noise = (jump) => impliedNoise(allanVariance(segments(jump)), 'random-walk');
    expect(noise(1000)).toBeCloseTo(noise(0), 6);
  });

  it.each([[[]], [[1]], [[1, 1, 1, 1]], [[1, 2, 3]]])('has no points and no fit for the epochs %j', (mjd) => {
    const points = allanVariance({ mjd, value: mjd });
    expect(points).toEqual([]);
    expect(fitPowerLaw(points)).toBeUndefined();
  });
});
