import { KERNEL_BASE64 } from './kernel-binary.generated.js';

type SparseProduct = (
  vector: number,
  matrix: number,
  columns: number,
  indices: number,
  values: number,
  count: number,
  factor: number,
) => void;

/** The functions of kernel/. Every address and stride is in bytes. */
interface Kernel {
  dot(a: number, b: number, count: number): number;
  addScaled(target: number, source: number, factor: number, count: number): void;
  addProduct(
    c: number,
    cRow: number,
    a: number,
    aRow: number,
    aStep: number,
    b: number,
    bRow: number,
    rows: number,
    columns: number,
    depth: number,
    factor: number,
    lowerOnly: boolean,
  ): void;
  scale(target: number, factor: number, count: number): void;
  clear(target: number, count: number): void;
  gatherRows: SparseProduct;
  scatterRows: SparseProduct;
  scatterColumns: SparseProduct;
  addOuter(matrix: number, left: number, right: number, rows: number, columns: number, factor: number): void;
  addVectorProduct(target: number, vector: number, matrix: number, rows: number, columns: number, factor: number): void;
  cholesky(a: number, size: number, diagonal: number, tolerance: number): number;
  solveLower(l: number, size: number, b: number, columns: number): void;
  solveLowerTransposed(l: number, size: number, b: number, columns: number): void;
}

// Node's types leave WebAssembly to the DOM library, which the science has no other use for.
declare const WebAssembly: {
  Memory: new (limits: object) => { buffer: SharedArrayBuffer; grow(pages: number): number };
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Kernel };
};

const PAGE_BYTES = 65_536;
const MOST_PAGES = 65_535;
const memory = new WebAssembly.Memory({ initial: 16, maximum: MOST_PAGES, shared: true });
const compiled = new WebAssembly.Module(Buffer.from(KERNEL_BASE64, 'base64'));

export const kernel: Kernel = new WebAssembly.Instance(compiled, { env: { memory } }).exports;

let buffer = memory.buffer;
let topByte = PAGE_BYTES;

/** Runs `work`, then takes back all the kernel memory that it claimed. No view into it may outlive the call. */
export function withKernelMemory<T>(work: () => T): T {
  const mark = topByte;
  try {
    return work();
  } finally {
    topByte = mark;
  }
}

function claim(bytes: number): number {
  const address = topByte;
  topByte += Math.ceil(bytes / 64) * 64;
  if (topByte > MOST_PAGES * PAGE_BYTES) throw new RangeError('The matrices need more than the 4 GB of kernel memory');
  if (topByte > buffer.byteLength) {
    memory.grow(Math.ceil((topByte - buffer.byteLength) / PAGE_BYTES));
    buffer = memory.buffer;
  }
  return address;
}

/** Zeroed doubles in kernel memory; `byteOffset` is their address. */
export function kernelDoubles(count: number): Float64Array {
  const address = claim(8 * count);
  kernel.clear(address, count);
  return new Float64Array(buffer, address, count);
}

export function copyToKernel(values: Float64Array): Float64Array {
  const address = claim(8 * values.length);
  const copy = new Float64Array(buffer, address, values.length);
  copy.set(values);
  return copy;
}

export function copyIntegersToKernel(values: Int32Array): Int32Array {
  const address = claim(4 * values.length);
  const copy = new Int32Array(buffer, address, values.length);
  copy.set(values);
  return copy;
}
