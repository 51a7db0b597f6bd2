import { describe, expect, it } from '@jest/globals';
import { ProductSet } from '../../apriori/product-set.js';
import type { Realisation } from './realisation.js';
import { planMonteCarlo, runMonteCarlo } from './run-monte-carlo.js';
import { summariseRealisations } from './summary.js';

describe('a Monte Carlo run', () => {
  it('finds unbiased positions whose errors fit the formal ones, by both estimators', () => {
    const options = { stationCount: 4, sourceCount: 40, scanIntervalS: 900 };
    const { estimators } = runMonteCarlo(new ProductSet(), {
      options,
      realisations: 16,
      estimators: ['kalman', 'least-squares'],
    });
    expect(estimators.map(({ solved }) => solved)).toEqual([16, 16]);
    for (const { stations, positionErrorRatio } of estimators) {
      expect(positionErrorRatio).toBeGreaterThan(0.7);
      expect(positionErrorRatio).toBeLessThan(1.5);
      for (const scatter of stations.flatMap(({ upMm, eastMm, northMm }) => [upMm!, eastMm!, northMm!])) {
        expect(Math.abs(scatter.bias)).toBeLessThan(3.5 * scatter.sigmaBias);
      }
    }
  });

  it('reports only UT1 for an Intensive', () => {
    const options = { stationCount: 2, durationHours: 1 };
    const [{ stations, eop, positionErrorRatio }] = runMonteCarlo(new ProductSet(), {
      options,
      realisations: 3,
    }).estimators;
    expect([stations, Object.keys(eop), positionErrorRatio]).toEqual([[], ['ut1MinusUtcMs'], undefined]);
  });

  it('counts its seeds up, and takes the estimator of the solve options', () => {
    const plan = planMonteCarlo({
      realisations: 3,
      options: { seed: 7 },
      solveOptions: { estimator: 'least-squares' },
    });
    expect(plan).toMatchObject({ seeds: [7, 8, 9], estimators: ['least-squares'] });
  });
});

describe('the summary of realisations', () => {
  const solved = (seed: number, error: number): Realisation => ({
    ...{ seed, estimator: 'kalman', wrmsPs: 10 * seed, chi2PerDof: 1 },
    errors: [{ quantity: 'upMm', owners: ['A'], error, sigma: 2 }],
  });
  const failed: Realisation = { seed: 9, estimator: 'kalman', failure: 'Singular.', errors: [] };

  it('gives bias, repeatability and formal error, and lists the failures', () => {
    const [summary] = summariseRealisations([solved(1, 1), failed, solved(2, 4), solved(3, 7)]).estimators;
    expect(summary).toMatchObject({ solved: 3, wrmsPs: 20, failures: [{ seed: 9, reason: 'Singular.' }] });
    const expected = {
      realisations: 3,
      bias: 4,
      sigmaBias: Math.sqrt(3),
      repeatability: 3,
      formalError: 2,
      errorRatio: Math.sqrt(22) / 2,
    };
    for (const [name, value] of Object.entries(expected))
      expect(summary.stations[0].upMm).toHaveProperty(name, expect.closeTo(value, 12));
  });

  it('fails with the cause if there is no scatter to measure', () => {
    expect(() => summariseRealisations([solved(1, 1), failed])).toThrow(/Fewer than two.*Singular/);
  });
});
