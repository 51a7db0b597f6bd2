import { describe, expect, it } from '@jest/globals';
import iconv from 'iconv-lite';
import { decodeLines, quoted } from './text.js';

const LINES = ['Ny-Ålesund  12 °C', '', 'last €'];
const TEXT = `${LINES.join('\n')}\n`;

describe('decodeLines', () => {
  it.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])('reads %s with a byte-order mark', (encoding) => {
    expect(decodeLines(iconv.encode(TEXT, encoding, { addBOM: true }))).toEqual(LINES);
  });

  it.each(['utf-8', 'utf-16le', 'utf-16be', 'windows-1252'])('reads %s without a mark', (encoding) => {
    expect(decodeLines(iconv.encode(TEXT, encoding))).toEqual(LINES);
  });

  it.each(['\r\n', '\r', '\r\r\n'])('takes %j as one line end', (end) => {
    expect(decodeLines(Buffer.from(`a${end}b${end}`))).toEqual(['a', 'b']);
  });

  it('undoes no-break spaces and colour codes', () => {
    expect(decodeLines(Buffer.from('\x1b[1;32ma\u00a0b\x1b[0m'))).toEqual(['a b']);
  });

  it.each(['\r\n', '\r'])('keeps a blank line between two of %j', (end) => {
    expect(decodeLines(Buffer.from(`a${end}${end}b`))).toEqual(['a', '', 'b']);
  });

  it.each(['a\n\x1a', 'a\x1a\r\n', 'a\n\0\0', 'a\r\n\xff'])('drops the end mark of %j', (text) => {
    expect(decodeLines(Buffer.from(`first line\n${text}`, 'latin1'))).toEqual(['first line', 'a']);
  });
});

it('quotes text briefly and without control characters', () => {
  expect(quoted(' a\x1b[2Jb\nc ')).toBe('"a?[2Jb?c"');
  expect(quoted('x'.repeat(1000))).toHaveLength(83);
});
