export interface Variable {
  type: 'char' | 'short' | 'int' | 'double';
  shape: number[];
  values: number[];
  repeat?: number;
}

export type Variables = Record<string, Variable>;

const TYPES = {
  char: { code: 2, bytes: 1, write: 'writeUInt8' },
  short: { code: 3, bytes: 2, write: 'writeInt16BE' },
  int: { code: 4, bytes: 4, write: 'writeInt32BE' },
  double: { code: 6, bytes: 8, write: 'writeDoubleBE' },
} as const;
const [DIMENSIONS, VARIABLES, ATTRIBUTES] = [10, 11, 12];

export function numeric(type: Variable['type'], values: ArrayLike<number>, ...inner: number[]): Variable {
  return { type, shape: [values.length / inner.reduce((a, b) => a * b, 1), ...inner], values: Array.from(values) };
}

export const names = (texts: string[], ...inner: number[]): Variable =>
  numeric('char', Buffer.from(texts.map((text) => text.padEnd(8)).join('')), ...inner, 8);

/** As vgosDB stores a variable that is constant along its first dimension. */
export function repeated({ type, shape: [count, ...inner], values }: Variable): Variable {
  return { type, shape: inner.length ? inner : [1], values: values.slice(0, values.length / count), repeat: count };
}

function padded(type: Variable['type'], values: ArrayLike<number>): Buffer {
  const { bytes, write } = TYPES[type];
  const buffer = Buffer.alloc(4 * Math.ceil((bytes * values.length) / 4));
  Array.from(values).forEach((value, i) => buffer[write](value, i * bytes));
  return buffer;
}

const ints = (...values: number[]) => padded('int', values);
const name = (text: string) => Buffer.concat([ints(text.length), padded('char', Buffer.from(text))]);

/** A file in the classic format. */
export function writeNetcdf(variables: Variables): Buffer {
  const entries = Object.entries(variables);
  const sizes = [...new Set(entries.flatMap(([, { shape }]) => shape))];
  const data = entries.map(([, { type, values }]) => padded(type, values));
  const header = (dataStart: number) =>
    Buffer.concat([
      Buffer.from('CDF\x01'),
      ints(0, DIMENSIONS, sizes.length),
      ...sizes.flatMap((size) => [name(`Dim${size}`), ints(size)]),
      ints(0, 0, VARIABLES, entries.length),
      ...entries.flatMap(([key, { type, shape, repeat }], i) => [
        name(key),
        ints(shape.length, ...shape.map((size) => sizes.indexOf(size))),
        ...(repeat ? [ints(ATTRIBUTES, 1), name('REPEAT'), ints(TYPES.int.code, 1, repeat)] : [ints(0, 0)]),
        ints(TYPES[type].code, data[i].length, dataStart + Buffer.concat(data.slice(0, i)).length),
      ]),
    ]);
  return Buffer.concat([header(header(0).length), ...data]);
}
