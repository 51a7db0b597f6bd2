import { describe, expect, it } from '@jest/globals';
import { baselineRepeatability, positionRepeatability, repeatability } from './repeatability.js';

// Symmetric about the middle and of zero sum, so that no straight line takes any of it.
const PATTERN = [1, -1, -1, 1];

describe('repeatability', () => {
  it('is the scatter about a straight line', () => {
    const mjd = [0, 1, 2, 3].map((years) => 58_000 + 365.25 * years);
    const result = repeatability({ mjd, value: PATTERN.map((sign, i) => 10 + 2 * i + 0.5 * sign) });
    expect(result).toEqual({ count: 4, mean: 13, ratePerYear: expect.closeTo(2, 9), wrms: expect.closeTo(0.5, 9) });
  });

  it('gives a value with a large sigma next to no say', () => {
    const series = { mjd: [0, 1, 2, 3, 4], value: [...PATTERN, 100], sigma: [1, 1, 1, 1, 1e6] };
    expect(repeatability(series).wrms).toBeCloseTo(1, 6);
  });
});

describe('baselineRepeatability', () => {
  const samples = (station2, lengthM, scatterMm, sigmaLengthM = 0.003) =>
    PATTERN.map((sign, mjd) => ({
      station1: 'A',
      station2,
      mjd,
      lengthM: lengthM + (sign * scatterMm) / 1000,
      sigmaLengthM,
    }));

  it('fits a + b·length² and gives its value at 10,000 km', () => {
    const { baselines, fit } = baselineRepeatability(
      [...samples('D', 12e6, 10.64), ...samples('B', 1e6, 2.06), ...samples('C', 5e6, 3.5)],
      4,
    );
    expect(baselines.map(({ station2 }) => station2)).toEqual(['B', 'C', 'D']);
    expect(fit.constantMm).toBeCloseTo(2, 4);
    expect(fit.at10000KmMm).toBeCloseTo(8, 4);
  });

  it('leaves out fixed lengths and baselines seen too seldom', () => {
    const result = baselineRepeatability([...samples('B', 1e6, 0, 0), ...samples('C', 5e6, 3).slice(1)], 4);
    expect(result).toEqual({ baselines: [] });
  });
});

describe('positionRepeatability', () => {
  it('tells up, east and north apart', () => {
    // On the equator at longitude 0, these are X, Y and Z.
    const samples = PATTERN.map((sign, year) => ({
      station: 'A',
      mjd: 365.25 * year,
      ...{ xM: 6378137 + 0.009 * sign, yM: 0.002 * sign + 0.02 * year, zM: 0.003 * sign },
      ...{ sigmaUpMm: 5, sigmaEastMm: 2, sigmaNorthMm: 2 },
    }));
    const [{ wrmsUpMm, wrmsEastMm, wrmsNorthMm, rateEastMmPerYear }] = positionRepeatability(samples, 4).stations;
    expect([wrmsUpMm, wrmsEastMm, wrmsNorthMm, rateEastMmPerYear]).toEqual(
      [9, 2, 3, 20].map((x) => expect.closeTo(x, 4)),
    );
  });
});
