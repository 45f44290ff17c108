// From any form to dense storage, in one pass over the caller's arrays.
import { type Matrix, Symmetry, Triangle } from "../../generated/kernels.js";
import type { Arena } from "../../runtime/arena.js";
import type { Deadline } from "../../runtime/deadline.js";
import { from, type Indices, type Vector } from "../../runtime/handles.js";
import { copyFinite, copyIndices, copyNumbers, isList, type List, notFinite } from "../values.js";
import { badEntry, Form, type MatrixOutline, notARow } from "./outline.js";
import { readPointers } from "./sparse.js";
import { askSymmetry, asymmetryError } from "./symmetry.js";

/** So many entries are still in the cache when they are checked and placed. */
const SLICE = 8192;
/**
 * So many rows or columns are handled between two looks at the clock. It is also the height from which looking for
 * whole columns in a sparse form pays.
 */
const STRIP = 64;
/** The kernel `listColumns` writes four at a time, and so up to this many past the end. */
export const SPARE_COLUMNS = 3;

/** Where a slice of a sparse form waits to be placed, for matrices of up to so many rows and columns. */
export class Stage {
  readonly pointers: Indices;
  readonly rowIdx: Indices;
  readonly colIdx: Indices;
  readonly values: Vector;
  readonly room: number;
  readonly symmetry: Symmetry;

  constructor(arena: Arena, rows: number, cols: number) {
    // The few entries to spare keep an empty matrix from having no room at all.
    this.room = Math.min(SLICE, rows * cols + 16);
    this.pointers = arena.indices(Math.max(rows, cols) + 1);
    this.rowIdx = arena.indices(this.room + SPARE_COLUMNS);
    this.colIdx = arena.indices(this.room + SPARE_COLUMNS);
    this.values = arena.vector(this.room);
    this.symmetry = new Symmetry(arena);
  }
}

function copyRows(arena: Arena, { field, rows, cols, values }: MatrixOutline, out: Vector, deadline: Deadline): void {
  for (let i = 0; i < rows; i++) {
    const row = values[i];
    if (!isList(row) || row.length !== cols) throw notARow(field, values, i, cols);
    const bad = copyFinite(arena, row, 0, cols, from(out, i * cols));
    if (bad >= 0) throw notFinite(`${field}[${i}][${bad}]`, row[bad]);
    if (i % STRIP === 0) deadline.check();
  }
}

function copyFlat(arena: Arena, { field, values }: MatrixOutline, out: Vector, deadline: Deadline): void {
  for (let first = 0; first < values.length; first += SLICE) {
    const bad = copyFinite(arena, values, first, Math.min(SLICE, values.length - first), from(out, first));
    if (bad >= 0) throw notFinite(`${field}.values[${bad}]`, values[bad]);
    deadline.check();
  }
}

/** Copies the leading columns of `out` that are given whole and in order, and returns how many entries that is. */
function copyWholeColumns(
  arena: Arena,
  { field, form, rowIdx, colIdx, values }: MatrixOutline,
  byColumns: boolean,
  { rows: height, cols, values: out }: Matrix,
  stage: Stage,
  deadline: Deadline,
): number {
  if (height > stage.room || (form === Form.Csc && !byColumns)) return 0;
  const follow = (indices: List, at: number, first: number, step: number): boolean => {
    copyIndices(arena, indices, at, height, stage.rowIdx);
    return arena.kernels.isProgression(height, stage.rowIdx, first, step) === 1;
  };
  let at = 0;
  for (let j = 0; j < cols && at + height <= values.length; j++, at += height) {
    const whole =
      form === Form.Triplets
        ? follow(byColumns ? colIdx : rowIdx, at, j, 0)
        : arena.getIndex(stage.pointers, j + 1) === at + height;
    if (!whole || !follow(byColumns ? rowIdx : colIdx, at, 0, 1)) break;
    const bad = copyFinite(arena, values, at, height, from(out, at));
    if (bad >= 0) throw notFinite(`${field}.values[${bad}]`, values[bad]);
    if (j % STRIP === 0) deadline.check();
  }
  return at;
}

/** Adds the entries of a sparse form to `out`, a slice at a time. Unless `byColumns`, it is the transpose. */
function addEntries(
  arena: Arena,
  outline: MatrixOutline,
  byColumns: boolean,
  out: Matrix,
  stage: Stage,
  deadline: Deadline,
): void {
  const { kernels } = arena;
  const { form, values, entries } = outline;
  const inner = byColumns ? stage.rowIdx : stage.colIdx;
  const outer = byColumns ? stage.colIdx : stage.rowIdx;
  if (form !== Form.Triplets) readPointers(arena, outline, stage.pointers);
  const whole = out.rows < STRIP ? 0 : copyWholeColumns(arena, outline, byColumns, out, stage, deadline);
  let size = 0;
  for (let first = whole; first < entries; first += stage.room) {
    const count = Math.min(stage.room, entries - first);
    if (form === Form.Csr) kernels.listColumns(stage.pointers, first, count, stage.rowIdx);
    else copyIndices(arena, outline.rowIdx, first, count, stage.rowIdx);
    if (form === Form.Csc) kernels.listColumns(stage.pointers, first, count, stage.colIdx);
    else copyIndices(arena, outline.colIdx, first, count, stage.colIdx);
    copyNumbers(arena, values, first, count, stage.values);
    size += kernels.addTriplets(count, inner, outer, stage.values, out.ref);
    if (Number.isNaN(size)) throw badEntry(outline, first);
    deadline.check();
  }
  // Sums of entries whose magnitudes add up to a finite number cannot overflow, unless they join the whole columns.
  const mayOverflow = size === Infinity || (whole > 0 && whole < entries);
  if (mayOverflow && !(kernels.maxAbs(out.rows * out.cols, out.values) < Infinity)) throw badEntry(outline);
}

/** Fills `out`, which must hold zeros, with the transpose. */
export function readDenseRows(
  arena: Arena,
  outline: MatrixOutline,
  out: Matrix,
  stage: Stage,
  deadline: Deadline,
): void {
  if (outline.form === Form.Rows) copyRows(arena, outline, out.values, deadline);
  else if (outline.form === Form.Flat) copyFlat(arena, outline, out.values, deadline);
  else addEntries(arena, outline, false, out, stage, deadline);
}

/** For each `Triangle`, the one that it becomes in the transpose. */
const MIRRORED = [Triangle.Both, Triangle.Lower, Triangle.Upper];

/** Fills `out`, which must hold zeros. Entries that come column by column are stored so, and nothing is transposed. */
export function readDenseHessian(
  arena: Arena,
  outline: MatrixOutline,
  triangle: Triangle,
  out: Matrix,
  stage: Stage,
  deadline: Deadline,
): void {
  const { form, cols: n, colIdx } = outline;
  // Triplets are guessed to come by columns from two early entries. A wrong guess costs only time.
  const byColumns = form === Form.Csc || (form === Form.Triplets && n > STRIP && colIdx[1] === colIdx[2]);
  if (byColumns) addEntries(arena, outline, true, out, stage, deadline);
  else readDenseRows(arena, outline, out, stage, deadline);
  const symmetry = askSymmetry(stage.symmetry, byColumns ? MIRRORED[triangle] : triangle, outline.single);
  for (let j = 0; j < n; j += STRIP) {
    if (!arena.kernels.symmetrizeRows(symmetry.ref, out.ref, j, j + STRIP)) throw asymmetryError(symmetry, byColumns);
    deadline.check();
  }
}
