import { Header, type HeaderData } from 'tar/header';

export type Files = Record<string, Uint8Array | string>;

export function tarEntry(path: string, content: Uint8Array | string, fields: HeaderData = {}): Buffer {
  const body = Buffer.from(content);
  const block = Buffer.alloc(512 * (1 + Math.ceil(body.length / 512)));
  new Header({ path, size: body.length, type: 'File', mode: 0o644, ...fields }).encode(block);
  body.copy(block, 512);
  return block;
}

export const tarOfEntries = (entries: Buffer[]): Buffer => Buffer.concat([...entries, Buffer.alloc(1024)]);

export const tar = (files: Files): Buffer =>
  tarOfEntries(Object.entries(files).map(([path, content]) => tarEntry(path, content)));

/** Unix `compress` with codes of up to 12 bits; it clears its table whenever that is full. */
export function unixCompress(input: Uint8Array): Buffer {
  const bits: number[] = [];
  let [table, width, groupStart] = [new Map<number, number>(), 9, 0];
  const put = (code: number) => {
    for (let bit = 0; bit < width; bit++) bits.push((code >> bit) & 1);
  };
  const changeWidth = (next: number) => {
    while ((bits.length - groupStart) % (8 * width)) bits.push(0);
    [groupStart, width] = [bits.length, next];
  };
  let prefix = input[0];
  for (const byte of input.subarray(1)) {
    const known = table.get(256 * prefix + byte);
    if (known === undefined) {
      put(prefix);
      const code = 257 + table.size;
      table.set(256 * prefix + byte, code);
      if (code === 4096) {
        put(256);
        changeWidth(9);
        table = new Map();
      } else if (code === 1 << width) changeWidth(width + 1);
    }
    prefix = known ?? byte;
  }
  put(prefix);
  const body = Buffer.alloc(Math.ceil(bits.length / 8));
  bits.forEach((bit, i) => (body[i >> 3] |= bit << (i & 7)));
  return Buffer.concat([Buffer.from([0x1f, 0x9d, 0x80 | 12]), body]);
}
