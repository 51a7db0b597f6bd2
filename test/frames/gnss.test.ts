import { beforeAll, expect, it } from '@jest/globals';
import { ProductSet } from '../../src/vlbi/apriori/product-set.js';
import { filterFrame } from '../../src/vlbi/frames/filter-frame.js';
import { describeWithData, readData } from '../support/real-data.js';
import { annualFit, GNSS_STATIONS, gnssSeries, misfitAfterTohokuMm, TOHOKU } from './gnss-series.js';

const load = (name) => gnssSeries(name, readData('series', 'gnss', GNSS_STATIONS[name].file).toString());
const frameOf = ({ sessions }, options?) => filterFrame(sessions, new ProductSet(), options);

describeWithData('the GNSS station J550', () => {
  let series, linearMm;
  beforeAll(() => {
    series = load('J550');
    const linear = { model: 'linear', breaks: [TOHOKU], outliers: { enabled: false }, jumps: { enabled: false } };
    linearMm = misfitAfterTohokuMm(frameOf(series, linear));
  });

  it('is followed after the Tohoku earthquake three times closer than by the linear model with a break', () => {
    const result = frameOf(series, { breaks: [TOHOKU] });
    expect(misfitAfterTohokuMm(result)).toBeLessThan(linearMm / 3);
    // The position of 11 March holds only the hours before the earthquake.
    expect(result.frame.breaks).toMatchObject([{ origin: 'options', epoch: '2011-03-11T12:00:01Z' }]);
  });

  it('loses no position when nobody mentions the earthquake', () => {
    const result = frameOf(series);
    expect(result.frame.breaks).toMatchObject([{ origin: 'detected', epoch: expect.stringMatching(/^2011-03/) }]);
    expect(result.frame.stations[0].outliers).toBe(0);
    expect(misfitAfterTohokuMm(result)).toBeLessThan(linearMm / 3);
  });
});

describeWithData('the GNSS station POTS', () => {
  it('has the annual signal of a least-squares fit, within 0.5 mm', () => {
    const series = load('POTS');
    const annual = frameOf(series).frame.stations[0].seasonal.filter(({ cyclesPerYear }) => cyclesPerYear === 1);
    expect(annual[0].amplitudeMm).toBeGreaterThan(2);
    annual.forEach(({ cosineMm, sineMm }, axis) => {
      const fit = annualFit(series, axis);
      expect(Math.hypot(cosineMm - fit.cosineMm, sineMm - fit.sineMm)).toBeLessThan(0.5);
    });
  });
});
