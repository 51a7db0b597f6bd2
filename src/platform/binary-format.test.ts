import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { binaryFormat } from './binary-format.js';

describe('binaryFormat', () => {
  const format = binaryFormat<Record<string, unknown>>('sample', 2);

  it('returns typed arrays, text and odd numbers as they were, from any alignment', () => {
    const sample = fc.record({
      doubles: fc.float64Array(),
      nested: fc.array(fc.record({ flags: fc.uint8Array(), indices: fc.int32Array() }, { noNullPrototype: true })),
      text: fc.string({ unit: 'binary' }),
      number: fc.constantFrom(NaN, Infinity, -Infinity, 0.1 + 0.2),
    });
    const property = fc.property(sample, fc.nat(7), (value, shift) => {
      const shifted = Buffer.concat([Buffer.alloc(shift), format.encode(value)]).subarray(shift);
      expect(format.decode(shifted)).toEqual(value);
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it('stores only the viewed part of a buffer, and maps', () => {
    const value = { view: Float64Array.of(1, 2, 3, 4).subarray(1, 3), byName: new Map([['a', Int32Array.of(7)]]) };
    expect(format.decode(format.encode(value))).toEqual(value);
  });

  it('upgrades an earlier version, and refuses a later one, another format and a cut', () => {
    const old = binaryFormat('sample', 1).encode({ size: 3 });
    expect(binaryFormat('sample', 2, (value, version) => ({ value, version })).decode(old)).toEqual({
      value: { size: 3 },
      version: 1,
    });
    expect(() => binaryFormat('sample', 1).decode(format.encode({}))).toThrow('found sample of version 2');
    expect(() => binaryFormat('other', 1).decode(old)).toThrow('Expected other');
    expect(() => format.decode(format.encode({ x: new Float64Array(4) }).subarray(0, -8))).toThrow('cut short');
  });
});
