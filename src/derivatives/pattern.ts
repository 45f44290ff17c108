// The form in which the caller gave a matrix, which the canonical problem forgets and a gradient needs.
import { Triangle } from "../generated/kernels.js";
import { plainMatrix } from "../input/libraries.js";
import { isList } from "../input/values.js";
import type { CscMatrix, CsrMatrix, Matrix } from "../types.js";

type Indices = Partial<Record<"rowPtr" | "colPtr" | "rowIdx" | "colIdx", Int32Array>>;
export type Pattern = "absent" | "rows" | "flat" | Indices;

function copyIndices(source: Partial<CscMatrix & CsrMatrix>): Indices | undefined {
  const { colPtr, rowPtr, rowIdx, colIdx } = source;
  if (colPtr) return { colPtr: new Int32Array(colPtr), rowIdx: new Int32Array(rowIdx!) };
  if (rowPtr) return { rowPtr: new Int32Array(rowPtr), colIdx: new Int32Array(colIdx!) };
  return rowIdx && { rowIdx: new Int32Array(rowIdx), colIdx: new Int32Array(colIdx!) };
}

/** The matrix must have been validated. */
export function patternOf(source: unknown): Pattern {
  if (!source) return "absent";
  const matrix = plainMatrix(source);
  return isList(matrix) ? "rows" : (copyIndices(matrix as Partial<CscMatrix & CsrMatrix>) ?? "flat");
}

/** The matrix a·b' + c·d', of which a triangle may be wanted alone. In a triangle, an entry stands for its mirror image too. */
export class RankTwo {
  constructor(
    readonly a: Float64Array,
    readonly b: Float64Array,
    private readonly c: Float64Array,
    private readonly d: Float64Array,
    private readonly triangle = Triangle.Both,
  ) {}

  at(i: number, j: number): number {
    const entry = this.a[i] * this.b[j] + this.c[i] * this.d[j] + 0; // Adding 0 turns −0 into 0.
    if (this.triangle === Triangle.Both || i === j) return entry;
    return i < j === (this.triangle === Triangle.Upper) ? 2 * entry : 0;
  }
}

export function fillPattern(pattern: Pattern, source: RankTwo): Matrix {
  const [rows, cols] = [source.a.length, source.b.length];
  if (pattern === "absent")
    return { rows, cols, rowIdx: new Int32Array(), colIdx: new Int32Array(), values: new Float64Array() };
  if (pattern === "rows") {
    // A copy of an array of doubles is one from the start, and need not be converted as it fills.
    const blank = Array.from({ length: cols }, () => NaN);
    return Array.from({ length: rows }, (_, i) => {
      const row = blank.slice();
      for (let j = 0; j < cols; j++) row[j] = source.at(i, j);
      return row;
    });
  }
  if (pattern === "flat") {
    const values = new Float64Array(rows * cols);
    for (let i = 0; i < rows; i++) for (let j = 0; j < cols; j++) values[i * cols + j] = source.at(i, j);
    return { rows, cols, values };
  }
  const { colPtr, rowPtr, rowIdx, colIdx } = pattern;
  const values = new Float64Array((rowIdx ?? colIdx)!.length);
  if (colPtr) {
    for (let j = 0; j < cols; j++) for (let p = colPtr[j]; p < colPtr[j + 1]; p++) values[p] = source.at(rowIdx![p], j);
  } else if (rowPtr) {
    for (let i = 0; i < rows; i++) for (let p = rowPtr[i]; p < rowPtr[i + 1]; p++) values[p] = source.at(i, colIdx![p]);
  } else for (let p = 0; p < values.length; p++) values[p] = source.at(rowIdx![p], colIdx![p]);
  return { rows, cols, ...copyIndices(pattern), values } as Matrix;
}
