/** Row i holds the entries from start[i] up to start[i + 1]. An index may occur twice in a row; the values add. */
export interface SparseRows {
  start: Int32Array;
  index: Int32Array;
  value: Float64Array;
}

export class SparseRowsBuilder {
  private readonly start = [0];
  private index: Int32Array;
  private value: Float64Array;
  private size = 0;

  constructor(expectedEntries: number) {
    this.index = new Int32Array(expectedEntries + 1);
    this.value = new Float64Array(expectedEntries + 1);
  }

  add(index: number, value: number): void {
    if (this.size === this.index.length) this.grow();
    this.index[this.size] = index;
    this.value[this.size++] = value;
  }

  endRow(): void {
    this.start.push(this.size);
  }

  build(): SparseRows {
    return {
      start: Int32Array.from(this.start),
      index: this.index.subarray(0, this.size),
      value: this.value.subarray(0, this.size),
    };
  }

  private grow(): void {
    const { index, value } = this;
    (this.index = new Int32Array(2 * this.size)).set(index);
    (this.value = new Float64Array(2 * this.size)).set(value);
  }
}

export function rowProduct({ start, index, value }: SparseRows, row: number, vector: Float64Array, offset = 0): number {
  let sum = 0;
  for (let at = start[row]; at < start[row + 1]; at++) sum += value[at] * vector[offset + index[at]];
  return sum;
}
