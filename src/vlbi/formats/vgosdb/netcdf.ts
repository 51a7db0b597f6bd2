import { NetCDFReader } from 'netcdfjs';
import { InputError } from '../../data/diagnostics.js';
import { asBuffer, startsWithBytes } from '../text.js';

type Variable = NetCDFReader['variables'][number];

const HDF5_SIGNATURE = [0x89, 0x48, 0x44, 0x46];
/** The most values that REPEAT may expand to. */
const MAX_VALUES = 2 ** 25;
/** What netCDF stores in floats and doubles that were never written is 9.97e36. */
const FILL_THRESHOLD = 9e36;

const ELEMENTS: Record<string, { bytes: number; read: (view: DataView, at: number) => number } | undefined> = {
  byte: { bytes: 1, read: (view, at) => view.getInt8(at) },
  char: { bytes: 1, read: (view, at) => view.getUint8(at) },
  short: { bytes: 2, read: (view, at) => view.getInt16(at) },
  int: { bytes: 4, read: (view, at) => view.getInt32(at) },
  float: { bytes: 4, read: (view, at) => view.getFloat32(at) },
  double: { bytes: 8, read: (view, at) => view.getFloat64(at) },
};

const product = (sizes: number[]): number => sizes.reduce((a, b) => a * b, 1);

/**
 * One file of a vgosDB, in classic netCDF. Names ignore case, values come flat in C order, and a variable stored once
 * with the attribute REPEAT comes expanded. The library reads the header only: it is slow on data and returns padding.
 */
export class NetcdfFile {
  private readonly reader: NetCDFReader;
  private readonly bytes: Buffer;

  constructor(
    readonly path: string,
    bytes: Uint8Array,
  ) {
    this.bytes = asBuffer(bytes);
    if (startsWithBytes(bytes, HDF5_SIGNATURE))
      throw this.error('The file is netCDF-4. Convert it with "nccopy -k classic".');
    try {
      this.reader = new NetCDFReader(bytes);
    } catch {
      throw this.error('The file is not netCDF, or its header is damaged or truncated.');
    }
  }

  get variableNames(): string[] {
    return (this.reader.variables ?? []).map(({ name }) => name);
  }

  has(name: string): boolean {
    return this.find(name) !== undefined;
  }

  /** The number of values, or of characters. */
  size(name: string): number {
    const variable = this.variable(name);
    return product(this.shape(variable)) * this.repeats(variable);
  }

  /** Characters come as their codes. With `count`, any other number of values is an error. */
  numbers(name: string, count?: number): Float64Array {
    const variable = this.variable(name);
    const stored = this.stored(variable);
    const total = this.checkedCount(variable, stored.length, count);
    if (total === stored.length) return stored;
    const values = new Float64Array(total);
    for (let i = 0; i < total; i++) values[i] = stored[i % stored.length];
    return values;
  }

  /** Characters as trimmed strings along the last dimension. */
  strings(name: string, count?: number): string[] {
    const variable = this.variable(name);
    if (variable.type !== 'char') throw this.error('Expected characters.', name);
    const width = this.shape(variable).at(-1) || 1;
    const text = Buffer.from(new Uint8Array(this.stored(variable)))
      .toString('latin1')
      .replaceAll('\0', ' ');
    const stored = text.length / width;
    return Array.from({ length: this.checkedCount(variable, stored, count) }, (_, i) =>
      text.slice((i % stored) * width, ((i % stored) + 1) * width).trim(),
    );
  }

  error(reason: string, field?: string): InputError {
    return new InputError('invalid-vgosdb', reason, { file: this.path, field });
  }

  private find(name: string): Variable | undefined {
    return this.reader.variables?.find((variable) => variable.name.toLowerCase() === name.toLowerCase());
  }

  private variable(name: string): Variable {
    const variable = this.find(name);
    if (!variable) throw this.error('The file lacks this variable.', name);
    return variable;
  }

  private shape({ dimensions, record, name }: Variable): number[] {
    const sizes = dimensions.map((id, i) =>
      record && i === 0 ? this.reader.recordDimension.length : this.reader.dimensions?.[id]?.size,
    );
    if (!Number.isSafeInteger(product(sizes))) throw this.error('The dimensions are damaged.', name);
    return sizes;
  }

  private repeats({ attributes, name }: Variable): number {
    const count = Number(
      (attributes as { name: string; value: unknown }[]).find((attribute) => attribute.name === 'REPEAT')?.value ?? 1,
    );
    if (!Number.isInteger(count) || count < 0) throw this.error('The attribute REPEAT is not a count.', name);
    return count || 1;
  }

  private checkedCount(variable: Variable, stored: number, expected: number | undefined): number {
    const count = stored * this.repeats(variable);
    if (count !== (expected ?? count))
      throw this.error(`Expected ${expected} values, but found ${count}.`, variable.name);
    if (count > MAX_VALUES) throw this.error(`The variable passes the limit of ${MAX_VALUES} values.`, variable.name);
    return count;
  }

  private stored(variable: Variable): Float64Array {
    const element = ELEMENTS[variable.type];
    if (!element) throw this.error('The type is unknown.', variable.name);
    const shape = this.shape(variable);
    const count = product(shape);
    // Records of several variables are interleaved; those of a single one follow each other without padding.
    const interleaved = variable.record && this.reader.variables.filter(({ record }) => record).length > 1;
    const [runs, step] = interleaved && count ? [shape[0], this.reader.recordDimension.recordStep ?? 0] : [1, 0];
    const runLength = count / runs;
    const end = variable.offset + (runs - 1) * step + runLength * element.bytes;
    if (Math.max(end, count * element.bytes) > this.bytes.length) {
      throw new InputError('truncated-file', 'The file is truncated.', {
        file: this.path,
        byteOffset: this.bytes.length,
      });
    }
    if (count > MAX_VALUES) throw this.error(`The variable passes the limit of ${MAX_VALUES} values.`, variable.name);
    const view = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
    const values = new Float64Array(count);
    for (let run = 0, i = 0; run < runs; run++) {
      for (let k = 0, at = variable.offset + run * step; k < runLength; k++, at += element.bytes) {
        const value = element.read(view, at);
        values[i++] = Math.abs(value) < FILL_THRESHOLD ? value : NaN;
      }
    }
    return values;
  }
}
