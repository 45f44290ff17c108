// The inverse of P, or of P + εI, on the variables that are not fixed. For a small P its entries are formed: a product
// with them takes a third of the time of two triangular solves, whose steps have to wait for each other.
import { Factor, solveFactored } from "../cholesky/factor";
import { Matrix, transposeTimes } from "../matrix";
import { Vector } from "../pointer";
import { addScaled, at, copy, multiplyEntries, put, scale } from "../vector";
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

/** One step of the elimination in four adjacent rows, for which the scaled pivot row is loaded once. */
function eliminateInFour(n: i32, k: i32, pivotRow: Vector, a: Vector): void {
  const b = a.from(n),
    c = b.from(n),
    d = c.from(n);
  const wa = lanes.splat(-a[k]),
    wb = lanes.splat(-b[k]),
    wc = lanes.splat(-c[k]),
    wd = lanes.splat(-d[k]);
  let j = 0;
  for (; j + LANES <= n; j += LANES) {
    const entry = at(pivotRow, j);
    put(a, j, lanes.addProduct(at(a, j), wa, entry));
    put(b, j, lanes.addProduct(at(b, j), wb, entry));
    put(c, j, lanes.addProduct(at(c, j), wc, entry));
    put(d, j, lanes.addProduct(at(d, j), wd, entry));
  }
  if (j < n) {
    const entry = pivotRow[j];
    a[j] += lanes.first(wa) * entry;
    b[j] += lanes.first(wb) * entry;
    c[j] += lanes.first(wc) * entry;
    d[j] += lanes.first(wd) * entry;
  }
}

/**
 * Marks the variables, and tries Gauss–Jordan elimination, whose pivots are those of LDL'. Returns whether all were
 * above `floor` and the result is accurate. If not, the caller has to factor.
 */
export function formInverse(H: Inverse, epsilon: f64, floor: f64): bool {
  const n = H.problem.n,
    P = H.problem.P.values,
    values = H.entries.values,
    movable = H.movable,
    shift = H.shift,
    work = H.work;
  markMovable(H.problem, epsilon, movable, shift);
  H.formed = false;
  if (H.entries.cols == 0) return false;
  for (let j = 0; j < n; j++) {
    const mark = movable[j],
      source = P.from(j * n),
      row = values.from(j * n);
    inline.always(multiplyEntries(n, mark, movable, source, row));
    row[j] += shift[j];
  }
  for (let k = 0; k < n; k++) {
    const pivotRow = values.from(k * n);
    if (!(pivotRow[k] > floor)) return false;
    const inverse = 1 / pivotRow[k];
    inline.always(scale(n, inverse, pivotRow, work));
    // So a − a·work[k] is −a/pivot, and column k needs no pass of its own. A scaled P's pivots are too small to lose by it.
    work[k] = 1 + inverse;
    // The pivot's own row is among them, and is then written over.
    let i = 0;
    for (; i + 4 <= n; i += 4) eliminateInFour(n, k, work, values.from(i * n));
    for (let row = values.from(i * n); i < n; i++, row = row.from(n)) inline.always(addScaled(n, -row[k], work, row));
    inline.always(copy(n, work, pivotRow));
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
