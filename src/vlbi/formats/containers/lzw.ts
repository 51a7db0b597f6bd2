import { startsWithBytes } from '../text.js';
import {
  allowedBytes,
  type ContainerLimits,
  damagedContainer,
  truncatedContainer,
  unpackedTooLarge,
} from './limits.js';

const HEADER_BYTES = 3;
const FIRST_WIDTH = 9;
const CLEAR = 256;

export const isUnixCompress = (bytes: Uint8Array): boolean => startsWithBytes(bytes, [0x1f, 0x9d]);

/** Receives each string of the output as a literal byte (length 0) or as a copy of earlier output. */
type Emit = (at: number, byteOrFrom: number, length: number) => void;

/** Walks the codes and returns the unpacked size. A table entry is a stretch of earlier output. */
function walkCodes(packed: Uint8Array, emit: Emit): number {
  const maxWidth = packed[2] & 0x1f;
  const canClear = (packed[2] & 0x80) !== 0;
  if (maxWidth < FIRST_WIDTH || maxWidth > 16) throw damagedContainer('.Z file', 'its code width is invalid', 2);
  const starts = new Uint32Array(1 << maxWidth);
  const lengths = new Uint32Array(1 << maxWidth);
  const firstFree = canClear ? CLEAR + 1 : CLEAR;
  let [bit, groupStart, width, free, size, previousLength] = [
    8 * HEADER_BYTES,
    8 * HEADER_BYTES,
    FIRST_WIDTH,
    firstFree,
    0,
    0,
  ];

  // Codes are written in groups of eight, and a change of width abandons the rest of the group.
  const changeWidth = (next: number): void => {
    groupStart += Math.ceil((bit - groupStart) / (8 * width)) * 8 * width;
    [bit, width] = [groupStart, next];
  };

  while (bit + width <= 8 * packed.length) {
    const byte = Math.floor(bit / 8);
    const code =
      ((packed[byte] | (packed[byte + 1] << 8) | (packed[byte + 2] << 16)) >> (bit % 8)) & ((1 << width) - 1);
    bit += width;
    if (code === CLEAR && canClear) {
      changeWidth(FIRST_WIDTH);
      [free, previousLength] = [firstFree, 0];
      continue;
    }
    if (previousLength > 0 && free < starts.length) {
      starts[free] = size - previousLength;
      lengths[free++] = previousLength + 1;
    }
    if (code >= free) throw damagedContainer('.Z file', 'a code is not in its table', byte);
    emit(size, code < CLEAR ? code : starts[code], lengths[code]);
    previousLength = lengths[code] || 1;
    size += previousLength;
    if (free >= 1 << width && width < maxWidth) changeWidth(width + 1);
  }
  return size;
}

/** Unpacks the LZW format of Unix `compress`. The size is found first, without producing any output. */
export function uncompress(packed: Buffer, limits: ContainerLimits): Buffer {
  if (packed.length < HEADER_BYTES) throw truncatedContainer('.Z file', packed.length);
  const allowed = allowedBytes(packed.length, limits);
  const size = walkCodes(packed, (at, _from, length) => {
    if (at + (length || 1) > allowed) throw unpackedTooLarge(allowed, limits);
  });
  const output = Buffer.allocUnsafe(size);
  walkCodes(packed, (at, byteOrFrom, length) => {
    if (length === 0) output[at] = byteOrFrom;
    // Byte by byte, because a string can end with its own first byte.
    for (let i = 0; i < length; i++) output[at + i] = output[byteOrFrom + i];
  });
  return output;
}
