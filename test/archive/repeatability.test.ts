import { expect, it } from '@jest/globals';
import { baselineRepeatability } from '../../src/vlbi/series/repeatability.js';
import { describeWithData, readData } from '../support/real-data.js';

describeWithData("Repeatability of GSFC's baseline lengths", () => {
  it('agrees with a weighted line fit by NumPy on KOKEE-WETTZELL in 2019', () => {
    const samples = readData('series/vlbi-baselines/KOKEE-WETTZELL.txt')
      .toString()
      .split('\n')
      .map((line) => line.split(/\s+/))
      .filter(([tag, , , year]) => tag === 'BAS_LCL:' && year.startsWith('2019.'))
      .map(([, , , year, , lengthMm, sigmaMm]) => ({
        station1: 'KOKEE',
        station2: 'WETTZELL',
        mjd: 58_484 + (Number(year) - 2019) * 365,
        lengthM: Number(lengthMm) / 1000,
        sigmaLengthM: Number(sigmaMm) / 1000,
      }));
    expect(baselineRepeatability(samples).baselines).toMatchObject([
      { sessions: 74, wrmsMm: expect.closeTo(10.85676, 4) },
    ]);
  });
});
