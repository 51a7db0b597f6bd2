import fc from 'fast-check';
import { InputError } from '../../src/vlbi/data/diagnostics.js';

/** Bytes that mean something in text, and the extremes of binary counts. */
const TELLING = [
  '\n',
  ' ',
  '-',
  '*',
  '"',
  ',',
  '9',
  'e99',
  '$END',
  '\0',
  '\xff',
  '\x7f\xff\xff\xff',
  '\0\0\0\0',
  '\xff\xf8\0\0',
];

function mutation(length: number): fc.Arbitrary<(bytes: Buffer) => Buffer> {
  const at = fc.noBias(fc.nat(length));
  const span = fc.integer({ min: 1, max: 200 });
  const patch = fc.oneof(
    fc.constantFrom(...TELLING).map((text) => Buffer.from(text, 'latin1')),
    fc.uint8Array({ minLength: 1, maxLength: 4 }),
  );
  const splice = (start: number, removed: number, added: Uint8Array) => (bytes: Buffer) =>
    Buffer.concat([bytes.subarray(0, start), added, bytes.subarray(start + removed)]);
  return fc.oneof(
    { weight: 6, arbitrary: fc.tuple(at, patch).map(([start, added]) => splice(start, added.length, added)) },
    fc.tuple(at, patch).map(([start, added]) => splice(start, 0, added)),
    fc.tuple(at, span).map(([start, removed]) => splice(start, removed, Buffer.alloc(0))),
    fc.tuple(at, span).map(
      ([start, copied]) =>
        (bytes: Buffer) =>
          splice(start, 0, bytes.subarray(start, start + copied))(bytes),
    ),
    at.map((end) => (bytes: Buffer) => bytes.subarray(0, end)),
  );
}

/** The file after one to three cuts, insertions, repetitions or overwrites. */
export function mutated(original: Uint8Array | string): fc.Arbitrary<Buffer> {
  const bytes: Buffer = Buffer.from(original);
  return fc
    .array(mutation(bytes.length), { minLength: 1, maxLength: 3 })
    .map((changes) => changes.reduce((each, change) => change(each), bytes));
}

/** The result, or undefined for an InputError that has a position. Anything else is thrown. */
export function resultOrRefusal<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError && Object.values(error.position).some((part) => part !== undefined))
      return undefined;
    throw error;
  }
}
