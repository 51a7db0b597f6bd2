import { constants, gunzipSync } from 'node:zlib';
import { startsWithBytes } from '../text.js';
import {
  allowedBytes,
  type ContainerLimits,
  damagedContainer,
  truncatedContainer,
  unpackedTooLarge,
} from './limits.js';

const PROBED_BYTES = 128 * 1024;
const USUAL_EXPANSION = 20;

export const isGzip = (bytes: Uint8Array): boolean => startsWithBytes(bytes, [0x1f, 0x8b]);

/** The size in the trailer saves joining chunks. It is only a hint, being wrong in cut and in joined files. */
function outputChunkBytes(packed: Buffer, allowed: number): number {
  const declared = packed.length >= 4 ? packed.readUInt32LE(packed.length - 4) : 0;
  return Math.max(constants.Z_DEFAULT_CHUNK, Math.min(declared + 1, USUAL_EXPANSION * packed.length, allowed));
}

function inflate(packed: Buffer, limits: ContainerLimits, finishFlush: number): Buffer {
  const allowed = allowedBytes(packed.length, limits);
  try {
    return gunzipSync(packed, { finishFlush, maxOutputLength: allowed, chunkSize: outputChunkBytes(packed, allowed) });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE') throw unpackedTooLarge(allowed, limits);
    if (code === 'Z_BUF_ERROR') throw truncatedContainer('gzip file', packed.length);
    throw damagedContainer('gzip file', message, 0);
  }
}

export function gunzip(packed: Buffer, limits: ContainerLimits): Buffer {
  // The start of a bomb already passes the allowed ratio, so the rest is never inflated.
  if (packed.length > PROBED_BYTES) inflate(packed.subarray(0, PROBED_BYTES), limits, constants.Z_SYNC_FLUSH);
  return inflate(packed, limits, constants.Z_FINISH);
}
