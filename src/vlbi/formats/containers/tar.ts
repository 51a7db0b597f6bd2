import { Header, type HeaderData } from 'tar/header';
import { Pax } from 'tar/pax';
import { type FileTree, isLitter, safeRelativePath, unsafeEntry } from './entries.js';
import {
  checkEntryCount,
  type ContainerLimits,
  damagedContainer,
  truncatedContainer,
  unpackedTooLarge,
} from './limits.js';

const BLOCK_BYTES = 512;
const MAX_EXTENSION_BYTES = 2 ** 16;
const FILE_TYPES = ['File', 'OldFile', 'ContiguousFile'];
const EXTENSION_TYPES = ['ExtendedHeader', 'OldExtendedHeader', 'NextFileHasLongPath'];
const SKIPPED_TYPES = ['GlobalExtendedHeader', 'NextFileHasLongLinkpath', 'TapeVolumeHeader'];

function headerAt(archive: Buffer, offset: number, extension?: HeaderData): Header | undefined {
  try {
    const header = new Header(archive, offset, extension);
    return header.nullBlock || (header.cksumValid && Number.isSafeInteger(header.size ?? 0)) ? header : undefined;
  } catch {
    return undefined;
  }
}

export const isTar = (bytes: Buffer): boolean => headerAt(bytes, 0)?.cksumValid ?? false;

/** A long name or PAX record, which describes the entry after it. */
function readExtension(header: Header, body: Buffer, offset: number): HeaderData {
  if (body.length > MAX_EXTENSION_BYTES) throw damagedContainer('tar archive', 'a header is too long', offset);
  const text = body.toString('utf8');
  if (header.type === 'NextFileHasLongPath') return { path: text.split('\0', 1)[0] };
  const { path, size } = Pax.parse(text);
  return { path: path === undefined ? undefined : String(path), size };
}

function addEntry(files: FileTree, header: Header, body: Buffer): void {
  const path = safeRelativePath(header.path ?? '');
  if (header.type === 'Directory') return;
  if (!FILE_TYPES.includes(header.type)) {
    throw unsafeEntry(path, header.type.endsWith('Link') ? 'is a link' : 'is not a regular file');
  }
  if (!isLitter(path)) files.set(path, () => body);
}

/** The files are views of the archive's memory. */
export function readTar(archive: Buffer, limits: ContainerLimits): FileTree {
  if (archive.length > limits.maxUnpackedBytes) throw unpackedTooLarge(limits.maxUnpackedBytes, limits);
  const files: FileTree = new Map();
  let extension: HeaderData | undefined;
  for (let offset = 0, headers = 1, entries = 0; ; headers++) {
    if (offset + BLOCK_BYTES > archive.length) throw truncatedContainer('tar archive', archive.length);
    const header = headerAt(archive, offset, extension);
    if (!header) throw damagedContainer('tar archive', 'a header fails its checksum', offset);
    if (header.nullBlock) return files;
    const size = header.size ?? 0;
    const body = archive.subarray(offset + BLOCK_BYTES, offset + BLOCK_BYTES + size);
    if (EXTENSION_TYPES.includes(header.type)) {
      extension = readExtension(header, body, offset);
    } else if (!SKIPPED_TYPES.includes(header.type)) {
      addEntry(files, header, body);
      extension = undefined;
      entries++;
    }
    // An entry has up to three headers; more are counted as entries so that they cannot go on without end.
    checkEntryCount(Math.max(entries, Math.floor(headers / 3)), limits);
    offset += BLOCK_BYTES * (1 + Math.ceil(size / BLOCK_BYTES));
  }
}
