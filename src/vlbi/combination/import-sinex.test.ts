import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import {
  estimatesOf,
  largestDifference,
  syntheticEquations,
  syntheticStations,
} from '../../../test/support/synthetic-equations.js';
import { parseProduct, ProductSet } from '../apriori/product-set.js';
import { InputError } from '../data/diagnostics.js';
import type { NormalEquations } from '../data/normal-equations.js';
import { holdAtZero } from '../estimation/constrained-solution.js';
import { noNetSourceRotation } from '../estimation/datum.js';
import { writeSinex } from '../formats/sinex/index.js';
import { multiplyVector } from '../numerics/matrix.js';
import { adjustEquations } from './adjust.js';
import { restoreVector } from './calc-solve.js';
import { importSinex } from './import-sinex.js';
import { datumConditions, estimatedSources, solveEquations } from './solve-equations.js';
import { stackEquations } from './stack/stack.js';

const bare = syntheticEquations({ stations: syntheticStations(4), sources: 3 });
const solved = solveEquations(bare);
const foreign = writeSinex({ ...bare, parameters: solved.parameters }).replace('Kalvi', 'Other');
const codes = ({ warnings }: { warnings: { code: string }[] }) => warnings.map(({ code }) => code);

describe("Calc/Solve's equations", () => {
  const free = syntheticEquations({ sources: 8, offsets: { 'RS_DE 0103+123': 5e-9, XPO: 2 } });
  const listing = '+SOLUTION/CONSTRAINT_INFO\n     1 NNR_SRC       1 rad\n-SOLUTION/CONSTRAINT_INFO\n%END';
  const load = (equations: NormalEquations) => importSinex(Buffer.from(writeSinex(equations).replace('%END', listing)));
  const size = free.vector.length;
  const scaled = ({ matrix }: NormalEquations) =>
    matrix.map(
      (entry, at) =>
        entry / Math.sqrt(free.matrix[(at % size) * (size + 1)] * free.matrix[Math.floor(at / size) * (size + 1)]),
    );
  const constrained = { ...free, matrix: free.matrix.slice() };
  for (const { indices, coefficients } of noNetSourceRotation(estimatedSources(free).slice(0, 5))) {
    indices.forEach((row, i) =>
      indices.forEach(
        (column, j) => (constrained.matrix[row * size + column] += 1e21 * coefficients[i] * coefficients[j]),
      ),
    );
  }

  it('lose the celestial datum inside their matrix, and keep it as conditions', () => {
    const imported = load(constrained);
    expect(codes(imported)).toEqual(['sky-datum-removed']);
    expect(largestDifference(scaled(constrained), scaled(free))).toBeGreaterThan(1);
    expect(largestDifference(scaled(imported.equations), scaled(free))).toBeLessThan(1e-9);
    const stations = datumConditions(free).slice(0, 6);
    const again = solveEquations(imported.equations, [...stations, ...imported.constraints]);
    expect(largestDifference(estimatesOf(again), estimatesOf(solveEquations(constrained, stations)))).toBeLessThan(
      1e-7,
    );
  });

  it('stay as they are if the datum is only listed, and warn if it cannot be told from the data', () => {
    expect(load(free)).toMatchObject({ constraints: [], warnings: [] });
    for (const fix of ['nutation', '0107+123']) {
      expect(codes(load(adjustEquations(constrained, { fix: [fix] })))).toEqual(['sky-datum-kept']);
    }
  });

  it('get back the pull of loose constraints only if their vector lacks it', () => {
    const constraints = [...datumConditions(free), holdAtZero(18, 0.1)];
    const { parameters } = solveEquations(free, constraints);
    const sound = { ...free, parameters };
    const vector = multiplyVector(
      free.matrix,
      parameters.map(({ estimate, apriori }) => estimate - apriori),
    );
    const poleOf = (equations: NormalEquations) => solveEquations(equations, constraints).parameters[18].estimate;
    expect(Math.abs(poleOf({ ...sound, vector }) - poleOf(sound))).toBeGreaterThan(0.01);
    expect(poleOf(restoreVector({ ...sound, vector }, constraints))).toBeCloseTo(poleOf(sound), 6);
    expect(restoreVector(sound, constraints)).toBe(sound);
  });
});

describe('importSinex', () => {
  it('reduces parameters of a type that Kalvi lacks', () => {
    const imported = importSinex(Buffer.from(foreign.replaceAll('XPOR  ', 'TROTOT')));
    expect(codes(imported)).toEqual(['parameters-reduced']);
    expect(
      largestDifference(estimatesOf(solveEquations(imported.equations), /STA/), estimatesOf(solved, /STA/)),
    ).toBeLessThan(1e-7);
  });

  it('rebuilds a square sum that was taken before the reduction', () => {
    const imported = importSinex(Buffer.from(foreign.replace(/(OF O-C +)\S+/, '$18.1D+15')));
    expect(codes(imported)).toEqual(['square-sum-rebuilt']);
    expect(imported.equations.weightedSquareSum).toBeCloseTo(bare.weightedSquareSum, 3);
  });

  it('names stations from the list of codes, and warns of the rest', () => {
    const products = new ProductSet([
      parseProduct(Buffer.from(' Aa ALPHA    12345S001 1002 Somewhere\n'), 'codes.txt'),
    ]);
    const imported = importSinex(Buffer.from(foreign.replace(/ R SITE0[01] /g, ' R A dish ')), { products });
    expect(imported.equations.stations.map(({ name }) => name)).toEqual(['1001', 'ALPHA', 'SITE02', 'SITE03']);
    expect(imported.equations.parameters[3].owner).toBe('ALPHA');
    expect(codes(imported)).toEqual(['station-unnamed']);
  });

  it('refuses a file of estimates alone', () => {
    const estimates = foreign.replace(/\+SOLUTION\/NORMAL_EQUATION_VECTOR[^]*%END/, '%END');
    expect(() => importSinex(Buffer.from(estimates), { fileName: 'a.snx' })).toThrow(
      'a.snx: The file has no normal equations',
    );
  });

  it('answers damage with an input error, or with equations that can be written and stacked', () => {
    const lines = foreign.split('\n');
    const junk = fc.constantFrom('', ' ', '-', '+', '*', '9', '0', 'E', ':', '.', '\n', '\0', 'é', '99', 'D+9');
    const edit = fc.tuple(fc.nat(lines.length - 1), fc.nat(79), fc.constantFrom('drop', 'repeat', 'cut', 'put'), junk);
    const outcomes = { read: 0, refused: 0 };
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
      const damaged = [...lines];
      for (const [at, column, kind, text] of edits) {
        const [line, head] = [damaged[at], damaged[at].slice(0, column)];
        damaged[at] = { drop: '', repeat: `${line}\n${line}`, cut: head, put: head + text + line.slice(column + 1) }[
          kind
        ];
      }
      try {
        const { equations } = importSinex(Buffer.from(damaged.join('\n')));
        expect(importSinex(Buffer.from(writeSinex(equations))).equations.parameters).toHaveLength(
          equations.parameters.length,
        );
        expect(stackEquations([equations]).stations.every(({ xM, sigmaXM }) => Number.isFinite(xM + sigmaXM))).toBe(
          true,
        );
        outcomes.read++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        outcomes.refused++;
      }
    });
    fc.assert(property, { seed: 11, numRuns: 200 });
    expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(30);
  });
});
