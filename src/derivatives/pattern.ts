// The form in which the caller gave a matrix, which the canonical problem forgets and a gradient needs.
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

/** Of a matrix that has been validated. */
export function patternOf(source: unknown): Pattern {
  if (!source) return "absent";
  const matrix = plainMatrix(source);
  return isList(matrix) ? "rows" : (copyIndices(matrix as Partial<CscMatrix & CsrMatrix>) ?? "flat");
}

export function fillPattern(
  pattern: Pattern,
  rows: number,
  cols: number,
  entry: (i: number, j: number) => number,
): Matrix {
  if (pattern === "absent")
    return { rows, cols, rowIdx: new Int32Array(), colIdx: new Int32Array(), values: new Float64Array() };
  if (pattern === "rows") {
    return Array.from({ length: rows }, (_, i) => {
      const row = new Array<number>(cols);
      for (let j = 0; j < cols; j++) row[j] = entry(i, j);
      return row;
    });
  }
  if (pattern === "flat") {
    const values = new Float64Array(rows * cols);
    for (let i = 0; i < rows; i++) for (let j = 0; j < cols; j++) values[i * cols + j] = entry(i, j);
    return { rows, cols, values };
  }
  const { colPtr, rowPtr, rowIdx, colIdx } = pattern;
  const values = new Float64Array((rowIdx ?? colIdx)!.length);
  if (colPtr) {
    for (let j = 0; j < cols; j++) for (let p = colPtr[j]; p < colPtr[j + 1]; p++) values[p] = entry(rowIdx![p], j);
  } else if (rowPtr) {
    for (let i = 0; i < rows; i++) for (let p = rowPtr[i]; p < rowPtr[i + 1]; p++) values[p] = entry(i, colIdx![p]);
  } else for (let p = 0; p < values.length; p++) values[p] = entry(rowIdx![p], colIdx![p]);
  return { rows, cols, ...copyIndices(pattern), values } as Matrix;
}
