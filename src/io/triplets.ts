import type { TripletMatrix } from "../types.js";
import { requireWithinLimit } from "./limits.js";

/** A typed array that grows by doubling. */
export class Growing<T extends Float64Array | Int32Array> {
  length = 0;
  /** Valid up to `length`, and replaced by `push`. */
  data: T;

  constructor(private readonly Type: new (length: number) => T) {
    this.data = new Type(16);
  }

  push(value: number): void {
    if (this.length === this.data.length) {
      const larger = new this.Type(2 * this.length);
      larger.set(this.data);
      this.data = larger;
    }
    this.data[this.length++] = value;
  }

  toArray(): T {
    return this.data.slice(0, this.length) as T;
  }
}

/** The entries of a matrix in the order of the file. Zeros are left out, and duplicates add up. */
export class Triplets {
  readonly rowIdx = new Growing(Int32Array);
  readonly colIdx = new Growing(Int32Array);
  readonly values = new Growing(Float64Array);

  get length(): number {
    return this.values.length;
  }

  add(row: number, col: number, value: number): void {
    if (value === 0) return;
    requireWithinLimit("entries", this.length + 1);
    this.rowIdx.push(row);
    this.colIdx.push(col);
    this.values.push(value);
  }

  /** Removes `row`, whose entries are the last, if those just before them are the same for the row above. */
  dropRepeatedRow(row: number): boolean {
    const { rowIdx, colIdx, values, length } = this;
    const startOf = (i: number, end: number): number => {
      while (end > 0 && rowIdx.data[end - 1] === i) end--;
      return end;
    };
    const start = startOf(row, length);
    const count = length - start;
    if (startOf(row - 1, start) !== start - count) return false;
    for (let p = start; p < length; p++)
      if (colIdx.data[p] !== colIdx.data[p - count] || values.data[p] !== values.data[p - count]) return false;
    rowIdx.length = colIdx.length = values.length = start;
    return true;
  }

  toMatrix(rows: number, cols: number): TripletMatrix {
    return { rows, cols, rowIdx: this.rowIdx.toArray(), colIdx: this.colIdx.toArray(), values: this.values.toArray() };
  }
}
