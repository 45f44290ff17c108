// A matrix in any of the caller's forms, with its sizes and lengths checked but no entry read.
import { InputError } from "../../errors.js";
import { isCount, isFloat32Array, librarySizes, plainMatrix } from "../libraries.js";
import { describe, isList, isRecord, type List, listOf, notFinite } from "../values.js";

export const enum Form {
  Rows,
  Flat,
  Csc,
  Csr,
  Triplets,
}

export interface MatrixOutline {
  readonly field: string;
  readonly form: Form;
  readonly rows: number;
  readonly cols: number;
  /** The entries or, for `Form.Rows`, the rows. */
  readonly values: List;
  /** How many numbers the caller gives. */
  readonly entries: number;
  /** Each entry's row and column. In a compressed form, one of the two holds the pointers. */
  readonly rowIdx: List;
  readonly colIdx: List;
  /** Whether the entries came in single precision. */
  readonly single: boolean;
}

const NONE: List = [];

export const isIndexed = ({ form }: MatrixOutline): boolean => form !== Form.Rows && form !== Form.Flat;

function wrongWidth(field: string, rows: number, cols: number, n: number): InputError {
  const hint = rows === n ? ` It looks transposed: ${field} needs a column for each variable.` : "";
  return new InputError(
    `${field} is ${rows} × ${cols}, but there are ${n} variables, so it must have ${n} columns.${hint}`,
  );
}

export function notARow(field: string, rows: List, i: number, n: number): InputError {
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

export const notACount = (place: string, value: unknown): InputError =>
  new InputError(`${place} is ${describe(value)}, but must be a whole number.`);

/** What is wrong with the first bad entry of a sparse form, from `first` on. */
export function badEntry({ field, form, rows, cols, values, rowIdx, colIdx }: MatrixOutline, first = 0): InputError {
  const badIndex = (name: string, index: unknown, p: number, limit: number): InputError | undefined => {
    if (isCount(index) && index < limit) return undefined;
    const hint = index === limit ? " Indices start at 0." : "";
    return new InputError(
      `${field}.${name}[${p}] is ${describe(index)}, but must be an integer from 0 to ${limit - 1}.${hint}`,
    );
  };
  for (let p = first; p < values.length; p++) {
    const fault =
      (form !== Form.Csr && badIndex("rowIdx", rowIdx[p], p, rows)) ||
      (form !== Form.Csc && badIndex("colIdx", colIdx[p], p, cols)) ||
      (!Number.isFinite(values[p]) && notFinite(`${field}.values[${p}]`, values[p]));
    if (fault) return fault;
  }
  return new InputError(`${field} has duplicate entries whose sum overflows.`);
}

/** The columns of a matrix in any form, if that can be told. Its reader finds what else is wrong. */
export function columnsOf(source: unknown): number | undefined {
  const count = isList(source)
    ? isList(source[0]) && source[0].length
    : isRecord(source) && (librarySizes(source)?.[1] ?? source.cols);
  return isCount(count) ? count : undefined;
}

/** As `listOf`, but it builds the member's name only for an error. */
function member(field: string, name: string, source: unknown, length?: number, reason?: string): List {
  if (isList(source) && (length === undefined || source.length === length)) return source;
  return listOf(`${field}.${name}`, source, length, reason);
}

const EACH_VALUE = "one for each value";
const EACH_START = "each start, and the end";
const EVERY_ENTRY = "without indices, it holds every entry, row by row";

function outlineOf(
  field: string,
  form: Form,
  rows: number,
  cols: number,
  values: List,
  rowIdx = NONE,
  colIdx = NONE,
): MatrixOutline {
  const entries = form === Form.Rows ? rows * cols : values.length;
  const single = field === "P" && isFloat32Array(form === Form.Rows ? values[0] : values);
  return { field, form, rows, cols, values, entries, rowIdx, colIdx, single };
}

function outlineRecord(field: string, source: Record<string, unknown>, n: number): MatrixOutline {
  const { rows, cols, colPtr, rowPtr, rowIdx, colIdx } = source;
  if (!isCount(rows) || !isCount(cols)) {
    if (librarySizes(source)) throw new InputError(`${field} is ${describe(source)}, but must have two dimensions.`);
    throw isCount(rows) ? notACount(`${field}.cols`, cols) : notACount(`${field}.rows`, rows);
  }
  if (cols !== n) throw wrongWidth(field, rows, cols, n);
  const form = colPtr ? Form.Csc : rowPtr ? Form.Csr : rowIdx || colIdx ? Form.Triplets : Form.Flat;
  const values = member(field, "values", source.values, form === Form.Flat ? rows * cols : undefined, EVERY_ENTRY);
  if (form === Form.Flat) return outlineOf(field, form, rows, cols, values);
  const { length } = values;
  const ofRows =
    form === Form.Csr
      ? member(field, "rowPtr", rowPtr, rows + 1, EACH_START)
      : member(field, "rowIdx", rowIdx, length, EACH_VALUE);
  const ofColumns =
    form === Form.Csc
      ? member(field, "colPtr", colPtr, cols + 1, EACH_START)
      : member(field, "colIdx", colIdx, length, EACH_VALUE);
  return outlineOf(field, form, rows, cols, values, ofRows, ofColumns);
}

/** The outline of a matrix that must have n columns. One that is absent has `rows` rows of zeros. */
export function outlineMatrix(field: string, given: unknown, n: number, rows = 0): MatrixOutline {
  if (given === undefined || given === null) return outlineOf(field, Form.Triplets, rows, n, NONE);
  const source = plainMatrix(given);
  if (isRecord(source)) return outlineRecord(field, source, n);
  if (!isList(source))
    throw new InputError(`${field} is ${describe(source)}, but must be an array of rows or { rows, cols, values, … }.`);
  // A flat array of n² numbers would ask for room for n³.
  if (source.length > 0 && !(isList(source[0]) && source[0].length === n)) throw notARow(field, source, 0, n);
  return outlineOf(field, Form.Rows, source.length, n, source);
}

export function outlineHessian(given: unknown, n: number): MatrixOutline {
  const P = outlineMatrix("P", given, n, n);
  if (P.rows === n) return P;
  throw new InputError(`P has ${P.rows} rows, but there are ${n} variables, so P must be ${n} × ${n}.`);
}
