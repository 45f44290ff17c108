// From any of the caller's matrix forms to the canonical one. The entries alone decide between dense and sparse.
import { InputError } from "../errors.js";
import { Asymmetry, Matrix, Triangle } from "../generated/kernels.js";
import { copyOf, denseMatrix, nonzeros, sparseMatrix, storedEntries, transposed } from "../linalg/matrix.js";
import type { Arena } from "../runtime/arena.js";
import { ABSENT, from } from "../runtime/handles.js";
import { librarySizes, plainMatrix } from "./libraries.js";
import { allowedAsymmetry, isSingle } from "./precision.js";
import {
  copyFinite,
  describe,
  isList,
  isRecord,
  type List,
  listOf,
  notFinite,
  readIndices,
  readVector,
} from "./values.js";

/** Up to this many entries, or from this density up, indices cost more than the zeros that they skip. */
const ALWAYS_DENSE = 1024;
const DENSE_FROM = 0.4;

/** A matrix as it came: possibly unsorted, with duplicates, and stored as its transpose. */
interface Raw {
  matrix: Matrix;
  isTransposed: boolean;
}

export function wantsDense(arena: Arena, matrix: Matrix): boolean {
  const size = matrix.rows * matrix.cols;
  return size <= ALWAYS_DENSE || nonzeros(arena, matrix) >= DENSE_FROM * size;
}

function wrongWidth(field: string, rows: number, cols: number, n: number): InputError {
  const hint = rows === n ? ` It looks transposed: ${field} needs a column for each variable.` : "";
  return new InputError(
    `${field} is ${rows} × ${cols}, but there are ${n} variables, so it must have ${n} columns.${hint}`,
  );
}

function notARow(field: string, rows: List, i: number, n: number): InputError {
  const row = rows[i];
  if (i === 0 && isList(row)) return wrongWidth(field, rows.length, row.length, n);
  if (typeof row === "number")
    return new InputError(
      `${field}[${i}] is a number, but must be a row. A flat array goes in { rows, cols, values }.`,
    );
  listOf(`${field}[${i}]`, row, n, "one for each variable");
  return new InputError(
    `${field}[${i}] is ${describe(row)}, but a row must be an array. Pass all of ${field} as one matrix.`,
  );
}

/** Copies the rows into the columns of a dense matrix. */
export function copyRows(arena: Arena, field: string, rows: List, { rows: n, values }: Matrix): void {
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (!isList(row) || row.length !== n) throw notARow(field, rows, i, n);
    const bad = copyFinite(arena, row, n, from(values, i * n));
    if (bad >= 0) throw notFinite(`${field}[${i}][${bad}]`, row[bad]);
  }
}

function readRows(arena: Arena, field: string, rows: List, n: number): Raw {
  // A flat array of n² numbers would ask for n³ below.
  if (rows.length > 0 && !isList(rows[0])) throw notARow(field, rows, 0, n);
  const matrix = denseMatrix(arena, n, rows.length);
  copyRows(arena, field, rows, matrix);
  return { matrix, isTransposed: true };
}

function readCount(field: string, value: unknown, index?: number): number {
  if (typeof value === "number" && value >>> 0 === value) return value;
  const place = index === undefined ? field : `${field}[${index}]`;
  throw new InputError(`${place} is ${describe(value)}, but must be a whole number.`);
}

/** CSC, or CSR as the CSC form of the transpose. */
function readCompressed(
  arena: Arena,
  field: string,
  source: Record<string, unknown>,
  names: [string, string],
  rows: number,
  cols: number,
): Matrix {
  const [pointerField, indexField] = names.map((name) => `${field}.${name}`);
  const values = listOf(`${field}.values`, source.values);
  const indices = listOf(indexField, source[names[1]], values.length, "one for each value");
  const pointers = listOf(pointerField, source[names[0]], cols + 1, "each start, and the end");
  for (let j = 0, last = 0; j <= cols; j++) {
    const start = readCount(pointerField, pointers[j], j);
    if (j === 0 && start !== 0)
      throw new InputError(`${pointerField}[0] is ${start}, but must be 0. Indices start at 0.`);
    if (start < last)
      throw new InputError(`${pointerField}[${j}] is ${start}, less than the entry before it, ${last}.`);
    last = start;
  }
  if (pointers[cols] !== values.length) {
    throw new InputError(
      `${pointerField}[${cols}] is ${pointers[cols]}, but must be the number of values, ${values.length}.`,
    );
  }
  return new Matrix(arena, {
    rows,
    cols,
    dense: false,
    colPtr: arena.indicesOf(pointers as ArrayLike<number>),
    rowIdx: readIndices(arena, indexField, indices, values.length, rows),
    values: readVector(arena, `${field}.values`, values),
  });
}

function readTriplets(
  arena: Arena,
  field: string,
  source: Record<string, unknown>,
  rows: number,
  cols: number,
): Matrix {
  const values = listOf(`${field}.values`, source.values);
  const count = values.length;
  const indices = (name: string, limit: number): ReturnType<typeof readIndices> =>
    readIndices(
      arena,
      `${field}.${name}`,
      listOf(`${field}.${name}`, source[name], count, "one for each value"),
      count,
      limit,
    );
  const matrix = sparseMatrix(arena, rows, cols, count);
  const entries = readVector(arena, `${field}.values`, values);
  arena.kernels.groupTriplets(count, indices("rowIdx", rows), indices("colIdx", cols), entries, matrix.ref);
  return matrix;
}

