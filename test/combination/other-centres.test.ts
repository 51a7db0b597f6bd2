import { expect, it } from '@jest/globals';
import { loadProductFolder } from '../../src/vlbi/apriori/product-folder.js';
import { combineEquations } from '../../src/vlbi/combination/combine.js';
import { importSinex, outlineSinex } from '../../src/vlbi/combination/import-sinex.js';
import { normalsOf } from '../../src/vlbi/combination/normals.js';
import { datumConditions, solveEquations } from '../../src/vlbi/combination/solve-equations.js';
import { stackEquations } from '../../src/vlbi/combination/stack/stack.js';
import { ConstrainedSolution } from '../../src/vlbi/estimation/constrained-solution.js';
import { readSinex, writeSinex } from '../../src/vlbi/formats/sinex/index.js';
import { RAD_PER_MAS } from '../../src/vlbi/numerics/units.js';
import { describeWithData, dataPath, readData } from '../support/real-data.js';
import { estimatesOf, largestDifference } from '../support/synthetic-equations.js';
import { baselinesM, figure } from './measures.js';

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
    const inSigmas = solved.parameters.map(
      ({ estimate, sigma }, i) => Math.abs(estimate - equations.parameters[i].estimate!) / sigma,
    );
    expect(figure('GSFC all estimates, in formal errors', Math.max(...inSigmas))).toBeLessThan(1e-4);
    figure('GSFC UT1, ms', differences(/^UT/));
    figure('GSFC nutation, mas', differences(/^NUT/));
    figure('GSFC sources, mas', differences(/^RS/) / RAD_PER_MAS);
    expect(figure('GSFC vTPv', solved.residualSquareSum)).toBeCloseTo(1721.1, -1);
    expect(warnings.map(({ code }) => code)).toEqual([
      'vector-restored',
      'square-sum-rebuilt',
      'nutation-rebased',
      'sky-datum-removed',
    ]);
    expect(equations.parameters.find(({ type }) => type === 'UT')!.apriori).toBeCloseTo(67.85, 2);
  });

  // Restoring the vector uses the file's estimates. This check does not.
  it("GSFC's printed matrix and vector give them too, once the loose constraints all but vanish", () => {
    const file = readSinex(readData('sinex', '16JAN07XE_gsf2014a.snx'));
    const printed = { ...outlineSinex(file), ...file.normals! };
    const differences = (factor: number): number[] => {
      const loosened = file.constraints.map((one) =>
        one.indices.length > 1 ? one : { ...one, sigma: factor * one.sigma },
      );
      const { values } = new ConstrainedSolution(normalsOf(printed), loosened);
      const misfits = printed.parameters.map(({ type, apriori, estimate }, i) => ({
        type,
        estimate: apriori + values[i] - estimate!,
      }));
      return [/^UT/, /^NUT/].map((types) => Math.max(...estimatesOf({ parameters: misfits }, types).map(Math.abs)));
    };
    const [asListed, loosened] = [differences(1), differences(100)];
    ['UT1, ms', 'nutation, mas'].forEach((name, k) => {
      expect(figure(`GSFC printed, loosened, ${name}`, loosened[k])).toBeLessThan(
        figure(`GSFC printed, ${name}`, asListed[k]) / 100,
      );
    });
  });

  it("GSFC's do not resist a turn of the sky, and get a datum without their weak sources", () => {
    const { equations } = load('16JAN07XE_gsf2014a.snx');
    const names = equations.sources.map(({ iersName }) => iersName);
    const [first, second] = [names.slice(0, 40), names.slice(40)].map((sources) =>
      solveEquations(equations, datumConditions(equations, { sources })),
    );
    expect(
      figure('GSFC vTPv between two celestial datums', Math.abs(first.residualSquareSum - second.residualSquareSum)),
    ).toBeLessThan(1);
    const stacked = stackEquations([equations], products);
    const sigmasMs = [solveEquations(equations), stacked.sessionParameters[0]].map(
      ({ parameters }) => parameters.find(({ type }) => type === 'UT')!.sigma,
    );
    for (const sigmaMs of sigmasMs) expect(figure('GSFC error of UT1 with a datum, ms', sigmaMs)).toBeLessThan(0.02);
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
