/*
 * Layout: "KLVI", the length of the header as a little-endian uint32, the header as JSON, then the
 * bytes of each typed array, little-endian and aligned to 8. The header names the format and its version.
 */
const MAGIC = 'KLVI';
const PREAMBLE_BYTES = 8;
const TAG = '$binary';

const ARRAY_TYPES = {
  Float64Array,
  Float32Array,
  Int32Array,
  Uint32Array,
  Int16Array,
  Uint16Array,
  Int8Array,
  Uint8Array,
};

type Tagged =
  | { [TAG]: 'number'; text: string }
  | { [TAG]: 'Map'; entries: [unknown, unknown][] }
  | { [TAG]: keyof typeof ARRAY_TYPES; offset: number; bytes: number };

const aligned = (bytes: number): number => Math.ceil(bytes / 8) * 8;
const kindOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

function encode(format: string, version: number, value: unknown): Buffer {
  const arrays: { view: ArrayBufferView; offset: number }[] = [];
  let end = 0;
  const header = JSON.stringify({ format, version, value }, function (this: Record<string, unknown>, key, item) {
    const original = this[key];
    if (typeof item === 'number') return Number.isFinite(item) ? item : { [TAG]: 'number', text: String(item) };
    if (ArrayBuffer.isView(original)) {
      if (!(kindOf(original) in ARRAY_TYPES)) throw new TypeError(`A ${kindOf(original)} cannot be stored.`);
      const offset = end;
      arrays.push({ view: original, offset });
      end += aligned(original.byteLength);
      return { [TAG]: kindOf(original), offset, bytes: original.byteLength };
    }
    return kindOf(item) === 'Map' ? { [TAG]: 'Map', entries: [...item] } : item;
  });
  const headerBytes = Buffer.byteLength(header);
  const start = aligned(PREAMBLE_BYTES + headerBytes);
  const bytes = Buffer.alloc(start + end);
  bytes.write(MAGIC);
  bytes.writeUInt32LE(headerBytes, MAGIC.length);
  bytes.write(header, PREAMBLE_BYTES);
  for (const { view, offset } of arrays) {
    bytes.set(new Uint8Array(view.buffer, view.byteOffset, view.byteLength), start + offset);
  }
  return bytes;
}

function revive(item: Tagged, body: Uint8Array): unknown {
  if (item[TAG] === 'number') return Number(item.text);
  if (item[TAG] === 'Map') return new Map(item.entries);
  if (item.offset + item.bytes > body.length) throw new Error('Stored binary data is cut short.');
  const copy = new Uint8Array(body.subarray(item.offset, item.offset + item.bytes));
  return new ARRAY_TYPES[item[TAG]](copy.buffer);
}

function decode(stored: Uint8Array): { format: string; version: number; value: unknown } {
  const bytes = Buffer.from(stored.buffer, stored.byteOffset, stored.byteLength);
  if (bytes.toString('latin1', 0, MAGIC.length) !== MAGIC) throw new Error('Stored binary data is not of Kalvi.');
  const headerEnd = PREAMBLE_BYTES + bytes.readUInt32LE(MAGIC.length);
  const body = bytes.subarray(aligned(headerEnd));
  return JSON.parse(bytes.toString('utf8', PREAMBLE_BYTES, headerEnd), (_key, item) =>
    item?.[TAG] === undefined ? item : revive(item, body),
  );
}

export interface BinaryFormat<T> {
  encode(value: T): Buffer;
  decode(bytes: Uint8Array): T;
}

/**
 * Stores plain data with typed arrays, maps, NaN and infinities. When the shape of T changes,
 * raise the version and give `upgrade`, which turns a value of an earlier version into today's.
 */
export function binaryFormat<T>(
  name: string,
  version: number,
  upgrade?: (value: unknown, version: number) => T,
): BinaryFormat<T> {
  return {
    encode: (value) => encode(name, version, value),
    decode(bytes) {
      const stored = decode(bytes);
      if (stored.format === name && stored.version === version) return stored.value as T;
      if (stored.format === name && stored.version < version && upgrade) return upgrade(stored.value, stored.version);
      throw new Error(`Expected ${name} of version ${version}, found ${stored.format} of version ${stored.version}.`);
    },
  };
}
