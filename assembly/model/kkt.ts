import { addColumn, Matrix } from "../matrix";
import { Indices, Vector } from "../pointer";
import { Problem } from "./problem";

/** Writes column j of M into K from place `at`, with its rows shifted, and returns the next place. */
export function appendColumn(M: Matrix, j: i32, rowShift: i32, K: Matrix, at: i32): i32 {
  const rows = M.rowsOf(j),
    values = M.valuesOf(j);
  for (let p = 0, length = M.length(j); p < length; p++) {
    if (M.dense && values[p] == 0) continue;
    K.rowIdx[at] = rows[p] + rowShift;
    K.values[at++] = values[p];
  }
  return at;
}

/** K ← [P A'; A 0], of either kind, given A by columns. */
export function assembleKkt(problem: Problem, A: Matrix, K: Matrix): void {
  const n = problem.n;
  if (K.dense) {
    for (let j = 0; j < n; j++) addColumn(problem.P, j, 1, K.valuesOf(j));
    for (let j = 0; j < n; j++) addColumn(A, j, 1, K.valuesOf(j).from(n));
    for (let i = 0; i < problem.m; i++) addColumn(problem.At, i, 1, K.valuesOf(n + i));
    return;
  }
  for (let j = 0; j < n; j++) K.colPtr[j + 1] = appendColumn(A, j, n, K, appendColumn(problem.P, j, 0, K, K.colPtr[j]));
  for (let i = 0; i < problem.m; i++) K.colPtr[n + i + 1] = appendColumn(problem.At, i, 0, K, K.colPtr[n + i]);
}

/**
 * Makes each entry of the shift larger in size by `share` of what the pivots before it will add to its diagonal, which
 * is the scale of that pivot's rounding. `position` is the pivot order. Workspace: sizes[2n].
 */
export function coverRounding(
  problem: Problem,
  position: Indices,
  scale: Vector,
  share: f64,
  shift: Vector,
  sizes: Vector,
): void {
  const n = problem.n,
    At = problem.At,
    inverses = sizes.from(n);
  for (let j = 0; j < n; j++) inverses[j] = scale[j] / (sizes[j] = problem.P.entry(j, j) + shift[j]);
  for (let i = 0, k = n; i < problem.m; i++, k++) {
    if (scale[k] == 0) continue;
    const columns = At.rowsOf(i),
      values = At.valuesOf(i),
      length = At.length(i),
      place = position[k];
    let size = -shift[k];
    for (let p = 0; p < length; p++)
      size += <f64>(position[columns[p]] < place) * values[p] * values[p] * inverses[columns[p]];
    shift[k] -= share * size;
    for (let p = 0, inverse = 1 / size; p < length; p++)
      sizes[columns[p]] += <f64>(position[columns[p]] > place) * values[p] * values[p] * inverse;
  }
  for (let j = 0; j < n; j++) shift[j] += share * sizes[j];
}
