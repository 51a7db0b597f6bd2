import { gzipSync } from 'node:zlib';
import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import {
  largestDifference,
  syntheticEquations,
  syntheticStations,
} from '../../../../test/support/synthetic-equations.js';
import { InputError } from '../../data/diagnostics.js';
import { localAxesAt } from '../../data/geodesy.js';
import { rotate } from '../../numerics/vector3.js';
import { epochFromIso } from '../../time/epoch.js';
import {
  exponential,
  findDatabaseName,
  forEachNumberLine,
  formatSinexEpoch,
  ivsSinexFileName,
  parseSinexEpoch,
  readSinex,
  writeSinex,
} from './index.js';

const read = (text: string, fileName?: string) => readSinex(Buffer.from(text), { fileName });
const small = syntheticEquations({ stations: syntheticStations(3), sources: 4 });
const text = writeSinex(small);
const block = (name: string) => new RegExp(`\\+${name}[^]*?\\n-${name}.*\\n`);

describe('epochs and numbers', () => {
  it.each([
    ['1979-08-03T16:22:56Z', '79:215:58976'],
    ['2020-12-31T00:00:00Z', '20:366:00000'],
    ['2050-01-01T00:00:01Z', '50:001:00001'],
  ])('writes and reads %s', (iso, sinex) => {
    expect(formatSinexEpoch(epochFromIso(iso))).toBe(sinex);
    expect(parseSinexEpoch(sinex)).toEqual(epochFromIso(iso));
  });

  it('rounds into the next year, and knows the open epoch', () => {
    expect(formatSinexEpoch(epochFromIso('2019-12-31T23:59:59.7Z'), 4)).toBe('2020:001:00000');
    expect(formatSinexEpoch(undefined, 4)).toBe('0000:000:00000');
    expect(['00:000:00000', '19:367:00000', '19:001:90000', '19:1:0'].map(parseSinexEpoch)).toEqual(
      Array(4).fill(undefined),
    );
  });

  it('scans every number to the same double as the language does', () => {
    const magnitudes = fc.tuple(fc.double({ min: -10, max: 10, noNaN: true }), fc.integer({ min: -40, max: 38 }));
    const property = fc.property(magnitudes, ([mantissa, power]) => {
      const written = exponential(mantissa * 10 ** power);
      let scanned: number[] = [];
      const body = `* comment\n${written} ${written.replace('E', 'd')}\t${mantissa}\n`;
      forEachNumberLine(
        { name: '', qualifiers: [], line: 1, body },
        (numbers, count) => (scanned = [...numbers.slice(0, count)]),
      );
      expect(written).toHaveLength(21);
      expect(scanned).toEqual([Number(written), Number(written), Number(`${mantissa}`)]);
    });
    fc.assert(property, { seed: 5, numRuns: 300 });
  });
});

