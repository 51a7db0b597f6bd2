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
import { writeSinex } from '../formats/sinex/index.js';
import { importSinex } from './import-sinex.js';
import { solveEquations } from './solve-equations.js';
import { stackEquations } from './stack/stack.js';

const bare = syntheticEquations({ stations: syntheticStations(4), sources: 3 });
const solved = solveEquations(bare);
const foreign = writeSinex({ ...bare, parameters: solved.parameters }).replace('Kalvi', 'Other');
const codes = ({ warnings }: { warnings: { code: string }[] }) => warnings.map(({ code }) => code);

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
