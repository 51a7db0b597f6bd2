import { describe, expect, it } from '@jest/globals';
import { solveSession } from '../../src/vlbi/analysis/solve-session.js';
import { loadProductFolder } from '../../src/vlbi/apriori/product-folder.js';
import { ProductSet } from '../../src/vlbi/apriori/product-set.js';
import { combineEquations } from '../../src/vlbi/combination/combine.js';
import { importSinex } from '../../src/vlbi/combination/import-sinex.js';
import { solveEquations } from '../../src/vlbi/combination/solve-equations.js';
import { positionOf } from '../../src/vlbi/data/frame-motion.js';
import type { SolveResult } from '../../src/vlbi/data/solution.js';
import { readSession } from '../../src/vlbi/formats/read-session.js';
import { writeSinex } from '../../src/vlbi/formats/sinex/index.js';
import { median } from '../../src/vlbi/numerics/statistics.js';
import { simulateSession } from '../../src/vlbi/simulation/simulate.js';
import { QUICK_SIMULATION } from '../../src/vlbi/simulation/simulation-options.js';
import { dataPath, describeWithData, readData } from '../support/real-data.js';
import { productOf } from '../support/sample-products.js';
import { estimatesOf, largestDifference } from '../support/synthetic-equations.js';
import { baselinesM, figure, scaledEigenvalues } from './measures.js';

const FIXED_SOURCES = { parameters: { sources: { process: 'fixed' } } };
const readBack = ({ normalEquations }: SolveResult) => importSinex(Buffer.from(writeSinex(normalEquations))).equations;

function expectSixZeros(name: string, result: SolveResult): void {
  const { matrix, parameters } = readBack(result);
  const eigenvalues = scaledEigenvalues(matrix, parameters.length);
  expect(
    figure(`${name}: largest of six eigenvalues`, Math.max(...eigenvalues.slice(0, 6).map(Math.abs))),
  ).toBeLessThan(1e-10);
  expect(figure(`${name}: seventh eigenvalue`, eigenvalues[6])).toBeGreaterThan(1e-4);
}

function expectSameSolution(name: string, result: SolveResult): void {
  const { stations, eop, statistics } = result.solution;
  const solved = solveEquations(readBack(result));
  const positionsM = largestDifference(estimatesOf(solved, /^STA/), stations.flatMap(positionOf));
  expect(figure(`${name}: positions, mm`, 1000 * positionsM)).toBeLessThan(0.01);
  // 0.0003 mas is 0.01 mm at the Earth's surface.
  expect(largestDifference(estimatesOf(solved, /^[XY]PO$/), [eop.xPoleMas, eop.yPoleMas])).toBeLessThan(0.0003);
  const squareSum = Math.abs(solved.residualSquareSum / statistics.weightedSquareSum - 1);
  expect(figure(`${name}: square sum, relative`, squareSum)).toBeLessThan(1e-6);
}

describe('the SINEX of a simulated session', () => {
  const products = new ProductSet();
  const { session } = simulateSession(products, { ...QUICK_SIMULATION, seed: 3 });

  it.each(['kalman', 'least-squares'])('has six zero eigenvalues, and gives the solution back (%s)', (estimator) => {
    const result = solveSession(session, products, { ...FIXED_SOURCES, estimator });
    expectSixZeros(`simulated, ${estimator}`, result);
    expectSameSolution(`simulated, ${estimator}`, result);
  });

  it('carries the block that undoes non-tidal loading', () => {
    const series = '# Hydrology loading\n58840  0.01000  0.00200  -0.00300\n58870  0.02000  0.00200  -0.00300\n';
    const loaded = new ProductSet([productOf(series, 'SIMALPS_CMTE.txt')]);
    const options = { ...FIXED_SOURCES, editing: { enabled: false } };
    const [applied, plain] = [loaded, products].map((each) =>
      readBack(solveSession({ ...session, simulatedWithoutProducts: false }, each, options)),
    );
    const undone = { ...applied, vector: applied.vector.map((b, i) => b - applied.loadingVector![i]) };
    const awayM = (equations: typeof plain) =>
      largestDifference(baselinesM(solveEquations(equations)), baselinesM(solveEquations(plain)));
    expect(plain.loadingVector).toBeUndefined();
    expect(awayM(applied)).toBeGreaterThan(0.005);
    expect(figure('baselines with the loading undone, mm', 1000 * awayM(undone))).toBeLessThan(0.01);
  });

  it('gives the solution back with sources estimated', () => {
    const result = solveSession(session, products, { parameters: { sources: { select: 'all' } } });
    expect(result.normalEquations.parameters.filter(({ type }) => type === 'RS_RA').length).toBeGreaterThan(20);
    expectSameSolution('simulated, sources estimated', result);
  });
});

describeWithData('the SINEX of 14MAY06XA', () => {
  it('has six zero eigenvalues, gives the solution back, and combines with that of VieVS', () => {
    const products = loadProductFolder(dataPath('apriori'));
    const session = readSession(readData('sessions', 'vgosdb', '14MAY06XA.tgz'));
    const result = solveSession(session, products, { ...FIXED_SOURCES, editing: { enabled: false } });
    expectSixZeros('14MAY06XA', result);
    expectSameSolution('14MAY06XA', result);

    // Without products, VieVS's stations have only their numbers.
    const vievs = importSinex(readData('sinex', '14MAY06XA_vievs.snx')).equations;
    const { equations, components, warnings } = combineEquations([result.normalEquations, vievs]);
    expect([equations.stations.length, equations.parameters.length, warnings]).toEqual([17, 3 * 17 + 8, []]);
    expect(components[1].varianceFactor).toBeCloseTo(1.67, 1);
    const own = baselinesM(result.normalEquations);
    const changesM = baselinesM(equations).map((lengthM, k) => Math.abs(lengthM - own[k]));
    expect(median(changesM)).toBeLessThan(0.005);
  });
});
