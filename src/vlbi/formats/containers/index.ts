import { InputError } from '../../data/diagnostics.js';
import { asBuffer, startsWithBytes } from '../text.js';
import type { FileTree } from './entries.js';
import { gunzip, isGzip } from './gzip.js';
import { type ContainerLimits, DEFAULT_CONTAINER_LIMITS } from './limits.js';
import { isUnixCompress, uncompress } from './lzw.js';
import { isTar, readTar } from './tar.js';
import { isZip, readZip } from './zip.js';

export type { FileTree } from './entries.js';
export { type ContainerLimits, DEFAULT_CONTAINER_LIMITS } from './limits.js';

/** A single file, with its path if an archive held it, or the files of an archive. */
export type Unpacked = { kind: 'file'; bytes: Buffer; path?: string } | { kind: 'archive'; files: FileTree };

/** Enough for a .tar.gz that was zipped for mail. */
const MAX_LAYERS = 4;

const UNSUPPORTED_SIGNATURES: Record<string, number[]> = {
  bzip2: [0x42, 0x5a, 0x68, 0x39, 0x31, 0x41, 0x59],
  xz: [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0],
  zstd: [0x28, 0xb5, 0x2f, 0xfd],
  '7-Zip': [0x37, 0x7a, 0xbc, 0xaf, 0x27, 0x1c],
  RAR: [0x52, 0x61, 0x72, 0x21, 0x1a, 0x07],
};

function openLayer(bytes: Buffer, limits: ContainerLimits): Buffer | FileTree | undefined {
  if (isGzip(bytes)) return gunzip(bytes, limits);
  if (isUnixCompress(bytes)) return uncompress(bytes, limits);
  if (isZip(bytes)) return readZip(bytes, limits);
  if (isTar(bytes)) return readTar(bytes, limits);
  for (const [name, signature] of Object.entries(UNSUPPORTED_SIGNATURES)) {
    if (!startsWithBytes(bytes, signature)) continue;
    throw new InputError(
      'unsupported-archive',
      `The file is packed with ${name}. Unpack it, or use gzip, tar or zip.`,
      { byteOffset: 0 },
    );
  }
  return undefined;
}

/** Takes off .gz, .Z, .tar and .zip, recognised by content. An archive of one file counts as that file. */
export function unpack(input: Uint8Array, ownLimits: Partial<ContainerLimits> = {}): Unpacked {
  const limits: ContainerLimits = {
    maxUnpackedBytes: ownLimits.maxUnpackedBytes ?? DEFAULT_CONTAINER_LIMITS.maxUnpackedBytes,
    maxEntries: ownLimits.maxEntries ?? DEFAULT_CONTAINER_LIMITS.maxEntries,
  };
  let bytes = asBuffer(input);
  let path: string | undefined;
  for (let layer = 0; layer <= MAX_LAYERS; layer++) {
    const content = openLayer(bytes, limits);
    if (!content) return { kind: 'file', bytes, path };
    if (!(content instanceof Map)) bytes = content;
    else if (content.size !== 1) return { kind: 'archive', files: content };
    else for (const [name, read] of content) [path, bytes] = [name, asBuffer(read())];
  }
  throw new InputError('nesting-limit', `The file is packed more than the limit of ${MAX_LAYERS} times.`, {
    byteOffset: 0,
  });
}

/** The one file inside, or the bytes as they are if they are not packed. */
export function decompress(input: Uint8Array, limits?: Partial<ContainerLimits>): Buffer {
  const content = unpack(input, limits);
  if (content.kind === 'file') return content.bytes;
  throw new InputError('several-files', `The archive holds ${content.files.size} files where one is expected.`, {
    byteOffset: 0,
  });
}
