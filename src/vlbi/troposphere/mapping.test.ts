import { describe, expect, it } from '@jest/globals';
import { RAD_PER_DEG } from '../numerics/units.js';
import { epochFromCalendar } from '../time/epoch.js';
import { blendNodes, surroundingNodes } from './global-grid.js';
import { mappingFactors } from './mapping.js';
import { nmf } from './nmf.js';
import { fractionalDayOfYear } from './seasons.js';
import { gridCoefficients, vmf1 } from './vmf.js';

const place = (latitudeDeg, longitudeDeg, heightM = 0) => ({
  latitudeRad: latitudeDeg * RAD_PER_DEG,
  longitudeRad: longitudeDeg * RAD_PER_DEG,
  heightM,
});

describe('the test cases of the IERS Conventions (2010)', () => {
  it.each([
    ['VMF1', 0, 3.42434212273807],
    ['VMF1_HT', 824.17, 3.425088087972572],
  ])('%s', (_, heightM, expected) => {
    const model = vmf1({ latitudeRad: 0.6708665767 }, () => ({ ah: 0.00127683, aw: 0.00060955, heightM }));
    const { hydrostatic, wet } = mappingFactors(model(55055), Math.cos(1.278564131));
    expect(hydrostatic).toBeCloseTo(expected, 12);
    expect(wet).toBeCloseTo(3.448299714692572, 12);
  });

  it('the gradient mapping of APG', () => {
    const { gradient } = mappingFactors(nmf(place(36, 141))(55055), Math.sin(0.8726646259971648));
    const azimuth = 0.2617993877991494;
    const alongMm = -0.1042668498001997 * Math.cos(azimuth) + 0.04662515377110783 * Math.sin(azimuth);
    expect((gradient * alongMm) / 1000).toBeCloseTo(-0.9677190006296188e-4, 12);
  });
});

describe('NMF', () => {
  const at5Deg = (where, mjd) => mappingFactors(nmf(where)(mjd), Math.sin(5 * RAD_PER_DEG)).hydrostatic;

  it('shifts the seasons by half a year in the south', () => {
    expect(at5Deg(place(-48, 0), 56141)).toBeCloseTo(at5Deg(place(48, 0), 56141 + 365.25 / 2), 10);
    expect(at5Deg(place(-48, 0), 56141)).toBeGreaterThan(at5Deg(place(48, 0), 56141) + 0.03);
  });

  it('is one in the zenith and finite below the horizon', () => {
    const coefficients = nmf(place(48, 0, 2000))(56141);
    expect(mappingFactors(coefficients, 1)).toEqual({ hydrostatic: 1, wet: 1, gradient: 0 });
    for (const sine of [0, -0.4]) {
      for (const factor of Object.values(mappingFactors(coefficients, sine))) {
        expect(factor).toBeGreaterThan(1);
        expect(factor).toBeLessThan(400);
      }
    }
  });
});

describe('global grids', () => {
  const grid = (mjd, offset) => ({
    mjd,
    firstLatitudeDeg: 87.5,
    firstLongitudeDeg: 2.5,
    latitudeStepDeg: 5,
    longitudeStepDeg: 5,
    rows: 36,
    columns: 72,
    node: (row, column) => Float64Array.of(row + offset, column + offset),
  });

  it.each([
    [81.5, 8.5, 1.2, 1.2],
    [0, -90, 17.5, 53.5],
    [89.9, 1.5, 0, 0.2 * 71],
    [-89.9, 180, 35, 35.5],
  ])('blends the nodes around %f°, %f°', (latitude, longitude, row, column) => {
    const values = blendNodes(surroundingNodes(grid(0, 0), place(latitude, longitude)));
    expect(values[0]).toBeCloseTo(row, 9);
    expect(values[1]).toBeCloseTo(column, 9);
  });

  it('interpolates VMF grids in time, and asks for the height term', () => {
    const { ah, heightM } = gridCoefficients([grid(58000, 0), grid(58000.25, 8)], place(82.5, 2.5, 700))(58000.0625);
    expect(ah).toBeCloseTo(3, 9);
    expect(heightM).toBe(700);
  });
});

it('counts the day of the year from one', () => {
  for (let year = 1979; year < 2060; year++) {
    const [start, end] = [year, year + 1].map((each) => epochFromCalendar(each, 1, 1).mjd);
    expect([start, end - 0.125].map(fractionalDayOfYear)).toEqual([1, end - start + 0.875]);
  }
});
