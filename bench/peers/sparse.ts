// The sparse matrices of the comparison. They share no code with the solver.
import type { Matrix } from "../../src/types.js";

/** Compressed columns, with sorted indices and neither duplicates nor zeros. */
export interface Csc {
  rows: number;
  cols: number;
  colPtr: Int32Array;
  rowIdx: Int32Array;
  values: Float64Array;
}

export type Visit = (i: number, j: number, value: number) => void;

export function eachEntry(M: Matrix, visit: Visit): void {
  if (!("cols" in M)) {
    for (let i = 0; i < M.length; i++) for (let j = 0; j < M[i].length; j++) visit(i, j, M[i][j]);
  } else if ("colPtr" in M) {
    for (let j = 0; j < M.cols; j++)
      for (let p = M.colPtr[j]; p < M.colPtr[j + 1]; p++) visit(M.rowIdx[p], j, M.values[p]);
  } else if ("rowPtr" in M) {
    const { rows, cols, rowPtr, colIdx, values } = M;
    eachEntry({ rows: cols, cols: rows, colPtr: rowPtr, rowIdx: colIdx, values }, (j, i, value) => visit(i, j, value));
  } else if ("rowIdx" in M) {
    for (let p = 0; p < M.values.length; p++) visit(M.rowIdx[p], M.colIdx[p], M.values[p]);
  } else {
    for (let p = 0; p < M.values.length; p++) visit(Math.floor(p / M.cols), p % M.cols, M.values[p]);
  }
}

/** The sum of the entries that `fill` adds, in any order. */
export function assemble(rows: number, cols: number, fill: (add: Visit) => void): Csc {
  const columns = Array.from({ length: cols }, (): { i: number; value: number }[] => []);
  fill((i, j, value) => columns[j].push({ i, value }));
  const colPtr = new Int32Array(cols + 1);
  const [rowIdx, values]: number[][] = [[], []];
  columns.forEach((column, j) => {
    let sum = 0;
    column.sort((a, b) => a.i - b.i);
    column.forEach(({ i, value }, k) => {
      sum += value;
      if (column[k + 1]?.i === i || sum === 0) return;
      rowIdx.push(i);
      values.push(sum);
      sum = 0;
    });
    colPtr[j + 1] = values.length;
  });
  return { rows, cols, colPtr, rowIdx: Int32Array.from(rowIdx), values: Float64Array.from(values) };
}

export const triangleOf = (M: Csc, which: "upper" | "lower"): Csc =>
  assemble(M.rows, M.cols, (add) =>
    eachEntry(M, (i, j, value) => (which === "upper" ? i <= j : i >= j) && add(i, j, value)),
  );

export function times(M: Csc, x: ArrayLike<number>): Float64Array {
  const product = new Float64Array(M.rows);
  eachEntry(M, (i, j, value) => (product[i] += value * x[j]));
  return product;
}

export function transposeTimes(M: Csc, y: ArrayLike<number>): Float64Array {
  const product = new Float64Array(M.cols);
  eachEntry(M, (i, j, value) => (product[j] += value * y[i]));
  return product;
}