describe('writeSinex', () => {
  it('keeps to the columns of SINEX 2.02', () => {
    const lines = text.trimEnd().split('\n');
    expect(lines[0]).toBe('%=SNX 2.02 KAL 20:152:86200 KAL 20:152:00200 20:152:86200 R 00025 2 S E C');
    expect(lines.at(-1)).toBe('%ENDSNX');
    expect(lines.filter((line) => line.length > 80 || !/^[%+*\- ][ -~]*$/.test(line))).toEqual([]);
    expect(lines).toContain('    13 XPOR   ---- --    1 20:152:43200 masD 2  1.50000000000000E+00 0.00000E+00');
    expect(lines).toContain(' 1001  A --------- R SITE00                   0  0  0.0 -41 48 37.1     0.0');
    expect(lines.filter((line) => line[0] === '+').map((line) => line.slice(1))).toEqual([
      ...['FILE/REFERENCE', 'FILE/COMMENT', 'NUTATION/DATA', 'PRECESSION/DATA', 'SOURCE/ID', 'SITE/ID'],
      ...['SITE/ECCENTRICITY', 'SOLUTION/EPOCHS', 'SOLUTION/STATISTICS', 'SOLUTION/APRIORI'],
      ...['SOLUTION/NORMAL_EQUATION_VECTOR', 'SOLUTION/NORMAL_EQUATION_MATRIX L'],
    ]);
  });

  it('is read back to 15 digits, also gzipped', () => {
    const file = readSinex(gzipSync(writeSinex({ ...small, loadingVector: small.vector.map((b) => b / 7) })));
    const relative = (a: Float64Array, b: Float64Array) =>
      Math.max(...a.map((x, i) => Math.abs(x - b[i]) / Math.abs(x) || 0));
    expect(relative(small.matrix, file.normals!.matrix)).toBeLessThan(1e-14);
    expect(relative(small.vector, file.normals!.vector)).toBeLessThan(1e-14);
    expect(
      relative(
        small.vector,
        file.normals!.loadingVector!.map((b) => 7 * b),
      ),
    ).toBeLessThan(1e-14);
    expect(file.parameters.map(({ type, owner }) => type + owner)).toEqual(
      small.parameters.map(({ type, owner }) => type + owner),
    );
    expect(file).toMatchObject({
      sessionName: small.sessionName,
      simulated: true,
      start: small.start,
      sources: small.sources,
    });
    expect(read(writeSinex({ ...small, simulated: false })).simulated).toBe(false);
  });

  it('tells apart stations that share or lack a CDP number, and keeps the datum', () => {
    const names = ['TWIN_A', 'TWIN_B', 'NEWDISH1', 'NEWDISH2', '85-3', 'A_LONGER_NAME'];
    const stations = syntheticStations(6).map((s, k) => ({
      ...s,
      name: names[k],
      cdpCode: ['7001', '7001', '9999'][k],
    }));
    const equations = syntheticEquations({ stations });
    equations.stations[1].inDatum = false;
    const written = writeSinex(equations);
    expect(written.match(/(?<=STAX {3}).{7}/g)!.slice(0, 6)).toEqual([
      '7001  A',
      '7001  B',
      'NEWD  A',
      'NEW1  A',
      'X853  A',
      'ALON  A',
    ]);
    const file = read(written);
    expect(file.stations.map(({ name, cdpCode, inDatum }) => [name, cdpCode, inDatum])).toEqual(
      names.map((name, k) => [name, k < 2 ? '7001' : undefined, k !== 1]),
    );
    expect(file.parameters.filter(({ type }) => type === 'STAY').map(({ owner }) => owner)).toEqual(names);
  });

  it('writes the monument, and reads back the reference point whatever the rounding of the eccentricity', () => {
    const stations = syntheticStations(3).map((s) => ({ ...s, eccentricityM: [1.23456789, -123.456789, 0] as const }));
    const equations = syntheticEquations({ stations });
    const written = writeSinex(equations);
    expect(Number(/STAX.* m {4}2 (.{21})/.exec(written)![1])).toBeCloseTo(stations[0].positionM[0] - 1.2346, 7);
    const aprioris = ({ parameters }: { parameters: { apriori?: number }[] }) =>
      parameters.map(({ apriori }) => apriori!);
    expect(largestDifference(aprioris(read(written)), aprioris(equations))).toBeLessThan(1e-8);
  });

  it("keeps users' text as text", () => {
    const hostile = `Ünal\n-FILE/COMMENT\n%ENDSNX\r+SITE/ID \u0000 ${'x'.repeat(200)} 東京`;
    const header = {
      agency: 'a\nb',
      description: hostile,
      contact: hostile,
      comments: ['-FILE/COMMENT', 'Session: other', hostile],
    };
    const written = writeSinex(small, header);
    expect(written.split('\n').filter((line) => line.length > 80 || /[^ -~]/.test(line))).toEqual([]);
    const file = read(written);
    expect(file).toMatchObject({ agency: 'A-B', sessionName: small.sessionName });
    expect(file.contact).toMatch(/^Unal -FILE\/COMMENT %ENDSNX/);
    expect(file.normals).toEqual(read(text).normals);
  });

  it('refuses a value that is no number', () => {
    expect(() => writeSinex({ ...small, vector: small.vector.map(() => NaN) })).toThrow('NaN cannot be written');
  });

  it('names files as the IVS does', () => {
    expect(ivsSinexFileName('21MAY10XA', { centre: 'GFZ', solution: '2019a' })).toBe('21MAY10XA_gfz2019a.snx');
    expect(ivsSinexFileName('../20230315-r41094')).toBe('x--20230315-r41094_kal0000a.snx');
    expect(['x/21may10xa_gfz2019a.snx', '20230315-R41094_a.snx', 'a.snx'].map(findDatabaseName)).toEqual([
      '21MAY10XA',
      '20230315-r41094',
      undefined,
    ]);
  });
});

