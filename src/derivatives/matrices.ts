// The canonical matrices, for code that keeps its vectors in ordinary arrays.
import type { Matrix } from "../generated/kernels.js";
import { denseMatrix, sparseMatrix, storedEntries } from "../linalg/matrix.js";
import type { Arena } from "../runtime/arena.js";

/** Mv, or with `transposed` M'v. */
export function product(arena: Arena, M: Matrix, v: Float64Array, transposed = false): Float64Array {
  const length = transposed ? M.cols : M.rows;
  return arena.scratch((scratch) => {
    const [source, target] = [scratch.vectorOf(v), scratch.vector(length)];
    if (transposed) arena.kernels.transposeTimes(M.ref, source, target);
    else arena.kernels.times(M.ref, source, target);
    return scratch.read(target, length);
  });
}

/** Windows on a matrix, valid until the next allocation. Entry p of column j is in row rowIdx[p − j·skip]. */
export interface Columns {
  colPtr: Int32Array;
  rowIdx: Int32Array;
  values: Float64Array;
  skip: number;
}

export function columnsOf(arena: Arena, M: Matrix): Columns {
  const count = storedEntries(arena, M);
  return {
    colPtr: arena.indexView(M.colPtr, M.cols + 1),
    rowIdx: arena.indexView(M.rowIdx, M.dense ? M.rows : count),
    values: arena.view(M.values, count),
    skip: M.dense ? M.rows : 0,
  };
}

/** M[rows, cols], for ascending lists. It is dense if M is. */
export function submatrix(arena: Arena, M: Matrix, rows: readonly number[], cols: readonly number[]): Matrix {
  if (M.dense) {
    const part = denseMatrix(arena, rows.length, cols.length);
    const [{ values }, target] = [columnsOf(arena, M), columnsOf(arena, part).values];
    const height = M.rows;
    let at = 0;
    for (const j of cols) for (const i of rows) target[at++] = values[j * height + i];
    return part;
  }
  const place = new Int32Array(M.rows).fill(-1);
  rows.forEach((i, k) => (place[i] = k));
  const room = cols.reduce((total, j) => total + arena.getIndex(M.colPtr, j + 1) - arena.getIndex(M.colPtr, j), 0);
  const part = sparseMatrix(arena, rows.length, cols.length, room);
  const { colPtr, rowIdx, values } = columnsOf(arena, M);
  const starts = arena.indexView(part.colPtr, cols.length + 1);
  const [indices, entries] = [arena.indexView(part.rowIdx, room), arena.view(part.values, room)];
  for (let k = 0, at = 0; k < cols.length; starts[++k] = at) {
    for (let p = colPtr[cols[k]], end = colPtr[cols[k] + 1]; p < end; p++) {
      if (place[rowIdx[p]] < 0) continue;
      indices[at] = place[rowIdx[p]];
      entries[at++] = values[p];
    }
  }
  return part;
}
