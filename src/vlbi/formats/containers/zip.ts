// Field offsets follow PKWARE's APPNOTE, section 4.3. The directory is read here because the zip libraries
// that work synchronously show neither links nor checksums.
import { crc32, inflateRawSync } from 'node:zlib';
import { InputError } from '../../data/diagnostics.js';
import { quoted, startsWithBytes } from '../text.js';
import { type FileTree, isLitter, safeRelativePath, unsafeEntry } from './entries.js';
import {
  allowedBytes,
  checkEntryCount,
  type ContainerLimits,
  damagedContainer,
  truncatedContainer,
  unpackedTooLarge,
} from './limits.js';

const END_SIGNATURE = Buffer.from('PK\x05\x06', 'latin1');
const ZIP64_LOCATOR_SIGNATURE = 0x07064b50;
const ENTRY_SIGNATURE = 0x02014b50;
const IN_ZIP64_FIELD = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];
const [FILE_TYPE_MASK, SYMBOLIC_LINK] = [0o170000, 0o120000];

interface ZipEntry {
  path: string;
  isLink: boolean;
  encrypted: boolean;
  method: number;
  checksum: number;
  size: number;
  packedSize: number;
  offset: number;
}

export const isZip = (bytes: Uint8Array): boolean =>
  startsWithBytes(bytes, [0x50, 0x4b, 3, 4]) || startsWithBytes(bytes, [0x50, 0x4b, 5, 6]);

const readUint64 = (buffer: Buffer, at: number): number => Number(buffer.readBigUInt64LE(at));

function locateDirectory(archive: Buffer): { count: number; offset: number } {
  const end = archive.lastIndexOf(END_SIGNATURE);
  if (end < 0 || end + 22 > archive.length) throw truncatedContainer('zip archive', archive.length);
  if (end < 20 || archive.readUInt32LE(end - 20) !== ZIP64_LOCATOR_SIGNATURE) {
    return { count: archive.readUInt16LE(end + 10), offset: archive.readUInt32LE(end + 16) };
  }
  const end64 = readUint64(archive, end - 12);
  return { count: readUint64(archive, end64 + 32), offset: readUint64(archive, end64 + 48) };
}

/** Replaces the values that did not fit 32 bits by those in the zip64 extra field. */
function widened(values: number[], extra: Buffer): number[] {
  let at = 0;
  while (at + 4 <= extra.length && extra.readUInt16LE(at) !== 1) at += 4 + extra.readUInt16LE(at + 2);
  let next = 0;
  return values.map((value) => (value === IN_ZIP64_FIELD ? readUint64(extra, at + 4 + 8 * next++) : value));
}

function* directoryEntries(archive: Buffer, limits: ContainerLimits): Generator<ZipEntry> {
  const directory = locateDirectory(archive);
  checkEntryCount(directory.count, limits);
  for (let i = 0, at = directory.offset; i < directory.count; i++) {
    if (archive.readUInt32LE(at) !== ENTRY_SIGNATURE) throw new RangeError('No directory entry');
    const nameEnd = at + 46 + archive.readUInt16LE(at + 28);
    const extraEnd = nameEnd + archive.readUInt16LE(at + 30);
    const narrow = [24, 20, 42].map((field) => archive.readUInt32LE(at + field));
    const [size, packedSize, offset] = widened(narrow, archive.subarray(nameEnd, extraEnd));
    const localHeaderBytes = 30 + archive.readUInt16LE(offset + 26) + archive.readUInt16LE(offset + 28);
    yield {
      path: archive.toString('utf8', at + 46, nameEnd),
      isLink: (archive.readUInt16LE(at + 40) & FILE_TYPE_MASK) === SYMBOLIC_LINK,
      encrypted: (archive[at + 8] & 1) === 1,
      method: archive.readUInt16LE(at + 10),
      checksum: archive.readUInt32LE(at + 16),
      size,
      packedSize,
      offset: offset + localHeaderBytes,
    };
    at = extraEnd + archive.readUInt16LE(at + 32);
  }
}

function readDirectory(archive: Buffer, limits: ContainerLimits): ZipEntry[] {
  try {
    return [...directoryEntries(archive, limits)];
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw damagedContainer('zip archive', 'its directory points outside the file', archive.lastIndexOf(END_SIGNATURE));
  }
}

function extract(archive: Buffer, entry: ZipEntry): Buffer {
  const { path, method, offset, size } = entry;
  if (entry.encrypted || (method !== STORED && method !== DEFLATED)) {
    const problem = entry.encrypted ? 'is encrypted' : 'is packed by a method other than deflate';
    throw new InputError('unsupported-archive', `${quoted(path)} ${problem}. Pack it again as a plain zip or .tgz.`, {
      byteOffset: offset,
    });
  }
  const packed = archive.subarray(offset, offset + entry.packedSize);
  try {
    const bytes = method === STORED ? packed : inflateRawSync(packed, { maxOutputLength: size + 1 });
    if (bytes.length === size && crc32(bytes) === entry.checksum) return bytes;
  } catch {
    // Data that does not inflate is reported like a wrong checksum.
  }
  throw damagedContainer('zip archive', `${quoted(path)} fails its checksum`, offset);
}

/** Sizes are checked in the directory; a file is inflated when it is read, and never beyond its stated size. */
export function readZip(archive: Buffer, limits: ContainerLimits): FileTree {
  const entries = readDirectory(archive, limits);
  const allowed = allowedBytes(archive.length, limits);
  if (entries.reduce((sum, { size }) => sum + size, 0) > allowed) throw unpackedTooLarge(allowed, limits);
  const files: FileTree = new Map();
  for (const entry of entries) {
    const path = safeRelativePath(entry.path);
    if (entry.isLink) throw unsafeEntry(path, 'is a link');
    if (!/[\\/]$/.test(entry.path) && !isLitter(path)) files.set(path, () => extract(archive, entry));
  }
  return files;
}
