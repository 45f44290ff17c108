// From a sparse form to sparse storage.
import { InputError } from "../../errors.js";
import { Matrix, Symmetry, Triangle } from "../../generated/kernels.js";
import { sparseMatrix, storedEntries, transposed } from "../../linalg/matrix.js";
import type { Arena } from "../../runtime/arena.js";
import type { Deadline } from "../../runtime/deadline.js";
import { ABSENT, type Indices } from "../../runtime/handles.js";
import { isCount } from "../libraries.js";
import { copyFinite, copyIndices, type List } from "../values.js";
import { badEntry, Form, type MatrixOutline, notACount } from "./outline.js";
import { askSymmetry, asymmetryError } from "./symmetry.js";

/** Copies the pointers of a compressed form. */
export function readPointers(arena: Arena, outline: MatrixOutline, out: Indices): void {
  const byColumns = outline.form === Form.Csc;
  const end = byColumns ? outline.cols : outline.rows;
  const pointers = byColumns ? outline.colIdx : outline.rowIdx;
  copyIndices(arena, pointers, 0, end + 1, out);
  const ordered = arena.kernels.countAscending(end + 1, out);
  if (ordered <= end || arena.getIndex(out, end) !== outline.entries) throw badPointer(outline, pointers, ordered);
}

/** What is wrong with pointers whose first j are in order. */
function badPointer({ field, form, entries }: MatrixOutline, pointers: List, j: number): InputError {
  const end = pointers.length - 1;
  const last = pointers[j - 1];
  const place = `${field}.${form === Form.Csc ? "colPtr" : "rowPtr"}[${Math.min(j, end)}]`;
  const start = pointers[j];
  if (j > end) return new InputError(`${place} is ${last}, but must be the number of values, ${entries}.`);
  if (!isCount(start)) return notACount(place, start);
  if (j === 0) return new InputError(`${place} is ${start}, but must be 0. Indices start at 0.`);
  if (start >= 2 ** 31) return new InputError(`${place} is ${start}, but there are only ${entries} values.`);
  return new InputError(`${place} is ${start}, less than the entry before it, ${last}.`);
}

/** The matrix as it came, unsorted perhaps and with duplicates: by columns if it is CSC, and otherwise by rows. */
function readRaw(arena: Arena, outline: MatrixOutline, deadline: Deadline): Matrix {
  const { form, rows, cols, values, rowIdx, colIdx } = outline;
  const count = values.length;
  const indices = (source: List, limit: number, out: Indices): Indices => {
    deadline.check();
    copyIndices(arena, source, 0, count, out);
    if (!arena.kernels.areIndices(count, out, Math.min(limit, 2 ** 31 - 1))) throw badEntry(outline);
    return out;
  };
  const raw = form === Form.Csc ? sparseMatrix(arena, rows, cols, count) : sparseMatrix(arena, cols, rows, count);
  arena.scratch((scratch) => {
    const entries = form === Form.Triplets ? scratch.vector(count) : raw.values;
    if (form !== Form.Triplets) readPointers(arena, outline, raw.colPtr);
    if (copyFinite(arena, values, 0, count, entries) >= 0) throw badEntry(outline);
    if (form !== Form.Triplets) return indices(form === Form.Csc ? rowIdx : colIdx, raw.rows, raw.rowIdx);
    const [inner, outer] = [
      indices(colIdx, cols, scratch.indices(count)),
      indices(rowIdx, rows, scratch.indices(count)),
    ];
    arena.kernels.groupTriplets(count, inner, outer, entries, raw.ref);
  });
  deadline.check();
  return raw;
}

/** Transposing sorts, and adds duplicates. */
function sortedTranspose(arena: Arena, outline: MatrixOutline, M: Matrix, deadline: Deadline): Matrix {
  deadline.check();
  const T = transposed(arena, M, false);
  const count = storedEntries(arena, T);
  if (count < storedEntries(arena, M) && !(arena.kernels.maxAbs(count, T.values) < Infinity)) throw badEntry(outline);
  return T;
}

/** The transpose of A. If that is how it came, it stays where it was copied. */
export function readSparseRows(arena: Arena, outline: MatrixOutline, deadline: Deadline): Matrix {
  const spare = arena.child();
  const raw = readRaw(spare, outline, deadline);
  if (outline.form !== Form.Csc && arena.kernels.isSorted(raw.ref)) return raw;
  const A = outline.form === Form.Csc ? raw : sortedTranspose(spare, outline, raw, deadline);
  const At = sortedTranspose(arena, outline, A, deadline);
  spare.release();
  return At;
}

/** Makes P symmetric from itself and its transpose T. A first pass only counts the entries. */
function joinHalves(arena: Arena, scratch: Arena, symmetry: Symmetry, P: Matrix, T: Matrix): Matrix {
  const n = P.cols;
  const join = (out: Matrix): Matrix => {
    if (!arena.kernels.symmetrize(symmetry.ref, P.ref, T.ref, out.ref)) throw asymmetryError(symmetry, false);
    return out;
  };
  const pattern = { rows: n, cols: n, dense: false, colPtr: scratch.indices(n + 1), rowIdx: ABSENT, values: ABSENT };
  return join(sparseMatrix(arena, n, n, storedEntries(arena, join(new Matrix(scratch, pattern)))));
}

/** P, sorted and with both triangles. It is transposed and joined only as far as the input makes that necessary. */
export function readSparseHessian(
  arena: Arena,
  outline: MatrixOutline,
  triangle: Triangle,
  deadline: Deadline,
): Matrix {
  const { kernels } = arena;
  const [first, second] = [arena.child(), arena.child()];
  const isSymmetric = (M: Matrix): boolean =>
    triangle === Triangle.Both && arena.scratch((scratch) => kernels.isSymmetric(M.ref, scratch.indices(M.cols))) === 1;
  const raw = readRaw(first, outline, deadline);
  const sorted = kernels.isSorted(raw.ref);
  if (sorted && isSymmetric(raw)) return raw;
  const other = sortedTranspose(second, outline, raw, deadline);
  if (!sorted) first.release();
  if (!sorted && isSymmetric(other)) return other;
  const own = sorted ? raw : sortedTranspose(first, outline, other, deadline);
  const symmetry = askSymmetry(new Symmetry(first), triangle, outline.single);
  const P =
    outline.form === Form.Csc
      ? joinHalves(arena, first, symmetry, own, other)
      : joinHalves(arena, first, symmetry, other, own);
  first.release();
  second.release();
  return P;
}