describe('readSinex', () => {
  const foreign = text.replace('Kalvi', 'Other');

  it('reads an upper triangle', () => {
    const size = small.parameters.length;
    const { matrix } = read(text).normals!;
    const lines = [...matrix].flatMap((value, at) =>
      at % size >= Math.floor(at / size)
        ? ` ${Math.floor(at / size) + 1} ${(at % size) + 1} ${exponential(value)}`
        : [],
    );
    const title = 'SOLUTION/NORMAL_EQUATION_MATRIX';
    expect(read(text.replace(block(title), `+${title} U\n${lines.join('\n')}\n-${title} U\n`)).normals!.matrix).toEqual(
      matrix,
    );
  });

  it('turns UT1−TAI into UT1−UTC', () => {
    const file = read(foreign.replaceAll('UT    ', 'UT1   ').replace('-2.10000000000000E+02', '-3.72100000000000D+04'));
    expect(file.parameters.find(({ type }) => type === 'UT')!.apriori).toBeCloseTo(-210, 9);
  });

  it('turns an eccentricity in up, north and east into Earth-fixed axes', () => {
    const [station] = read(
      foreign.replace('XYZ   0.0000   0.0000   0.0000', 'UNE   4.0000   0.5000-100.2500'),
    ).stations;
    expect(
      largestDifference(rotate(localAxesAt(small.stations[0].positionM), station.eccentricityM), [4, -100.25, 0.5]),
    ).toBeLessThan(1e-9);
  });

  it('gives the parameters of sites that all have the code 9999 to them in turn', () => {
    const file = read(foreign.replace(/ 100[123] {2}A/g, ' 9999  A').replace('SITE00   ', 'New dish '));
    expect(file.parameters.filter(({ type }) => type === 'STAZ').map(({ owner }) => owner)).toEqual([
      'NEW_DISH',
      'SITE01',
      'SITE02',
    ]);
  });

  it('reads estimates and their correlations without normal equations', () => {
    const estimates = writeSinex({
      ...small,
      parameters: small.parameters.map((p) => ({ ...p, estimate: p.apriori + 1, sigma: 2 })),
    })
      .replace(block('SOLUTION/APRIORI'), '')
      .replace(block('SOLUTION/NORMAL_EQUATION_VECTOR'), '')
      .replace(
        block('SOLUTION/NORMAL_EQUATION_MATRIX'),
        '+SOLUTION/MATRIX_ESTIMATE L CORR\n 1 1 2.0\n 2 1 0.5 3.0\n-SOLUTION/MATRIX_ESTIMATE L CORR\n',
      );
    const file = read(estimates);
    expect(file.normals).toBeUndefined();
    expect(file.parameters[9]).toMatchObject({ type: 'XPO', estimate: 121, sigma: 2, apriori: undefined });
    expect([0, 1, 26].map((at) => file.covariance![at])).toEqual([4, 3, 9]);
  });

  const lineOf = (part: string) => text.slice(0, text.indexOf(part)).split('\n').length;
  it.each([
    ['another kind of file', 'station,epoch\n', /a\.snx, line 1: This is not a SINEX file/],
    ['a cut file', text.slice(0, -200), /ends inside the block SOLUTION\/NORMAL_EQUATION_MATRIX/],
    ['two files in one', text + text, /A second file follows/],
    ['an open block', text.replace('-SITE/ID\n', ''), /The block SITE\/ID of line \d+ is not closed/],
    [
      'a bad number',
      text.replace('1.20000000000000E+02', '1,2'),
      new RegExp(`line ${lineOf('1.20000000000000E+02')}: Expected a number`),
    ],
    [
      'a bad number in the matrix',
      text.replace('\n     2     1 ', '\n     2     1 ****'),
      new RegExp(`line ${lineOf('     2     1 ')}: Expected a number`),
    ],
    [
      'a row beyond the matrix',
      text.replace('\n     2     1 ', '\n    99     1 '),
      /There is no parameter 99: the file has 25/,
    ],
    ['another unit', text.replace('mas  2', 'as   2'), /XPO must be in mas, not "as"/],
    ['a site that is not listed', text.replace('STAX   1002', 'STAX   4711'), /The site "4711" is not in SITE\/ID/],
    ['a matrix alone', text.replace(block('SOLUTION/NORMAL_EQUATION_VECTOR'), ''), /comes without its vector/],
  ])('names the cause for %s', (_, damaged, message) => {
    expect(() => read(damaged, 'a.snx').normals).toThrow(message);
    expect(() => read(damaged, 'a.snx').normals).toThrow(InputError);
  });
});
