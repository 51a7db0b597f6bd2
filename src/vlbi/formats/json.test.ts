import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { refusal } from '../../../test/support/input-errors.js';
import { readJson } from './json.js';

it('reads JSON as PowerShell saves it', () => {
  expect(readJson(Buffer.from('\ufeff{\r\n\t"a": ["é", -1.5e3]\r\n}\r\n', 'utf16le'))).toEqual({ a: ['é', -1500] });
});

it('agrees with JSON.parse on valid text', () => {
  const property = fc.property(
    fc.json({ maxDepth: 5 }),
    (text) => void expect(readJson(text)).toEqual(JSON.parse(text)),
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});

it.each([
  ['{\n  "a": 1,\n}', 3, 'column 1: a comma stands before }'],
  ['{"a": 1\n "b": 2}', 2, 'column 2: expected a comma or }'],
  ["{'a': 1}", 1, 'straight double quotes'],
  ['{\n// note\n}', 2, 'no comments'],
  ['{"a": 1,\n"a": 2}', 2, '"a" is given twice'],
  ['{"a": "C:\\data"}', 1, 'backslash'],
  ['{"a": [1, ', 1, 'the end of the text'],
  ['{} {}', 1, 'expected the end'],
  ['['.repeat(100), 1, 'nested deeper'],
])('refuses %j with line and cause', (text, line, words) => {
  expect(refusal(() => readJson(text))).toMatchObject({
    code: 'invalid-json',
    position: { line },
    message: expect.stringContaining(words),
  });
});
