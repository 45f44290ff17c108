// The loop over the items of a batch. An item that is invalid or is not settled is only marked, for the host.
import { Matrix } from "../matrix";
import { addTriplets, markMissing } from "../model/convert";
import { firstInvalidConstraint } from "../model/problem";
import { symmetrizeRows, Symmetry } from "../model/symmetry";
import { Indices, Vector } from "../pointer";
import { clear, copy, maxAbs, scale } from "../vector";
import { QuickSolver, settleQuickly } from "./quick";

/** The values of a matrix for each item, if it varies. Without indices they are all its entries, row by row. */
@unmanaged
export class ItemMatrix {
  readonly values: Vector;
  readonly entries: i32;
  readonly rowIdx: Indices;
  readonly colIdx: Indices;
}

/** Some items of a batch, end to end. A vector that does not vary is absent. */
@unmanaged
export class Items {
  readonly q: Vector;
  readonly l: Vector;
  readonly u: Vector;
  readonly lb: Vector;
  readonly ub: Vector;
  readonly P: ItemMatrix;
  readonly A: ItemMatrix;
  readonly symmetry: Symmetry;
  /** The caller's objective is sense × the problem's + offset. */
  readonly sense: f64;
  readonly offset: f64;
  /** Sides are infinite from this size up. */
  readonly huge: f64;
  readonly x: Vector;
  readonly y: Vector;
  readonly z: Vector;
  readonly objective: Vector;
  /** Gets the items that have no answer yet. */
  readonly unsettled: Indices;
}

function loadSide(items: Items, sides: Vector, k: i32, length: i32, missing: f64, out: Vector): bool {
  copy(length, sides.from(k * length), out);
  return markMissing(length, out, items.huge, missing);
}

function loadMatrix(M: ItemMatrix, k: i32, out: Matrix): bool {
  const values = M.values.from(k * M.entries);
  if (M.rowIdx.present) {
    clear(out.rows * out.cols, out.values);
    addTriplets(M.entries, M.colIdx, M.rowIdx, values, out);
  } else copy(M.entries, values, out.values);
  return maxAbs(out.rows * out.cols, out.values) < Infinity;
}

/** Makes item k the solver's problem, and returns whether it is valid. */
function loadItem(items: Items, k: i32, solver: QuickSolver): bool {
  const problem = solver.measures.problem,
    n = problem.n,
    m = problem.m;
  if (items.q.present) {
    scale(n, items.sense, items.q.from(k * n), problem.q);
    if (!(maxAbs(n, problem.q) < Infinity)) return false;
  }
  if (items.P.values.present) {
    items.symmetry.largest = 0;
    if (!loadMatrix(items.P, k, problem.P) || !symmetrizeRows(items.symmetry, problem.P, 0, n)) return false;
    if (items.sense < 0) scale(n * n, -1, problem.P.values, problem.P.values);
    solver.balanced = false;
  }
  if (items.A.values.present) {
    if (!loadMatrix(items.A, k, problem.At)) return false;
    solver.balanced = false;
  }
  if (!(items.l.present || items.u.present || items.lb.present || items.ub.present)) return true;
  return (
    (!items.l.present || loadSide(items, items.l, k, m, -Infinity, problem.l)) &&
    (!items.u.present || loadSide(items, items.u, k, m, Infinity, problem.u)) &&
    (!items.lb.present || loadSide(items, items.lb, k, n, -Infinity, problem.lb)) &&
    (!items.ub.present || loadSide(items, items.ub, k, n, Infinity, problem.ub)) &&
    firstInvalidConstraint(problem) < 0
  );
}

/** Writes the answer of each item that is optimal, and returns how many are not settled. */
export function solveItems(items: Items, count: i32, solver: QuickSolver): i32 {
  const answer = solver.answer,
    n = solver.measures.problem.n,
    m = solver.measures.problem.m;
  let left = 0;
  for (let k = 0; k < count; k++) {
    if (!loadItem(items, k, solver) || !settleQuickly(solver)) {
      items.unsettled[left++] = k;
      continue;
    }
    copy(n, answer.x, items.x.from(k * n));
    copy(m, answer.y, items.y.from(k * m));
    copy(n, answer.z, items.z.from(k * n));
    items.objective[k] = items.sense * solver.measures.objective + items.offset;
  }
  return left;
}
