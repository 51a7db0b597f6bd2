import { constants, gunzipSync, type ZlibOptions } from 'node:zlib';
import { startsWithBytes } from '../text.js';
import {
  allowedBytes,
  type ContainerLimits,
  damagedContainer,
  truncatedContainer,
  unpackedTooLarge,
} from './limits.js';

const PROBED_BYTES = 512 * 1024;
const CHUNK_BYTES = { least: 2 ** 16, most: 2 ** 26 };
/** Above that of any real file. */
const USUAL_EXPANSION = 20;

export const isGzip = (bytes: Uint8Array): boolean => startsWithBytes(bytes, [0x1f, 0x8b]);

function inflate(packed: Buffer, limits: ContainerLimits, options: ZlibOptions): Buffer {
  const allowed = allowedBytes(packed.length, limits);
  try {
    return gunzipSync(packed, { maxOutputLength: allowed, ...options });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE') throw unpackedTooLarge(allowed, limits);
    if (code === 'Z_BUF_ERROR') throw truncatedContainer('gzip file', packed.length);
    throw damagedContainer('gzip file', message, 0);
  }
}

/** The size that the trailer declares is only a hint: it is arbitrary in a truncated file and too small in a joined one. */
export function gunzip(packed: Buffer, limits: ContainerLimits): Buffer {
  // The start of a bomb already passes the allowed ratio, so the rest is never inflated.
  if (packed.length > 2 * PROBED_BYTES)
    inflate(packed.subarray(0, PROBED_BYTES), limits, { finishFlush: constants.Z_SYNC_FLUSH });
  const declared = packed.length >= 4 ? packed.readUInt32LE(packed.length - 4) : 0;
  const allowed = allowedBytes(packed.length, limits);
  const usual = Math.min(allowed, Math.max(USUAL_EXPANSION * packed.length, PROBED_BYTES));
  // A file that declares too much is inflated only as far as it takes to tell it from a truncated one.
  if (declared > allowed) return inflate(packed, limits, { maxOutputLength: usual });
  // One chunk of the right size saves joining many.
  return inflate(packed, limits, {
    chunkSize: Math.max(CHUNK_BYTES.least, Math.min(declared + 1, usual, CHUNK_BYTES.most)),
  });
}
