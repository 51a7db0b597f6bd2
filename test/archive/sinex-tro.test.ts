import { expect, it } from '@jest/globals';
import { readSinexTro } from '../../src/vlbi/formats/sinex-tro/index.js';
import { compareSeries } from '../../src/vlbi/series/compare.js';
import { describeWithData, readData } from '../support/real-data.js';

describeWithData('Real SINEX_TRO files', () => {
  const code = readSinexTro(readData('apriori-other/cod0epnfin_2024014_tro_slice.tro'));
  const euref = readSinexTro(readData('apriori-other/eur0opsfin_2024014_07d_tro_slice.tro'));
  const [first, second] = [code, euref].map(({ stations }) => stations.find(({ name }) => name === 'WTZR00DEU'));

  it('load with every station and its position', () => {
    const located = ({ stations }) => stations.filter(({ positionM }) => positionM).map(({ name }) => name);
    expect(located(code)).toEqual(['HOFN00ISL', 'WTZR00DEU', 'ZIMM00CHE']);
    expect(located(euref)).toEqual(['ONSA00SWE', 'WTZR00DEU']);
    expect(Math.abs(first.heightM - second.heightM)).toBeLessThan(0.2);
  });

  it('agree on the zenith delay at Wettzell', () => {
    const [a, b] = [first, second].map(({ mjd, total }) => ({ mjd, value: total.valueMm }));
    const { count, rms } = compareSeries(a, b);
    expect(count).toBeGreaterThan(20);
    expect(rms).toBeLessThan(3);
  });

  it("give EUREF's errors in millimetres, against the unit that it declares", () => {
    expect(Math.max(...second.total.sigmaMm)).toBeLessThan(10);
    expect([code, euref].map(({ warnings }) => warnings.length)).toEqual([0, 1]);
  });
});
