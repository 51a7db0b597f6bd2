import { Header } from 'tar';
import { contentHash } from '../platform/index.js';

export interface ArchiveEntry {
  id: string;
  /** An IVS file name, without .gz. */
  fileName: string;
  createdAt: Date;
}

const BLOCK_BYTES = 512;
const CHECKSUM_FILE = 'SHA256SUMS';

function* tarEntry(path: string, bytes: Uint8Array, mtime: Date): Generator<Uint8Array> {
  const block = Buffer.alloc(BLOCK_BYTES);
  new Header({ path, type: 'File', mode: 0o644, size: bytes.length, mtime }).encode(block);
  yield block;
  yield bytes;
  if (bytes.length % BLOCK_BYTES > 0) yield Buffer.alloc(BLOCK_BYTES - (bytes.length % BLOCK_BYTES));
}

/**
 * A tar file laid out as at the IVS data centres, one file in memory at a time. Of entries with one name the first
 * keeps it, and the others go into a folder named by their id. The checksums come last, for `sha256sum -c`.
 */
export async function* sinexArchive<Entry extends ArchiveEntry>(
  entries: Entry[],
  gzippedSinex: (entry: Entry) => Promise<Uint8Array | undefined>,
): AsyncGenerator<Uint8Array> {
  const checksums = new Map<string, string>();
  let newest = new Date(0);
  for (const entry of entries) {
    const bytes = await gzippedSinex(entry);
    if (!bytes) continue;
    const { id, fileName, createdAt } = entry;
    const folder = fileName.slice(fileName.lastIndexOf('_') + 1, -'.snx'.length);
    const usual = `${folder}/${fileName}.gz`;
    const path = checksums.has(usual) ? `${folder}/${id}/${fileName}.gz` : usual;
    checksums.set(path, contentHash(bytes));
    if (createdAt > newest) newest = createdAt;
    yield* tarEntry(path, bytes, createdAt);
  }
  const list = [...checksums].map(([path, checksum]) => `${checksum}  ${path}\n`).join('');
  yield* tarEntry(CHECKSUM_FILE, Buffer.from(list), newest);
  yield Buffer.alloc(2 * BLOCK_BYTES);
}
