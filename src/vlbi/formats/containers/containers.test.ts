import { gzipSync } from 'node:zlib';
import { describe, expect, it } from '@jest/globals';
import { zipSync } from 'fflate';
import { Pax } from 'tar/pax';
import { tar, tarEntry, tarOfEntries, unixCompress } from '../../../../test/support/archive-writers.js';
import { refusal } from '../../../../test/support/input-errors.js';
import { decompress, unpack } from './index.js';

const TEXT = Buffer.from(
  Array.from({ length: 6000 }, (_, i) => `${(i * i * 7919) % 100_003}`).join(' ') + 'a'.repeat(300),
);
const TWO_FILES = { 'db/a.txt': TEXT, 'db/b.txt': Buffer.from('b') };
const MIB = 2 ** 20;

function contents(bytes: Uint8Array) {
  const unpacked = unpack(bytes);
  if (unpacked.kind !== 'archive') throw new Error('Expected an archive');
  return Object.fromEntries([...unpacked.files].map(([path, read]) => [path, Buffer.from(read()).toString()]));
}

describe('decompress', () => {
  it.each([
    ['plain bytes', TEXT],
    ['gzip', gzipSync(TEXT)],
    ['joined gzip members', Buffer.concat([gzipSync(TEXT.subarray(0, 30_000)), gzipSync(TEXT.subarray(30_000))])],
    ['.Z with wider codes and a cleared table', unixCompress(TEXT)],
    ['a tar of one file', tar({ one: TEXT })],
    ['a stored zip', zipSync({ one: TEXT }, { level: 0 })],
    ['a .gz zipped on macOS', zipSync({ 'one.gz': gzipSync(TEXT), '__MACOSX/._one.gz': TEXT, '.DS_Store': TEXT })],
  ])('reads %s', (_, bytes) => {
    expect(decompress(bytes).equals(TEXT)).toBe(true);
  });

  it('reads what the Unix compress program wrote', () => {
    expect(decompress(Buffer.from('H52QZMqwCZMHRMCBBQ8SBBGmocOH', 'base64')).toString()).toBe(
      'delay delay delay aaaaaaaaaa',
    );
  });

  it('refuses several files, other packers and endless layers', () => {
    expect(refusal(() => decompress(tar(TWO_FILES))).code).toBe('several-files');
    expect(refusal(() => decompress(Buffer.from('BZh91AY&SY'))).message).toContain('bzip2');
    const layers = Array.from({ length: 5 }).reduce<Buffer>((inner) => gzipSync(inner), TEXT);
    expect(refusal(() => decompress(layers)).code).toBe('nesting-limit');
  });
});

describe('unpack', () => {
  it.each([
    ['.tgz', gzipSync(tar(TWO_FILES))],
    ['.tar.Z', unixCompress(tar(TWO_FILES))],
    ['.zip', zipSync(TWO_FILES)],
    ['.zip with backslashes', zipSync({ 'db\\a.txt': TEXT, 'db\\b.txt': Buffer.from('b') })],
    ['.tar with litter', tar({ './db/a.txt': TEXT, './db/._a.txt': 'x', './db/b.txt': 'b' })],
  ])('lists a %s', (_, bytes) => {
    expect(contents(bytes)).toEqual({ 'db/a.txt': TEXT.toString(), 'db/b.txt': 'b' });
  });

  it('takes long names from PAX and GNU headers', () => {
    const [pax, gnu] = ['p'.repeat(300), 'g'.repeat(300)];
    const longName = tarEntry('././@LongLink', `${gnu}\0`, { type: 'NextFileHasLongPath' });
    const archive = tarOfEntries([
      new Pax({ path: pax }).encode(),
      tarEntry('cut', '1'),
      longName,
      tarEntry('cut', '2'),
    ]);
    expect(contents(archive)).toEqual({ [pax]: '1', [gnu]: '2' });
  });

  it.each([
    ['an absolute path', tar({ '/data/a': 'x' })],
    ['a drive letter', zipSync({ 'C:\\a': TEXT })],
    ['".." in a tar', tar({ 'db/../../a': 'x' })],
    ['".." in a zip', zipSync({ '..\\a': TEXT })],
    ['a symbolic link in a tar', tarOfEntries([tarEntry('a', '', { type: 'SymbolicLink', linkpath: 'b' })])],
    ['a hard link', tarOfEntries([tarEntry('a', '', { type: 'Link', linkpath: 'b' })])],
    ['a symbolic link in a zip', zipSync({ a: [Buffer.from('b'), { os: 3, attrs: 0o120777 << 16 }] })],
  ])('refuses %s', (_, bytes) => {
    expect(refusal(() => unpack(bytes)).code).toBe('unsafe-path');
  });

  it.each([
    ['gzip', gzipSync(TEXT)],
    ['tar', tar(TWO_FILES)],
    ['zip', zipSync(TWO_FILES)],
  ])('says that a %s is truncated, and where', (_, bytes) => {
    expect(refusal(() => unpack(bytes.subarray(0, 5000)))).toMatchObject({
      code: 'truncated-file',
      position: { byteOffset: 5000 },
    });
  });

  it('notices a changed byte in a zip', () => {
    const archive = zipSync({ one: TEXT }, { level: 0 });
    archive[100] ^= 1;
    expect(refusal(() => unpack(archive)).code).toBe('damaged-archive');
  });
});

describe('limits', () => {
  it.each([
    ['gzip', gzipSync(TEXT)],
    ['.Z', unixCompress(TEXT)],
    ['zip', zipSync({ one: TEXT })],
  ])('hold a %s to the unpacked size, to the byte', (_, bytes) => {
    expect(decompress(bytes, { maxUnpackedBytes: TEXT.length })).toHaveLength(TEXT.length);
    expect(refusal(() => decompress(bytes, { maxUnpackedBytes: TEXT.length - 1 })).message).toContain(
      `unpacked size of ${TEXT.length - 1} bytes`,
    );
  });

  it.each([tar(TWO_FILES), zipSync(TWO_FILES)])('count entries', (bytes) => {
    expect(unpack(bytes, { maxEntries: 2 }).kind).toBe('archive');
    expect(refusal(() => unpack(bytes, { maxEntries: 1 })).code).toBe('entry-count-limit');
  });

  it('refuse a bomb of 40 GiB by the ratio of its start', () => {
    const bomb = Buffer.concat(new Array(10_000).fill(gzipSync(Buffer.alloc(4 * MIB))));
    expect(refusal(() => unpack(bomb))).toMatchObject({
      code: 'unpacked-size-limit',
      message: expect.stringContaining('100 times'),
    });
  });

  it('do not inflate a zip entry beyond the size that it states', () => {
    const archive = Buffer.from(zipSync({ one: TEXT }));
    archive.writeUInt32LE(10, archive.lastIndexOf('PK\x01\x02') + 24);
    expect(refusal(() => unpack(archive)).code).toBe('damaged-archive');
  });
});
