// A problem in the one form that the writers take, and the numbers and names that they share.
import type { Choices } from "../input/choices.js";
import { exportProblem } from "../input/export.js";
import { readProblem } from "../input/problem.js";
import { describe } from "../input/values.js";
import { javascriptEngine } from "../runtime/javascript.js";
import type { CsrMatrix, DenseMatrix, ProblemInput } from "../types.js";

export type Warn = (message: string) => void;

/** Compressed rows, with sorted indices and neither zeros nor duplicates. */
export interface SparseRows {
  rowPtr: Int32Array;
  colIdx: Int32Array;
  values: Float64Array;
}

/** A valid problem in one form. The objective is in the caller's sense, and an absent side is ±Infinity. */
export interface Model extends Choices {
  n: number;
  m: number;
  /** The upper triangle. */
  P: SparseRows;
  q: Float64Array;
  A: SparseRows;
  l: Float64Array;
  u: Float64Array;
  lb: Float64Array;
  ub: Float64Array;
  penalty: Float64Array;
  offset: number;
  maximize: boolean;
  variableNames: readonly string[] | undefined;
  rowNames: readonly string[] | undefined;
}

function sparseRows(matrix: DenseMatrix | CsrMatrix, upperOnly: boolean): SparseRows {
  const sparse = "rowPtr" in matrix ? matrix : undefined;
  const rowPtr = new Int32Array(matrix.rows + 1);
  const colIdx = new Int32Array(matrix.values.length);
  const values = new Float64Array(matrix.values.length);
  let count = 0;
  for (let i = 0; i < matrix.rows; i++) {
    const start = sparse ? sparse.rowPtr[i] : i * matrix.cols;
    const end = sparse ? sparse.rowPtr[i + 1] : start + matrix.cols;
    for (let p = start; p < end; p++) {
      const j = sparse ? sparse.colIdx[p] : p - start;
      if (matrix.values[p] === 0 || (upperOnly && j < i)) continue;
      colIdx[count] = j;
      values[count++] = matrix.values[p];
    }
    rowPtr[i + 1] = count;
  }
  return { rowPtr, colIdx: colIdx.subarray(0, count), values: values.subarray(0, count) };
}

/** Validates as `solve` does. The JavaScript kernels do the work, so that files need no WebAssembly. */
export function toModel(problem: ProblemInput): Model {
  const data = javascriptEngine.run((arena) => exportProblem(arena, readProblem(arena, problem)));
  const vector = (key: "q" | "l" | "u" | "lb" | "ub" | "penalty"): Float64Array => data[key] as Float64Array;
  return {
    n: data.q.length,
    m: data.A.rows,
    P: sparseRows(data.P, true),
    q: vector("q"),
    A: sparseRows(data.A, false),
    l: vector("l"),
    u: vector("u"),
    lb: vector("lb"),
    ub: vector("ub"),
    penalty: vector("penalty"),
    offset: data.offset ?? 0,
    maximize: data.maximize ?? false,
    variableNames: problem.variableNames ?? undefined,
    rowNames: data.rowNames,
    variableTypes: data.variableTypes ?? new Array(data.q.length).fill("continuous"),
    cardinality: data.cardinality ?? [],
  };
}

/** Stands for infinity where a line needs a number. Every common reader takes it so. */
export const WRITTEN_INFINITY = 1e30;

/** The shortest text that reads back to the same finite double. */
export const formatNumber = (value: number): string => String(value);

/** `wanted`, or the like of it if that is taken. The result is added to `taken`. */
export function claimName(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let k = 1; taken.has(name); k++) name = `${wanted}_${k}`;
  taken.add(name);
  return name;
}

/**
 * Distinct names that a format can hold. One that is absent, repeated or fails `fits` becomes x1, x2, … or c1, c2, …
 * after its position. One warning tells of all that were replaced.
 */
export function writableNames(
  model: Model,
  kind: "variable" | "row",
  fits: (name: string) => boolean,
  warn: Warn,
): string[] {
  const [given, length, prefix] = kind === "row" ? [model.rowNames, model.m, "c"] : [model.variableNames, model.n, "x"];
  if (!given) return Array.from({ length }, (_, i) => prefix + (i + 1));
  const taken = new Set<string>();
  const kept = given.map((name) => (fits(name) && !taken.has(name) ? claimName(name, taken) : undefined));
  const replaced = length - taken.size;
  const names = kept.map((name, i) => name ?? claimName(prefix + (i + 1), taken));
  if (replaced > 0) {
    const first = kept.indexOf(undefined);
    const others = replaced > 1 ? `, and ${replaced - 1} more are replaced likewise` : "";
    warn(
      `The format cannot hold the ${kind} name ${describe(given[first])}: it is written as ${names[first]}${others}.`,
    );
  }
  return names;
}
