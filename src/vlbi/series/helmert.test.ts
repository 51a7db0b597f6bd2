import { describe, expect, it } from '@jest/globals';
import { fromGeodetic } from '../data/geodesy.js';
import { add } from '../numerics/vector3.js';
import { fitHelmert, helmertShiftM } from './helmert.js';

const network = [
  [0.9, 0.2],
  [0.4, -2.8],
  [-0.7, 2.5],
  [-0.4, 0.5],
  [0.7, -1.2],
  [-0.1, -0.7],
].map(([latitudeRad, longitudeRad]) => fromGeodetic({ latitudeRad, longitudeRad, heightM: 100 }));

const values = { txMm: 3, tyMm: -2, tzMm: 7, rxMas: 0.1, ryMas: -0.3, rzMas: 0.2, scalePpb: 0.8 };
const rates = { txMm: 0.1, tyMm: 0.2, tzMm: -0.4, rxMas: 0.01, ryMas: 0.02, rzMas: -0.03, scalePpb: 0.05 };
const pairs = network.map((fromM, i) => ({
  station: `S${i}`,
  fromM,
  toM: add(fromM, helmertShiftM(values, fromM)),
  fromMPerYear: [0.01, 0.02, 0],
  toMPerYear: add([0.01, 0.02, 0], helmertShiftM(rates, fromM)),
}));

describe('Helmert transformations', () => {
  it('follows the signs and units of the IERS', () => {
    const shiftM = helmertShiftM({ ...values, rxMas: 0, ryMas: 0, rzMas: 1, scalePpb: 1 }, [6e6, 0, 0]);
    expect(shiftM[0]).toBeCloseTo(0.003 + 0.006, 9);
    expect(shiftM[1]).toBeCloseTo(-0.002 + 0.029088821, 9);
  });

  it('recovers 14 parameters', () => {
    const fit = fitHelmert(pairs, 14);
    for (const key of Object.keys(values)) {
      expect(fit.values[key]).toBeCloseTo(values[key], 5);
      expect(fit.ratesPerYear[key]).toBeCloseTo(rates[key], 5);
    }
  });

  it('leaves the scale in the heights with 12 parameters', () => {
    const fit = fitHelmert(pairs, 12);
    expect(fit.values.scalePpb).toBe(0);
    expect(fit.wrms.upMm).toBeGreaterThan(4);
  });

  it('gives a station with a large error no say', () => {
    const weighted = pairs.map((pair) => ({ ...pair, sigmaM: [1e-3, 1e-3, 1e-3] }));
    weighted[0] = { ...pairs[0], toM: add(pairs[0].toM, [1, 0, 0]), sigmaM: [100, 100, 100] };
    const fit = fitHelmert(weighted, 7);
    expect(fit.values.txMm).toBeCloseTo(3, 4);
    expect(Math.hypot(...Object.values(fit.residuals[0].position))).toBeCloseTo(1000, 3);
  });

  it('refuses networks that cannot fix the parameters', () => {
    expect(() => fitHelmert(pairs.slice(0, 2), 7)).toThrow('needs 3 stations');
    expect(() => fitHelmert([pairs[0], pairs[0], pairs[1]], 7)).toThrow('on a line');
  });
});
