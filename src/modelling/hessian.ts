// P, collected from products of linear forms.
import { Coefficients, times } from "./coefficients.js";
import type { Coefficient } from "./expression.js";
import type { LinearForm } from "./flatten.js";

export interface Pattern {
  rowPtr: Int32Array;
  colIdx: Int32Array;
}

/** `items` in the order of their keys, which are below n. Equal keys keep their order. */
function sortedBy(keys: readonly number[], items: Int32Array, n: number): Int32Array {
  const next = new Int32Array(n + 1);
  for (const key of keys) next[key + 1]++;
  for (let j = 0; j < n; j++) next[j + 1] += next[j];
  const sorted = new Int32Array(items.length);
  for (let k = 0; k < items.length; k++) sorted[next[keys[items[k]]]++] = items[k];
  return sorted;
}

export class HessianBuilder {
  /** Entries of the upper triangle, with repeats. */
  private readonly rows: number[] = [];
  private readonly cols: number[] = [];
  private readonly values = new Coefficients();

  /** Adds weight·x[i]·x[j] to ½x'Px. */
  addEntry(i: number, j: number, weight: Coefficient): void {
    this.rows.push(Math.min(i, j));
    this.cols.push(Math.max(i, j));
    this.values.push(i === j ? times(weight, 2) : weight);
  }

  /** Adds weight·a·b to ½x'Px, leaving out the forms' constants. */
  addProduct(weight: Coefficient, a: LinearForm, b: LinearForm): void {
    for (let r = 0; r < a.indices.length; r++) {
      const i = a.indices[r];
      const factor = times(weight, a.coefficients[r]);
      for (let c = a === b ? r : 0; c < b.indices.length; c++) {
        // In a square, the entry stands for its mirror image too.
        this.addEntry(i, b.indices[c], times(times(factor, b.coefficients[c]), a === b && c > r ? 2 : 1));
      }
    }
  }

  /** Both triangles, with repeats added up. */
  finish(n: number): { pattern: Pattern; values: Coefficients } {
    const { rows, cols } = this;
    const all = new Int32Array(rows.length).map((_, k) => k);
    const order = sortedBy(rows, sortedBy(cols, all, n), n);
    const isRepeat = (at: number): boolean =>
      at > 0 && rows[order[at]] === rows[order[at - 1]] && cols[order[at]] === cols[order[at - 1]];
    const rowPtr = new Int32Array(n + 1);
    order.forEach((k, at) => {
      if (isRepeat(at)) return;
      rowPtr[rows[k] + 1]++;
      if (rows[k] !== cols[k]) rowPtr[cols[k] + 1]++;
    });
    for (let j = 0; j < n; j++) rowPtr[j + 1] += rowPtr[j];
    const [next, colIdx] = [rowPtr.slice(), new Int32Array(rowPtr[n])];
    const [upper, lower] = [new Int32Array(rows.length), new Int32Array(rows.length)];
    const append = (i: number, j: number): number => {
      colIdx[next[i]] = j;
      return next[i]++;
    };
    order.forEach((k, at) => {
      const repeat = isRepeat(at);
      upper[k] = repeat ? upper[order[at - 1]] : append(rows[k], cols[k]);
      lower[k] = repeat ? lower[order[at - 1]] : rows[k] === cols[k] ? -1 : append(cols[k], rows[k]);
    });
    return { pattern: { rowPtr, colIdx }, values: this.values.scattered(colIdx.length, [upper, lower]) };
  }
}