function readFlat(arena: Arena, field: string, source: unknown, rows: number, cols: number): Matrix {
  const values = listOf(`${field}.values`, source, rows * cols, "without indices, it holds every entry, row by row");
  const matrix = denseMatrix(arena, cols, rows);
  const bad = copyFinite(arena, values, values.length, matrix.values);
  if (bad >= 0) throw notFinite(`${field}.values[${bad}]`, values[bad]);
  return matrix;
}

/** The columns of a matrix in any form, if that can be told. Its reader finds what else is wrong. */
export function columnsOf(source: unknown): number | undefined {
  const count = isList(source)
    ? isList(source[0]) && source[0].length
    : isRecord(source) && (librarySizes(source)?.[1] ?? source.cols);
  return typeof count === "number" && count >>> 0 === count ? count : undefined;
}

function readRaw(arena: Arena, field: string, source: unknown, n: number): Raw {
  if (isList(source)) return readRows(arena, field, source, n);
  if (!isRecord(source)) {
    throw new InputError(`${field} is ${describe(source)}, but must be an array of rows or { rows, cols, values, … }.`);
  }
  if (librarySizes(source)) throw new InputError(`${field} is ${describe(source)}, but must have two dimensions.`);
  const rows = readCount(`${field}.rows`, source.rows);
  const cols = readCount(`${field}.cols`, source.cols);
  if (cols !== n) throw wrongWidth(field, rows, cols, n);
  if (source.colPtr)
    return { matrix: readCompressed(arena, field, source, ["colPtr", "rowIdx"], rows, cols), isTransposed: false };
  if (source.rowPtr)
    return { matrix: readCompressed(arena, field, source, ["rowPtr", "colIdx"], cols, rows), isTransposed: true };
  if (source.rowIdx || source.colIdx)
    return { matrix: readTriplets(arena, field, source, rows, cols), isTransposed: false };
  return { matrix: readFlat(arena, field, source.values, rows, cols), isTransposed: true };
}

function requireFiniteSums(arena: Arena, field: string, matrix: Matrix): Matrix {
  if (arena.kernels.maxAbs(storedEntries(arena, matrix), matrix.values) < Infinity) return matrix;
  throw new InputError(`${field} has duplicate entries whose sum overflows.`);
}

/** The transpose of A. */
export function readConstraints(arena: Arena, source: unknown, n: number, field = "A"): Matrix {
  if (source === undefined || source === null) return denseMatrix(arena, n, 0);
  return arena.scratch((scratch) => {
    const { matrix, isTransposed } = readRaw(scratch, field, plainMatrix(source), n);
    const dense = wantsDense(scratch, matrix);
    const A = isTransposed ? transposed(scratch, matrix, dense) : matrix;
    return requireFiniteSums(arena, field, transposed(arena, A, dense));
  });
}

function asymmetryError({ row, col, entry, mirror }: Asymmetry): InputError {
  const given = (entry === 0) === row > col ? "upper" : "lower";
  const cure = entry === 0 || mirror === 0 ? `If P is one triangle, add triangle: "${given}"; otherwise pass` : "Pass";
  return new InputError(
    `P is not symmetric: P[${row}][${col}] is ${entry} but P[${col}][${row}] is ${mirror}. ${cure} (P + P')/2.`,
  );
}

/** For a dense P that is stored by rows. */
export function symmetrizeInPlace(arena: Arena, P: Matrix, triangle: Triangle, tolerance: number): Matrix {
  if (arena.kernels.symmetrizeRows(P.ref, triangle, tolerance, ABSENT)) return P;
  return arena.scratch((scratch) => {
    const fault = new Asymmetry(scratch);
    arena.kernels.symmetrizeRows(P.ref, triangle, tolerance, fault.ref);
    throw asymmetryError(fault);
  });
}

/** P, with both triangles. */
export function readHessian(arena: Arena, source: unknown, n: number, triangle: Triangle): Matrix {
  if (source === undefined || source === null) return sparseMatrix(arena, n, n, 0);
  const tolerance = allowedAsymmetry(isSingle(source));
  return arena.scratch((scratch) => {
    const { matrix, isTransposed } = readRaw(scratch, "P", plainMatrix(source), n);
    const rows = isTransposed ? matrix.cols : matrix.rows;
    if (rows !== n) throw new InputError(`P has ${rows} rows, but there are ${n} variables, so P must be ${n} × ${n}.`);
    if (wantsDense(scratch, matrix)) {
      const byRows = transposed(arena, isTransposed ? transposed(scratch, matrix, true) : matrix, true);
      return symmetrizeInPlace(arena, requireFiniteSums(arena, "P", byRows), triangle, tolerance);
    }
    const once = requireFiniteSums(scratch, "P", transposed(scratch, matrix, false));
    const isSymmetric = (mirror: Matrix): boolean =>
      !mirror.dense && arena.kernels.areEqual(mirror.ref, once.ref) === 1;
    if (isSymmetric(matrix)) return copyOf(arena, once);
    const twice = transposed(scratch, once, false);
    if (isSymmetric(twice)) return copyOf(arena, once);
    const [P, T] = isTransposed ? [once, twice] : [twice, once];
    const fault = new Asymmetry(scratch);
    const symmetrize = (out: Matrix): Matrix => {
      if (!arena.kernels.symmetrize(P.ref, T.ref, triangle, tolerance, out.ref, fault.ref)) throw asymmetryError(fault);
      return out;
    };
    const pattern = new Matrix(scratch, {
      rows: n,
      cols: n,
      dense: false,
      colPtr: scratch.indices(n + 1),
      rowIdx: ABSENT,
      values: ABSENT,
    });
    return symmetrize(sparseMatrix(arena, n, n, storedEntries(scratch, symmetrize(pattern))));
  });
}
