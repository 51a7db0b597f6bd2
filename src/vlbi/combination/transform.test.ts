import { describe, expect, it } from '@jest/globals';
import {
  estimatesOf,
  largestDifference,
  syntheticEquations,
  syntheticStations,
} from '../../../test/support/synthetic-equations.js';
import { holdAtZero } from '../estimation/constrained-solution.js';
import { addSeconds, epochFromIso, toIso } from '../time/epoch.js';
import { adjustEquations } from './adjust.js';
import { changeEpoch } from './change-epoch.js';
import { indicesWhere } from './normals.js';
import { datumConditions, solveEquations } from './solve-equations.js';
import { substituteParameters } from './transform.js';

const equations = syntheticEquations({ sources: 8, offsets: { XPO: 0.4, LOD: 0.02, UT: 0.01 } });
const solved = solveEquations(equations);
const valueOf = (result: typeof solved, type: string) => result.parameters.find((p) => p.type === type)!;

describe('solveEquations', () => {
  it('finds the truth without noise', () => {
    const exact = solveEquations(syntheticEquations({ noiseM: 0, offsets: { XPO: 0.4, LOD: 0.02 } }));
    expect(valueOf(exact, 'XPO').estimate).toBeCloseTo(120.4, 9);
    expect(valueOf(exact, 'LOD').estimate).toBeCloseTo(0.92, 9);
    expect(exact.residualSquareSum).toBeCloseTo(0, 8);
  });

  it.each([
    [[], 6],
    [['eop'], 3],
    [['SITE00'], 3],
    [['SITE00', 'SITE01'], 1],
    [['SITE00', 'SITE01', 'SITE02'], 0],
  ])('imposes only what the data leave free when %j is fixed', (fix, count) => {
    expect(datumConditions(adjustEquations(syntheticEquations(), { fix }))).toHaveLength(count);
  });

  it('leaves a barely observed source out of the default datum, but not out of a named one', () => {
    const sparse = syntheticEquations({ sources: 8, rareSource: 2 });
    const all = sparse.sources.map(({ iersName }) => iersName);
    const ut1Of = (sources?: string[]) => valueOf(solveEquations(sparse, datumConditions(sparse, { sources })), 'UT');
    expect(ut1Of()).toEqual(ut1Of(all.toSpliced(2, 1)));
    expect(ut1Of(all).sigma).toBeGreaterThan(10 * ut1Of().sigma);
  });

  it.each([
    [{ stations: ['SITE00', 'SITE01', 'SITE02', 'SITE3'] }, /datumStations: .* no position of "SITE3"/],
    [{ sources: ['0100+123', '0101+123', '0102-123'] }, /datumSources: .* no position of "0102-123"/],
    [{ stations: ['SITE00', '1001', 'SITE01'] }, /datumStations: A datum needs three different/],
  ])('refuses the datum %j', (choice, message) => {
    expect(() => datumConditions(equations, choice)).toThrow(message);
  });

  it('holds what a single baseline cannot tell, and says so', () => {
    const result = solveEquations(syntheticEquations({ stations: syntheticStations(6).slice(1, 3) }));
    expect(result.warnings.map(({ code }) => code)).toEqual(['parameter-undetermined']);
    expect(Math.max(...result.parameters.map(({ sigma }) => sigma))).toBeLessThan(50);
  });
});

