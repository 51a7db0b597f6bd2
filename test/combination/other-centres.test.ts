import { expect, it } from '@jest/globals';
import { loadProductFolder } from '../../src/vlbi/apriori/product-folder.js';
import { combineEquations } from '../../src/vlbi/combination/combine.js';
import { importSinex } from '../../src/vlbi/combination/import-sinex.js';
import { solveEquations } from '../../src/vlbi/combination/solve-equations.js';
import { writeSinex } from '../../src/vlbi/formats/sinex/index.js';
import { describeWithData, dataPath, readData } from '../support/real-data.js';
import { estimatesOf, largestDifference } from '../support/synthetic-equations.js';
import { baselinesM, figure, sourceShapeMas } from './measures.js';

describeWithData("other centres' normal equations", () => {
  const products = loadProductFolder(dataPath('apriori'));
  const load = (fileName: string) => importSinex(readData('sinex', fileName), { fileName, products });

  it("GSFC's, with their constraints, give the estimates in the file", () => {
    const { equations, constraints, warnings } = load('16JAN07XE_gsf2014a.snx');
    const solved = solveEquations(equations, constraints);
    const differences = (types: RegExp) => largestDifference(estimatesOf(solved, types), estimatesOf(equations, types));
    expect(figure('GSFC positions, mm', 1000 * differences(/^STA/))).toBeLessThan(0.1);
    expect(
      figure('GSFC baselines, mm', 1000 * largestDifference(baselinesM(solved), baselinesM(equations))),
    ).toBeLessThan(0.1);
    expect(figure('GSFC pole and rates, mas', differences(/^[XY]PO/))).toBeLessThan(0.001);
    expect(figure('GSFC LOD, ms', differences(/^LOD/))).toBeLessThan(0.0001);
    const sigmaRatios = solved.parameters.map(({ sigma }, i) => Math.abs(sigma / equations.parameters[i].sigma! - 1));
    expect(figure('GSFC formal errors, relative', Math.max(...sigmaRatios))).toBeLessThan(1e-4);
    // The file's rotation constraint on the sources has no coefficients, so the sky's orientation has an error of 5 mas.
    const inSigmas = solved.parameters.map(
      ({ estimate, sigma }, i) => Math.abs(estimate - equations.parameters[i].estimate!) / sigma,
    );
    expect(figure('GSFC UT1, nutation and sources, in formal errors', Math.max(...inSigmas))).toBeLessThan(0.5);
    figure('GSFC UT1, ms', differences(/^UT/));
    figure('GSFC nutation, mas', differences(/^NUT/));
    figure('GSFC angles between sources, median, mas', sourceShapeMas(solved, equations));
    expect(figure('GSFC vTPv', solved.residualSquareSum)).toBeCloseTo(1721.1, -1);
    expect(warnings.map(({ code }) => code)).toEqual(['square-sum-rebuilt', 'nutation-rebased']);
    expect(equations.parameters.find(({ type }) => type === 'UT')!.apriori).toBeCloseTo(67.85, 2);
  });

  it("VieVS's, with their constraints, give its baselines to 0.1 mm", () => {
    const { equations, constraints, warnings } = load('14MAY06XA_vievs.snx');
    const solved = solveEquations(equations, constraints);
    figure(
      'VieVS baselines with free nutation nodes, mm',
      1000 * largestDifference(baselinesM(solveEquations(equations)), baselinesM(equations)),
    );
    expect(
      figure('VieVS baselines, mm', 1000 * largestDifference(baselinesM(solved), baselinesM(equations))),
    ).toBeLessThan(0.1);
    figure('VieVS positions, mm', 1000 * largestDifference(estimatesOf(solved, /STA/), estimatesOf(equations, /STA/)));
    expect(equations).toMatchObject({ sessionName: '14MAY06XA', loadingVector: undefined });
    expect(equations.stations.map(({ name }) => name)).toEqual(
      expect.arrayContaining(['BADARY', 'HOBART12', 'WETTZELL']),
    );
    expect(warnings).toEqual([]);
  });

  it("GASV's Intensive gives its UT1 and its square sum", () => {
    const { equations } = load('21DEC17XU_gasv.snx');
    const solved = solveEquations(equations);
    expect(figure('GASV UT1, ms', largestDifference(estimatesOf(solved), estimatesOf(equations)))).toBeLessThan(1e-6);
    expect(solved.residualSquareSum).toBeCloseTo(28.4679, 3);
    expect(equations.sessionName).toBe('21DEC17XU');
  });

  it.each(['16JAN07XE_gsf2014a.snx', '14MAY06XA_vievs.snx', '21DEC17XU_gasv.snx'])(
    '%s survives writing, and combining with itself',
    (name) => {
      const { equations } = load(name);
      const again = importSinex(Buffer.from(writeSinex(equations))).equations;
      const solved = solveEquations(equations);
      expect(
        largestDifference(estimatesOf(solveEquations(again), /STA|PO/), estimatesOf(solved, /STA|PO/)),
      ).toBeLessThan(1e-5);
      const combined = combineEquations([equations, again]);
      expect(largestDifference(baselinesM(combined.equations), baselinesM(equations))).toBeLessThan(1e-4);
      expect(combined.components[0].varianceFactor).toBeCloseTo(combined.components[1].varianceFactor, 4);
      expect(combined.warnings).toEqual([]);
    },
  );
});
