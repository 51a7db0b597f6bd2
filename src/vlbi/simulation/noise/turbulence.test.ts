import { describe, expect, it } from '@jest/globals';
import { troposphereAgreement } from '../../../../test/simulation/noise-models.js';
import { fromGeodetic } from '../../data/geodesy.js';
import { simulationOptionsSchema } from '../simulation-options.js';
import { wetTroposphere } from './wet-troposphere.js';

describe('the turbulent troposphere', () => {
  it('has the structure function of its model in time, direction and space', () => {
    const rows = troposphereAgreement(30);
    expect(rows.length).toBeGreaterThan(10);
    for (const { simulatedMm, modelMm } of rows) expect(Math.abs(simulatedMm / modelMm - 1)).toBeLessThan(0.1);
  });

  const station = (name: string) => ({
    name,
    positionM: fromGeodetic({ latitudeRad: 1, longitudeRad: 0, heightM: 0 }),
  });
  const optionsOf = (troposphere: object) => simulationOptionsSchema.parse({ troposphere }).troposphere;

  it.each(['turbulent', 'random-walk'])('gives two sessions the same %s delay at the same time', (model) => {
    const [early, late] = [1e8, 1e8 + 86_400].map(
      (nearS) => wetTroposphere([station('A')], optionsOf({ model }), 5, nearS)[0],
    );
    expect(early(1e8 + 43_200, 1, 0.3)).toBeCloseTo(late(1e8 + 43_200, 1, 0.3), 8);
    expect(early(1e8, 1, 0.3)).not.toBeCloseTo(early(1e8 + 43_200, 1, 0.3), 4);
  });

  it("scales with a station's own structure constant, about its own mean", () => {
    const options = optionsOf({ stations: [{ station: 'B', structureConstant: 3e-7, meanZwdMm: 250 }] });
    const [a, b] = wetTroposphere([station('A'), station('B')], options, 1, 0);
    expect(b(500, 2, 0.5) - 0.25).toBeCloseTo(3 * (a(500, 2, 0.5) - 0.15), 10);
  });

  it('walks at random with the noise asked for', () => {
    const [zwdM] = wetTroposphere([station('A')], optionsOf({ model: 'random-walk', randomWalkCm2PerDay: 40 }), 1, 0);
    const steps = 144 * 30;
    let squaresCm2 = 0;
    for (let step = 0; step < steps; step++)
      squaresCm2 += 1e4 * (zwdM(600 * step + 600, 0, 1) - zwdM(600 * step, 0, 1)) ** 2;
    expect(Math.abs(squaresCm2 / 30 / 40 - 1)).toBeLessThan(0.07);
  });
});
