import { InputError } from '../../data/diagnostics.js';

export interface ContainerLimits {
  maxUnpackedBytes: number;
  maxEntries: number;
}

const MIB = 2 ** 20;

export const DEFAULT_CONTAINER_LIMITS: ContainerLimits = { maxUnpackedBytes: 512 * MIB, maxEntries: 20_000 };

/** Real files shrink to a tenth at best and a bomb to a thousandth, so the ratio gives one away early. */
const MAX_EXPANSION = 100;
const BYTES_ALLOWED_AT_ANY_RATIO = 32 * MIB;

/** The most that data of this packed size may unpack to. */
export const allowedBytes = (packedBytes: number, limits: ContainerLimits): number =>
  Math.min(limits.maxUnpackedBytes, Math.max(BYTES_ALLOWED_AT_ANY_RATIO, MAX_EXPANSION * packedBytes));

export function unpackedTooLarge(allowed: number, { maxUnpackedBytes }: ContainerLimits): InputError {
  const limit = `the limit on unpacked size of ${maxUnpackedBytes} bytes`;
  const excess =
    allowed < maxUnpackedBytes
      ? `${MAX_EXPANSION} times its packed size, the limit on unpacked size for a file this small`
      : limit;
  return new InputError('unpacked-size-limit', `The file unpacks to more than ${excess}.`, { byteOffset: 0 });
}

export function checkEntryCount(count: number, { maxEntries }: ContainerLimits): void {
  if (count <= maxEntries) return;
  throw new InputError('entry-count-limit', `The archive holds more than the limit of ${maxEntries} entries.`, {
    byteOffset: 0,
  });
}

export const damagedContainer = (kind: string, problem: string, byteOffset: number): InputError =>
  new InputError('damaged-archive', `The ${kind} is damaged: ${problem}.`, { byteOffset });

export const truncatedContainer = (kind: string, byteOffset: number): InputError =>
  new InputError('truncated-file', `The ${kind} is truncated. Copy or download it again.`, { byteOffset });
