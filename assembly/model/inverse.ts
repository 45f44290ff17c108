// The inverse of P, or of P + εI, on the variables that are not fixed. For a small P its entries are formed: a product
// with them takes a third of the time of two triangular solves, whose steps have to wait for each other.
import { Factor, solveFactored } from "../cholesky/factor";
import { Matrix, transposeTimes } from "../matrix";
import { Vector } from "../pointer";
import { addScaled, multiplyEntries, scale } from "../vector";
import { markMovable, Problem } from "./problem";

@unmanaged
export class Inverse {
  readonly problem: Problem;
  /** As `markMovable` leaves them. */
  readonly movable: Vector;
  readonly shift: Vector;
  /** Dense, with no columns unless P is small and dense. */
  readonly entries: Matrix;
  readonly work: Vector;
  /** Whether `entries` holds the inverse. If not, `factor` stands for it. */
  formed: bool;
  factor: Factor;
}

/** Formed entries lose this factor in accuracy against a factor, at most. It bounds each H[j][j]·P[j][j]. */
const WORST_CONDITION: f64 = 1e4;

/**
 * Marks the variables, and tries Gauss–Jordan elimination, whose pivots are those of LDL'. Returns whether all were
 * above `floor` and the result is accurate. If not, the caller has to factor.
 */
export function formInverse(H: Inverse, epsilon: f64, floor: f64): bool {
  const n = H.problem.n,
    P = H.problem.P.values,
    values = H.entries.values,
    movable = H.movable,
    shift = H.shift;
  markMovable(H.problem, epsilon, movable, shift);
  H.formed = false;
  if (H.entries.cols == 0) return false;
  for (let j = 0; j < n; j++) {
    multiplyEntries(n, movable[j], movable, P.from(j * n), values.from(j * n));
    values[j * n + j] += shift[j];
  }
  for (let k = 0; k < n; k++) {
    const pivotRow = values.from(k * n);
    if (!(pivotRow[k] > floor)) return false;
    const inverse = 1 / pivotRow[k];
    inline.always(scale(n, inverse, pivotRow, pivotRow));
    for (let i = 0, row = values; i < n; i++, row = row.from(n)) {
      if (i == k) continue;
      const weight = -row[k];
      inline.always(addScaled(n, weight, pivotRow, row));
      row[k] = weight * inverse;
    }
    pivotRow[k] = inverse;
  }
  for (let j = 0; j < n; j++) {
    if (!(values[j * n + j] * (P[j * n + j] + shift[j]) < WORST_CONDITION)) return false;
    // Halves that differed by their rounding would make dependent constraints seem independent.
    for (let i = 0, row = values.from(j * n), column = values.from(j); i < j; i++, column = column.from(n)) {
      row[i] = 0.5 * (row[i] + column[0]);
      column[0] = row[i];
    }
  }
  return (H.formed = true);
}

/** v ← H·v */
export function applyInverse(H: Inverse, v: Vector): void {
  const n = H.problem.n,
    movable = H.movable,
    work = H.work;
  inline.always(multiplyEntries(n, 1, movable, v, work));
  if (H.formed) transposeTimes(H.entries, work, v);
  else solveFactored(H.factor, work, v);
}
