import { describe, expect, it } from '@jest/globals';
import { gaussians, unevenEpochs } from '../../../test/archive/noise.js';
import { lombScargle } from './lomb-scargle.js';

describe('lombScargle', () => {
  const mjd = unevenEpochs(800, 4, 5);
  const noise = gaussians(800, 6);
  const annual = mjd.map((epoch) => 3 * Math.sin((2 * Math.PI * epoch) / 365.25 + 1));

  it('finds an annual term under noise and a trend', () => {
    const value = mjd.map((epoch, i) => 0.05 * epoch + annual[i] + noise[i]);
    const { peak, falseAlarmProbability } = lombScargle({ mjd, value }, { oversampling: 10 });
    expect(Math.abs(peak.periodDays - 365.25)).toBeLessThan(2);
    expect(Math.abs(peak.amplitude - 3)).toBeLessThan(0.15);
    expect(falseAlarmProbability).toBeLessThan(1e-20);
  });

  it('explains a pure sinusoid entirely, whatever its offset and a value without weight', () => {
    const series = { mjd, value: annual.map((x, i) => (i ? x + 40 : 1e3)), sigma: mjd.map((_, i) => (i ? 1 : 1e9)) };
    const { peak } = lombScargle(series, { maxPeriodDays: 365.25, minPeriodDays: 100, detrend: false });
    expect(peak.power).toBeCloseTo(1, 9);
    expect(peak.amplitude).toBeCloseTo(3, 9);
  });

  it('raises no alarm on white noise', () => {
    expect(lombScargle({ mjd, value: noise }).falseAlarmProbability).toBeGreaterThan(0.01);
  });

  it('refuses too few values and a range that is empty or too fine', () => {
    const series = { mjd, value: noise };
    expect(() => lombScargle({ mjd: [1, 2, 2, 2, 3], value: [1, 2, 3, 4, 5] })).toThrow('5 or more epochs');
    expect(() => lombScargle(series, { minPeriodDays: 20, maxPeriodDays: 10 })).toThrow('above the longest');
    expect(() => lombScargle(series, { minPeriodDays: 1e-3 })).toThrow('the limit is 20000');
  });
});
