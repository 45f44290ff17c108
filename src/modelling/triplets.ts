// The matrix of a quadratic form, from any of the forms that a problem takes.
import { InputError } from "../errors.js";
import { isCount, plainMatrix } from "../input/libraries.js";
import { describe, isList, isRecord, type List, listOf, notFinite } from "../input/values.js";

export interface Triplets {
  rowIdx: number[];
  colIdx: number[];
  values: number[];
}

const PLACE = "quadraticForm's matrix";
const EACH = "one for each entry of the vector";

/** For each value of a compressed matrix, the row or column that its pointers put it in. */
function expandPointers(field: string, source: unknown, n: number, count: number): number[] {
  const pointers = listOf(`${PLACE}.${field}`, source, n + 1, "each start, and the end") as ArrayLike<number>;
  const indices: number[] = [];
  for (let j = 0; j <= n; j++) {
    const start = pointers[j];
    if (!Number.isInteger(start) || start < (j === n ? count : indices.length) || start > (j === 0 ? 0 : count)) {
      throw new InputError(
        `${PLACE}.${field}[${j}] is ${describe(start)}, but the pointers must rise from 0 to the number of values, ${count}.`,
      );
    }
    while (indices.length < start) indices.push(j - 1);
  }
  return indices;
}

function readIndices(field: string, source: unknown, n: number, count: number): number[] {
  return Array.from(listOf(`${PLACE}.${field}`, source, count, "one for each value"), (index, p) => {
    if (isCount(index) && index < n) return index;
    throw new InputError(`${PLACE}.${field}[${p}] is ${describe(index)}, but must be an integer from 0 to ${n - 1}.`);
  });
}

/** The nonzeros of an n × n matrix, copied. */
export function readTriplets(given: unknown, n: number): Triplets {
  const source = plainMatrix(given);
  const matrix: Triplets = { rowIdx: [], colIdx: [], values: [] };
  const put = (i: number, j: number, value: unknown): void => {
    if (!Number.isFinite(value)) throw notFinite(`${PLACE}[${i}][${j}]`, value);
    if (value === 0) return;
    matrix.rowIdx.push(i);
    matrix.colIdx.push(j);
    matrix.values.push(value as number);
  };
  if (isList(source)) {
    listOf(PLACE, source, n, EACH);
    for (let i = 0; i < n; i++) {
      const row = listOf(`${PLACE}[${i}]`, source[i], n, EACH);
      for (let j = 0; j < n; j++) put(i, j, row[j]);
    }
    return matrix;
  }
  if (!isRecord(source) || source.rows !== n || source.cols !== n)
    throw new InputError(`${PLACE} must be ${n} rows of ${n} numbers, or { rows: ${n}, cols: ${n}, values, … }.`);
  const values: List = listOf(`${PLACE}.values`, source.values);
  if (!source.rowIdx && !source.colIdx) {
    listOf(`${PLACE}.values`, values, n * n, "without indices, it holds every entry, row by row");
    for (let p = 0; p < n * n; p++) put(Math.floor(p / n), p % n, values[p]);
    return matrix;
  }
  const [rows, cols] = ["row", "col"].map((axis) =>
    source[`${axis}Ptr`]
      ? expandPointers(`${axis}Ptr`, source[`${axis}Ptr`], n, values.length)
      : readIndices(`${axis}Idx`, source[`${axis}Idx`], n, values.length),
  );
  for (let p = 0; p < values.length; p++) put(rows[p], cols[p], values[p]);
  return matrix;
}