describe('adjustEquations', () => {
  it('reduces without changing the other estimates or the square sum', () => {
    const reduced = adjustEquations(equations, { reduce: ['eop', 'sources'] });
    expect([reduced.parameters.length, reduced.sources.length, reduced.unknowns]).toEqual([18, 0, equations.unknowns]);
    const result = solveEquations(reduced);
    expect(largestDifference(estimatesOf(result), estimatesOf(solved, /STA/))).toBeLessThan(1e-7);
    expect(result.residualSquareSum).toBeCloseTo(solved.residualSquareSum, 3);
  });

  it('reduces the loading vector as it does the right-hand side', () => {
    const reduced = adjustEquations(
      { ...equations, loadingVector: equations.vector },
      { reduce: ['pole'], fix: ['LOD'] },
    );
    expect(reduced.loadingVector).toEqual(reduced.vector);
  });

  it('fixes at new a priori values as a condition would', () => {
    const result = solveEquations(
      adjustEquations(equations, { apriori: [{ parameter: 'lod', value: 1 }], fix: ['LOD'] }),
    );
    const [lod] = indicesWhere(equations.parameters, ({ type }) => type === 'LOD');
    const conditioned = solveEquations(equations, [...datumConditions(equations), { ...holdAtZero(lod), value: 0.1 }]);
    expect(largestDifference(estimatesOf(result), estimatesOf(conditioned, /^(?!LOD)/))).toBeLessThan(1e-8);
    expect(result.residualSquareSum).toBeCloseTo(conditioned.residualSquareSum, 6);
  });

  it('changes a priori values without changing the totals', () => {
    const apriori = [
      { parameter: 'XPO', value: 125 },
      { parameter: 'STAX:site05', value: equations.parameters[15].apriori + 0.3 },
    ];
    const datum = { stations: ['SITE00', 'SITE01', 'SITE02'] };
    const changed = adjustEquations(equations, { apriori });
    const [before, after] = [equations, changed].map((each) => solveEquations(each, datumConditions(each, datum)));
    expect(changed.stations[5].positionM[0]).toBe(apriori[1].value);
    expect(largestDifference(estimatesOf(after), estimatesOf(before))).toBeLessThan(1e-8);
    expect(after.residualSquareSum).toBeCloseTo(before.residualSquareSum, 6);
  });

  it('moves Earth orientation along its rates, and leaves what has none', () => {
    const epoch = addSeconds(equations.parameters[0].epoch, 21_600);
    const moved = solveEquations(adjustEquations(equations, { epoch: toIso(epoch) }));
    expect(valueOf(moved, 'XPO').estimate).toBeCloseTo(
      valueOf(solved, 'XPO').estimate + valueOf(solved, 'XPOR').estimate / 4,
      8,
    );
    expect(valueOf(moved, 'UT').estimate).toBeCloseTo(
      valueOf(solved, 'UT').estimate - valueOf(solved, 'LOD').estimate / 4,
      8,
    );
    expect([valueOf(moved, 'LOD').epoch, valueOf(moved, 'NUT_X').epoch]).toEqual([
      epoch,
      equations.parameters[0].epoch,
    ]);
  });

  it.each([
    [{ fix: ['NOWHERE'] }, /fix\.0: "NOWHERE" names no group/],
    [{ fix: ['VELX'] }, /fix\.0: .* has no parameter "VELX"/],
    [{ reduce: ['LOD:SITE01'] }, /reduce\.0: .* has no parameter/],
    [{ apriori: [{ parameter: 'SITE01', value: 1 }] }, /stands for 3 parameters/],
    [{ apriori: [{ parameter: 'STAX:SITE01', value: 1 }] }, /may move by at most 100 m/],
    [{ remove: [] }, /remove: There is no such option/],
  ])('refuses %j', (adjustments, message) => {
    expect(() => adjustEquations(equations, adjustments)).toThrow(message);
  });
});

describe('changeEpoch', () => {
  it('turns two nodes of UT1 across a leap second into an offset and LOD', () => {
    const rated = syntheticEquations({ mjd: 57753.75, offsets: { LOD: 0.05 } });
    const isRated = ({ type }: { type: string }) => type === 'UT' || type === 'LOD';
    const others = rated.parameters.filter((p) => !isRated(p));
    const nodes = [
      { type: 'UT' as const, owner: '', epoch: epochFromIso('2016-12-31T06:00Z'), apriori: -209.6 },
      { type: 'UT' as const, owner: '', epoch: epochFromIso('2017-01-01T06:00Z'), apriori: 789.5 },
    ];
    const between = (first: number, second: number, constant: number) => ({
      terms: [first, second].map((factor, k) => ({ index: others.length + k, factor })),
      constant,
    });
    const substitutions = rated.parameters.map((p) =>
      p.type === 'UT'
        ? between(0.5, 0.5, -500)
        : p.type === 'LOD'
          ? between(1, -1, 1000)
          : { terms: [{ index: others.indexOf(p), factor: 1 }] },
    );
    const noded = substituteParameters(rated, [...others, ...nodes], substitutions);
    const [expected, result] = [solveEquations(rated), solveEquations(changeEpoch(noded, rated.parameters[0].epoch))];
    expect(largestDifference(estimatesOf(result, /^(UT|LOD)/), estimatesOf(expected, /^(UT|LOD)/))).toBeLessThan(1e-9);
  });
});
