// From any of the caller's matrix forms to the canonical one. The nonzeros alone decide between dense and sparse.
import { type Matrix, Triangle } from "../generated/kernels.js";
import { denseMatrix, nonzeros, sparseMatrix } from "../linalg/matrix.js";
import type { Arena } from "../runtime/arena.js";
import { Deadline } from "../runtime/deadline.js";
import { from } from "../runtime/handles.js";
import { readDenseHessian, readDenseRows, Stage } from "./matrix/dense.js";
import { isIndexed, type MatrixOutline, outlineHessian, outlineMatrix } from "./matrix/outline.js";
import { readSparseHessian, readSparseRows } from "./matrix/sparse.js";

/** Up to this many entries, or from this density up, indices cost more than the zeros that they skip. */
const ALWAYS_DENSE = 1024;
const DENSE_FROM = 0.4;
/** Nonzeros are counted in slices, so that the count of a full matrix can stop early. */
const COUNTED_AT_ONCE = 2 ** 14;

/** Whether enough entries are given for dense storage. In a `triangle`, each may stand for two. */
export function mayBeDense(outline: MatrixOutline, triangle = Triangle.Both): boolean {
  const size = outline.rows * outline.cols;
  return size <= ALWAYS_DENSE || (triangle === Triangle.Both ? 1 : 2) * outline.entries >= DENSE_FROM * size;
}

function staysDense(arena: Arena, { rows, cols, values }: Matrix): boolean {
  const size = rows * cols;
  if (size <= ALWAYS_DENSE) return true;
  let wanted = DENSE_FROM * size;
  for (let at = 0; at < size && wanted > 0; at += COUNTED_AT_ONCE)
    wanted -= arena.kernels.countNonzeros(Math.min(COUNTED_AT_ONCE, size - at), from(values, at));
  return wanted <= 0;
}

function compressed(arena: Arena, M: Matrix): Matrix {
  const out = sparseMatrix(arena, M.rows, M.cols, nonzeros(arena, M));
  arena.kernels.compress(M.ref, out.ref);
  return out;
}

/** Reads into a dense matrix that is there already, whatever it holds. With a `triangle`, the matrix is P. */
export function readInto(
  arena: Arena,
  outline: MatrixOutline,
  triangle: Triangle | undefined,
  out: Matrix,
  stage: Stage,
): Matrix {
  if (isIndexed(outline)) arena.kernels.clear(out.rows * out.cols, out.values);
  if (triangle === undefined) readDenseRows(arena, outline, out, stage, Deadline.NEVER);
  else readDenseHessian(arena, outline, triangle, out, stage, Deadline.NEVER);
  return out;
}

/** A dense matrix itself or, if it has too many zeros, a sparse copy. */
export const inItsStorage = (arena: Arena, M: Matrix): Matrix => (staysDense(arena, M) ? M : compressed(arena, M));

/** With a `triangle`, P with both triangles; without, the transpose of A. */
export function readMatrix(
  arena: Arena,
  outline: MatrixOutline,
  triangle: Triangle | undefined,
  deadline: Deadline = Deadline.NEVER,
): Matrix {
  const { rows, cols } = outline;
  if (!mayBeDense(outline, triangle)) {
    if (triangle === undefined) return readSparseRows(arena, outline, deadline);
    return readSparseHessian(arena, outline, triangle, deadline);
  }
  const spare = arena.child();
  const dense = denseMatrix(spare, cols, rows);
  arena.scratch((scratch) => {
    const stage = new Stage(scratch, rows, cols);
    if (triangle === undefined) readDenseRows(arena, outline, dense, stage, deadline);
    else readDenseHessian(arena, outline, triangle, dense, stage, deadline);
  });
  const M = inItsStorage(arena, dense);
  if (M !== dense) spare.release();
  return M;
}

/** The transpose of A. */
export const readConstraints = (arena: Arena, source: unknown, n: number, field = "A"): Matrix =>
  readMatrix(arena, outlineMatrix(field, source, n), undefined);

/** P, with both triangles. */
export function readHessian(arena: Arena, source: unknown, n: number, triangle: Triangle): Matrix {
  const outline = outlineHessian(source, n);
  const P = readMatrix(arena, outline, triangle);
  P.single = outline.single;
  return P;
}
