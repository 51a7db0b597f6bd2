import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { CATALOGUES } from '../../../../test/simulation/invented-catalogues.js';
import { InputError } from '../../data/diagnostics.js';
import { RAD_PER_DEG } from '../../numerics/units.js';
import { splitLines } from '../text.js';
import { readSkedCatalogue, recogniseSkedCatalogue, SKED_KINDS, type SkedKind } from './index.js';

const read = <Kind extends SkedKind>(kind: Kind, text: string = CATALOGUES[kind]) =>
  readSkedCatalogue(kind, splitLines(text));

describe('the sked catalogues', () => {
  it.each(SKED_KINDS)('%s is recognised with or without its comments', (kind) => {
    const lines = splitLines(CATALOGUES[kind]);
    expect(recogniseSkedCatalogue(lines)).toBe(kind);
    expect(recogniseSkedCatalogue(lines.filter((line) => !line.startsWith('*')))).toBe(kind);
  });

  it('takes no other text for a catalogue', () => {
    for (const text of ['', '* only a comment', '2020 1 1 58849 0.07 0.28 -0.17 0.0004 0.0 0.0']) {
      expect(recogniseSkedCatalogue(splitLines(text))).toBeUndefined();
    }
  });

  it('reads an antenna and the version', () => {
    const { version, entries } = read('sked-antennas');
    expect(version).toBe('2031-01-01_test');
    expect(entries.map(({ mount }) => mount)).toEqual(['AZEL', 'EQUA', 'X-YN', 'X-YE', 'AZEL']);
    expect(entries[0].axes).toEqual([
      { rateDegPerMin: 90, overheadS: 7, minDeg: 250, maxDeg: 650 },
      { rateDegPerMin: 45, overheadS: 3, minDeg: 8, maxDeg: 84 },
    ]);
    expect(entries[2].maskId).toBeUndefined();
  });

  it('gives each band its own elevation model, and copes with a missing column', () => {
    const { entries } = read('sked-equipment');
    expect(entries[1].bands).toEqual([
      { band: 'X', sefdJy: 900, elevationModel: { power: 1, c0: 0.9, c1: 0.1 } },
      { band: 'S', sefdJy: 1200, elevationModel: { power: 0.5, c0: 0.8, c1: 0.2 } },
    ]);
    expect(entries[3].bands.map(({ sefdJy }) => sefdJy)).toEqual([5200, 4100]);
  });

  it('tells lines from steps, and joins continuation lines', () => {
    expect(read('sked-masks').entries.map(({ kind, curve }) => [kind, curve.shape, curve.valuesDeg])).toEqual([
      ['horizon', 'lines', [6, 35, 10, 25, 6]],
      ['axis', 'steps', [30, 55]],
      ['horizon', 'steps', [30, 8, 22]],
    ]);
  });

  it('keeps the sign of a declination of −0°', () => {
    const [source] = read('sked-sources').entries;
    expect(source.commonName).toBe('ALIAS');
    expect(source.decRad / RAD_PER_DEG).toBeCloseTo(-0.51, 12);
    expect(source.raRad / RAD_PER_DEG).toBeCloseTo(180.76875, 12);
  });

  it('warns of a line of the change log that lost its star', () => {
    const { entries, warnings } = read('sked-antennas', `2030-05-06 Added an antenna\n${CATALOGUES['sked-antennas']}`);
    expect(entries).toHaveLength(5);
    expect(warnings[0].message).toContain('Line 1');
  });

  it.each<[SkedKind, string, string, RegExp]>([
    ['sked-antennas', '90.0  7', '9O.0  7', /line 3: The slew rate of the first axis must be a number/],
    ['sked-antennas', 'HADC', 'POLE', /line 4: "POLE" is not a known mount/],
    ['sked-antennas', ' El 12 --', '', /line 7: The line ends before the position code/],
    ['sked-positions', '4942000.3', '494200.3', /line 2: The position is not on the Earth/],
    ['sked-masks', '270 25', '170 25', /line 2: The next azimuth must lie between 180 and 360/],
    ['sked-masks', ' - 270 25 360 6\n', '', /line 2: The horizon mask ends at 180°/],
    ['sked-sources', 'ALIAS', '\x1b[32mALIAS', /line 1: The line holds a control character/],
    ['sked-sources', '36.0 2000.0', '36.0 1950.0', /line 1: Only positions of the equinox 2000/],
  ])('names line and cause of a fault in %s', (kind, good, bad, message) => {
    expect(() => read(kind, CATALOGUES[kind].replace(good, bad))).toThrow(message);
  });

  it.each(SKED_KINDS)('a damaged %s gives finite numbers or an InputError', (kind) => {
    const text = CATALOGUES[kind];
    const edit = fc.tuple(
      fc.nat(text.length),
      fc.nat(30),
      fc.constantFrom('', ' ', '\n', '-', '*', 'X', '1e999', '.', '9'),
    );
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
      const damaged = edits.reduce((sum, [at, cut, insert]) => sum.slice(0, at) + insert + sum.slice(at + cut), text);
      recogniseSkedCatalogue(splitLines(damaged));
      try {
        // JSON writes NaN and Infinity as null.
        return !JSON.stringify(read(kind, damaged).entries).includes('null');
      } catch (error) {
        return error instanceof InputError;
      }
    });
    fc.assert(property, { seed: 8, numRuns: 300 });
  });
});
