import { Matrix } from "../generated/kernels.js";
import type { Arena } from "../runtime/arena.js";

/** A dense matrix of zeros, with room for some `spare` columns. */
export function denseMatrix(arena: Arena, rows: number, cols: number, spare = 0): Matrix {
  const values = arena.vector(rows * (cols + spare));
  const matrix = new Matrix(arena, {
    rows,
    cols,
    dense: true,
    colPtr: arena.indices(cols + 1),
    rowIdx: arena.indices(rows),
    values,
  });
  arena.kernels.indexDense(matrix.ref);
  return matrix;
}

/** An empty sparse matrix with room for so many entries. */
export function sparseMatrix(arena: Arena, rows: number, cols: number, room: number): Matrix {
  const values = arena.vector(room);
  return new Matrix(arena, {
    rows,
    cols,
    dense: false,
    colPtr: arena.indices(cols + 1),
    rowIdx: arena.indices(room),
    values,
  });
}

export function storedEntries(arena: Arena, matrix: Matrix): number {
  return arena.getIndex(matrix.colPtr, matrix.cols);
}

/** The entries that a sparse copy would hold. */
export function nonzeros(arena: Arena, matrix: Matrix): number {
  const stored = storedEntries(arena, matrix);
  return matrix.dense ? arena.kernels.countNonzeros(stored, matrix.values) : stored;
}

/** A matrix of zeros that shares the pattern of another. */
export function samePattern(arena: Arena, matrix: Matrix): Matrix {
  const { rows, cols, dense, colPtr, rowIdx } = matrix;
  return new Matrix(arena, { rows, cols, dense, colPtr, rowIdx, values: arena.vector(storedEntries(arena, matrix)) });
}

export function transposed(arena: Arena, matrix: Matrix, dense: boolean): Matrix {
  const { rows, cols } = matrix;
  const result = dense ? denseMatrix(arena, cols, rows) : sparseMatrix(arena, cols, rows, nonzeros(arena, matrix));
  arena.kernels.transpose(matrix.ref, result.ref);
  return result;
}
