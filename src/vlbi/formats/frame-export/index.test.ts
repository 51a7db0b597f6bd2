import { describe, expect, it } from '@jest/globals';
import iconv from 'iconv-lite';
import { annualUp, FIRST_MJD, globalSites, observe } from '../../../../test/frames/synthetic.js';
import { parseProduct, ProductSet } from '../../apriori/product-set.js';
import { mjdToIso, stationStateAt } from '../../data/frame-motion.js';
import { filterFrame } from '../../frames/filter-frame.js';
import { viewOfFrame, viewOfProducts } from '../../frames/frame-view.js';
import { add, distance, subtract } from '../../numerics/vector3.js';
import { writeFrameCsv, writeFrameSinex, writeFrameSsc } from './index.js';

const QUAKE_MJD = FIRST_MJD + 700.25;
const ECCENTRICITY_M = [1.25, -0.5, 2];
const [calm, shaken] = globalSites(2);
const relaxing = (mjd) => [0, mjd < QUAKE_MJD ? 0 : 1 + 0.05 * Math.log1p((mjd - QUAKE_MJD) / 30), 0];
const sessions = observe([calm, { ...shaken, localM: (mjd) => add(relaxing(mjd), annualUp(0.005)(mjd)) }], {
  sessions: 80,
  years: 4,
});
for (const { stations } of sessions) {
  Object.assign(
    stations.find(({ name }) => name === calm.name),
    { cdpCode: '1234', domes: '12345M001', eccentricityM: ECCENTRICITY_M },
  );
}
const breaks = [{ station: shaken.name, epoch: mjdToIso(QUAKE_MJD), kind: 'earthquake' }];
const result = filterFrame(sessions, new ProductSet(), { breaks });
const loaded = (text) => viewOfProducts(new ProductSet([parseProduct(Buffer.from(text), 'export')]));

it.each([
  ['windows-1251', 'Бадары'],
  ['gbk', '乌鲁木齐'],
])('refuses a frame table with a name in %s', (encoding, name) => {
  const table = writeFrameCsv(result).replace(calm.name, name);
  expect(() => loaded(iconv.encode(table, encoding))).toThrow('Save the file as UTF-8');
  expect(() => loaded(table)).not.toThrow();
});

describe.each([
  ['SINEX', writeFrameSinex, 1e-6],
  ['SSC', writeFrameSsc, 2e-4],
  ['CSV', writeFrameCsv, 1e-6],
])('a frame as %s', (_, write, roundingM) => {
  it('loads as an a priori product with the same segments, at the monuments', () => {
    const [product, own] = [loaded(write(result)), viewOfFrame(result.frame)];
    for (const station of result.frame.stations) {
      for (const mjd of [FIRST_MJD - 999, QUAKE_MJD - 0.01, QUAKE_MJD + 0.01, FIRST_MJD + 3000]) {
        expect(distance(product.stateAt(station, mjd).positionM, own.stateAt(station, mjd).positionM)).toBeLessThan(
          roundingM,
        );
      }
    }
    const antennaM = stationStateAt(result.frame.stations[0], undefined, QUAKE_MJD).positionM;
    expect(distance(subtract(antennaM, product.stateAt(calm, QUAKE_MJD).positionM), ECCENTRICITY_M)).toBeLessThan(2e-4);
  });

  it('follows the series within a tolerance', () => {
    const offM = (options) => {
      const product = loaded(write(result, options));
      const days = Array.from({ length: 140 }, (_, i) => FIRST_MJD + 20.3 + 10 * i);
      const own = (mjd) => stationStateAt(result.frame.stations[1], result.series[1], mjd).positionM;
      return Math.max(...days.map((mjd) => distance(product.stateAt(shaken, mjd).positionM, own(mjd))));
    };
    expect(offM({ toleranceMm: 1 })).toBeLessThan(0.001 + 2e-4);
    expect(offM({})).toBeGreaterThan(0.02);
  });

  it("carries a stack's post-seismic model in its pieces", () => {
    const term = {
      epoch: mjdToIso(QUAKE_MJD),
      axis: 'east',
      shape: 'logarithmic',
      amplitudeMm: 80,
      timeConstantYears: 0.1,
    };
    const station = { ...result.frame.stations[1], seasonal: undefined, postSeismic: [term] };
    const product = loaded(write({ frame: { ...result.frame, stations: [station] }, series: [] }));
    for (const mjd of [3, 50, 400, 3000].map((days) => QUAKE_MJD + days)) {
      const ownM = stationStateAt(station, undefined, mjd).positionM;
      expect(distance(product.stateAt(shaken, mjd).positionM, ownM)).toBeLessThan(0.001 + 2e-4);
    }
  });
});

it('keeps SINEX lines within 80 characters', () => {
  expect(
    Math.max(
      ...writeFrameSinex(result)
        .split('\n')
        .map((line) => line.length),
    ),
  ).toBeLessThanOrEqual(80);
});
