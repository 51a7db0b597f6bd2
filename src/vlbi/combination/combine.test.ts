import { describe, expect, it } from '@jest/globals';
import {
  estimatesOf,
  largestDifference,
  syntheticEquations,
  syntheticStations,
} from '../../../test/support/synthetic-equations.js';
import { adjustEquations } from './adjust.js';
import { combineEquations } from './combine.js';
import { renameOwners } from './identities.js';
import { solveEquations } from './solve-equations.js';

describe('combineEquations', () => {
  it('recovers the variance factor of each contribution and weights by it', () => {
    const contributions = [0.01, 0.02, 0.05].map((noiseM, seed) =>
      syntheticEquations({ seed, noiseM, observations: 2000 }),
    );
    const { components, equations, warnings } = combineEquations(contributions);
    // The noise that was drawn, which differs from its expectation by some per cent.
    const drawn = contributions.map((each) => solveEquations(each).residualSquareSum / (2000 - 20));
    drawn.forEach((factor, k) => expect(components[k].varianceFactor / factor).toBeCloseTo(1, 2));
    expect(drawn.map((factor) => Math.round(Math.sqrt(factor)))).toEqual([1, 2, 5]);
    const redundancy = components.reduce((sum, component) => sum + component.redundancy, 0);
    expect(redundancy).toBeCloseTo(6000 - 26 + 6, 6);
    expect(solveEquations(equations).residualSquareSum / redundancy).toBeCloseTo(1, 5);
    expect(warnings).toEqual([]);
  });

  it('gives a system back that differs only in names, epoch and a priori values', () => {
    const one = syntheticEquations({ sources: 6, offsets: { YPO: 0.3 } });
    const moved = adjustEquations(one, { epoch: '2020-05-31T03:00:00Z', apriori: [{ parameter: 'UT', value: -209 }] });
    const other = renameOwners(
      moved,
      one.stations.map(({ cdpCode }) => cdpCode!),
      one.sources.map((_, k) => `ALIAS${k}`),
    );
    const { equations } = combineEquations([one, other], { epoch: '2020-05-31T12:00:00Z', weighting: 'equal' });
    const alone = solveEquations(one);
    expect(equations.stations.map(({ name }) => name)).toEqual(one.stations.map(({ name }) => name));
    for (const types of [/^STA/, /PO/, /^LOD/]) {
      expect(largestDifference(estimatesOf(equations, types), estimatesOf(alone, types))).toBeLessThan(1e-6);
    }
    expect(equations.parameters[0].sigma! * Math.SQRT2).toBeCloseTo(alone.parameters[0].sigma, 8);
  });

  it('takes in a station that only one centre used, and can do without the sources', () => {
    const stations = syntheticStations(6);
    const contributions = [stations.slice(0, 5), stations].map((own, seed) =>
      syntheticEquations({ stations: own, seed, sources: 6 }),
    );
    for (const sources of ['reduce', 'fix']) {
      const { equations } = combineEquations(contributions, { sources });
      expect(equations.parameters).toHaveLength(18 + 8);
      expect(equations.unknowns).toBe(26 + (sources === 'reduce' ? 24 : 0));
    }
  });

  it('carries the loading block through, and warns if only some have one', () => {
    const [one, other] = [1, 2].map((seed) => syntheticEquations({ seed }));
    const { equations, warnings } = combineEquations([{ ...one, loadingVector: one.vector }, other], {
      weighting: 'equal',
    });
    expect(
      largestDifference(
        equations.vector.map((b, i) => b - equations.loadingVector![i]),
        other.vector,
      ),
    ).toBeLessThan(1e-6);
    expect(warnings.map(({ code }) => code)).toEqual(['loading-mixed']);
  });

  it('refuses other sessions, and a single one', () => {
    const one = syntheticEquations();
    expect(() => combineEquations([one, syntheticEquations({ mjd: 59001.5 })])).toThrow('are not the same session');
    expect(() => combineEquations([one])).toThrow('two or more');
  });
});
