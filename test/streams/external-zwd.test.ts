import { describe, expect, it } from '@jest/globals';
import { findExternalSeries } from '../../src/vlbi/adjustment/external-series.js';
import { solveSession } from '../../src/vlbi/analysis/solve-session.js';
import { parseProduct, ProductSet } from '../../src/vlbi/apriori/product-set.js';
import { fromGeodetic, toGeodetic } from '../../src/vlbi/data/geodesy.js';
import { writeSinexTro } from '../../src/vlbi/formats/sinex-tro/index.js';
import { rms } from '../../src/vlbi/numerics/statistics.js';
import { seriesOf, simulate, solve } from '../analysis/simulated.js';
import { refusal, warningCodes } from '../support/input-errors.js';
import { describeWithData, readData } from '../support/real-data.js';
import { productsOf, radiometerCsv } from './external.js';
import { errorRms, FIXED_SOURCES, HALF_DAY } from './simulated.js';

const DAY = { ...HALF_DAY, troposphere: { model: 'random-walk' } };
const { session, truth } = simulate(DAY);
const [alps] = truth.series;

const solveWith = (products, externalZwd, options = {}, solved = session) =>
  solveSession(solved, products, { ...FIXED_SOURCES, externalZwd, ...options });

describe('an external wet delay', () => {
  it('improves the heights, and its bias is recovered', () => {
    const [without, withSeries] = [[], []];
    for (const seed of [1, 2, 3]) {
      const day = simulate({ ...DAY, seed });
      const products = productsOf(radiometerCsv(day.truth.series, (_, station) => (station === 'SIMALPS' ? 20 : -5)));
      const { solution } = solveWith(
        products,
        day.truth.series.map(({ station }) => ({ station })),
        {},
        day.session,
      );
      withSeries.push(...solution.stations.map(({ upMm }) => upMm));
      without.push(...solve(day.session).solution.stations.map(({ upMm }) => upMm));
      for (const { station, biasMm, sigmaBiasMm } of solution.externalZwd) {
        expect(Math.abs(biasMm - (station === 'SIMALPS' ? 20 : -5))).toBeLessThan(4 * sigmaBiasMm);
        expect(sigmaBiasMm).toBeLessThan(20 / 4);
      }
      expect(solution.aprioriProductIds).toEqual([products.products[0].id]);
    }
    expect(rms(withSeries)).toBeLessThan(0.8 * rms(without));
  });

  it.each([{ estimator: 'kalman' }, { estimator: 'least-squares' }, { mode: 'real-time' }])(
    'fixes the delay and leaves a gap to the filter, with %j',
    (options) => {
      const inGap = (mjd) => mjd % 1 > 0.2 && mjd % 1 < 0.3;
      const products = productsOf(radiometerCsv([alps], (mjd) => (inGap(mjd) ? NaN : 0)));
      const result = solveWith(products, [{ station: 'SIMALPS', use: 'fix', maxGapMin: 60 }], options);
      const { mjd, value, sigma } = seriesOf(result, 'zwd', 'SIMALPS');
      const [use] = result.solution.externalZwd;
      expect(use).toMatchObject({ site: 'SIMALPS', scansInGaps: alps.mjd.filter(inGap).length });
      expect(use.biasMm).toBeUndefined();
      mjd.forEach((at, k) => {
        if (inGap(at)) expect(sigma[k]).toBeGreaterThan(0.5);
        else expect(Math.abs(value[k] - alps.zwdMm[k])).toBeLessThan(0.02);
      });
    },
  );

  it('comes from the total delay of the nearest GNSS antenna, 100 m higher', () => {
    const place = toGeodetic(session.stations[0].positionM);
    const zhdMm = seriesOf(solve(session), 'zhd', 'SIMALPS').value;
    // Air at 15 °C has a scale height of 8.43 km, and its vapour one of 2 km.
    const valueMm = zhdMm.map((zhd, k) => zhd * Math.exp(-0.1 / 8.43) + alps.zwdMm[k] * Math.exp(-0.1 / 2));
    const site = (name, heightM) => ({
      name,
      positionM: fromGeodetic({ ...place, heightM }),
      mjd: Float64Array.from(alps.mjd),
      total: { valueMm },
    });
    const products = productsOf(
      writeSinexTro([site('PEAK00XXX', place.heightM + 900), site('ROOF00XXX', place.heightM + 100)]),
      'gnss.tro',
    );
    const result = solveWith(products, [{ station: 'SIMALPS', use: 'fix' }]);
    expect(result.solution.externalZwd[0].site).toBe('ROOF00XXX');
    expect(result.solution.externalZwd[0].heightDifferenceM).toBeCloseTo(100, 2);
    expect(errorRms(seriesOf(result, 'zwd', 'SIMALPS'), alps, alps.zwdMm)).toBeLessThan(1);
    expect(solveWith(products, [{ station: 'SIMALPS', site: 'peak' }]).solution.externalZwd[0].site).toBe('PEAK00XXX');
  });

  it('warns where there is no series, and refuses what cannot work', () => {
    const { solution } = solveWith(new ProductSet(), [{ station: 'SIMALPS' }]);
    expect(warningCodes(solution)).toContain('external-zwd-missing');
    expect(solution.externalZwd).toEqual([]);
    const held = { parameters: { zwd: { process: 'fixed' } } };
    expect(refusal(() => solveWith(new ProductSet(), [{ station: 'SIMALPS' }], held)).position.field).toBe(
      'externalZwd.0',
    );
    expect(refusal(() => solveWith(new ProductSet(), [{ station: 'SIMALPS', product: 'none' }])).code).toBe(
      'unknown-edition',
    );
  });
});

describe('a radiometer table', () => {
  const table = (...rows) => ['Station;Epoch;ZWD (mm)', ...rows].join('\r\n');

  it('is sorted, with fill values as gaps', () => {
    const { data } = productsOf(table('onsala60;2020-01-06 00:02;80,5', 'onsala60;2020-01-06 00:01;-999')).best(
      'troposphere-series',
    );
    expect(data.stations).toMatchObject([{ name: 'ONSALA60', wet: { valueMm: Float64Array.of(NaN, 80.5) } }]);
  });

  it('is refused with the line of a total delay', () => {
    expect(refusal(() => productsOf(table('A;2020-01-06 00:01;80', 'A;2020-01-06 00:02;2380'))).position).toMatchObject(
      { line: 3 },
    );
  });
});

describeWithData('real SINEX_TRO files', () => {
  it.each(['cod0epnfin_2024014_tro_slice.tro', 'eur0opsfin_2024014_07d_tro_slice.tro'])(
    '%s gives a series for a nearby antenna',
    (file) => {
      const product = parseProduct(readData('apriori-other', file), file);
      const site = product.data.stations.find(({ positionM }) => positionM);
      const place = toGeodetic(site.positionM);
      const station = { name: 'INVENTED', positionM: fromGeodetic({ ...place, heightM: place.heightM + 10 }) };
      const series = findExternalSeries(new ProductSet([product]), { station: station.name }, station, product.span);
      expect(series).toMatchObject({ site: site.name, quantity: 'total' });
      expect(series.heightDifferenceM).toBeCloseTo(-10, 0);
      expect(series.delayMm.value.length).toBeGreaterThan(1);
      for (const valueMm of series.delayMm.value) expect(Math.abs(valueMm - 2300)).toBeLessThan(400);
    },
  );
});
