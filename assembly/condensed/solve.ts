// Solves and products with a condensed matrix. Their cost goes with the part of the problem that is in the mask.
import { solveDense } from "../dense/ldl";
import { addColumn, columnDot, symmetricTimes } from "../matrix";
import { Vector } from "../pointer";
import { clear, copy, maxAbs, multiplyEntries } from "../vector";
import { Condensed, subtractAtHomes } from "./structure";

/** Solves with the last factorization; x may be b. */
export function solveCondensed(c: Condensed, b: Vector, x: Vector): void {
  const problem = c.problem,
    n = problem.n,
    home = c.home,
    links = c.links,
    inverses = c.inverses,
    members = c.members,
    size = c.size,
    last = size + c.eliminated,
    keepsRows = c.keepsRows,
    t = c.work,
    core = c.core.x;
  // Forward: t is the right side, less what each elimination takes from it.
  copy(n + problem.m, b, t);
  multiplyEntries(n + problem.m, 1, inverses, t, x);
  subtractAtHomes(c, x, t.from(n));
  for (let e = size; e < last; e++) {
    const k = members[e];
    x[k] = t[k] * inverses[k];
    if (keepsRows) addColumn(c.A, k, -x[k], t.from(n));
    else addColumn(problem.At, k - n, -x[k], t);
  }
  for (let a = 0; a < size; a++) core[a] = t[members[a]];
  solveDense(c.core);
  // Back: t is the solution, as far as it is known, and zero outside the mask.
  clear(n + problem.m, t);
  for (let a = 0; a < size; a++) t[members[a]] = x[members[a]] = core[a];
  for (let e = size; e < last; e++) {
    const k = members[e];
    t[k] = x[k] -= inverses[k] * (keepsRows ? columnDot(c.A, k, t.from(n)) : columnDot(problem.At, k - n, t));
  }
  for (let j = 0; j < n; j++) if (home[j] >= 0) x[j] -= inverses[j] * links[j] * t[n + home[j]];
}

/** residual ← b − (the masked matrix + diag(shift))·x, for any shift; an absent b is zero. Returns its ∞-norm, or NaN. */
export function condensedResidual(c: Condensed, shift: Vector, b: Vector, x: Vector, residual: Vector): f64 {
  const problem = c.problem,
    n = problem.n,
    size = n + problem.m,
    scale = c.scale,
    masked = c.work;
  multiplyEntries(size, 1, scale, x, masked);
  symmetricTimes(problem.P, masked, residual);
  for (let k = n; k < size; k++) {
    residual[k] = scale[k] == 0 ? 0 : columnDot(problem.At, k - n, masked);
    if (masked[k] != 0) addColumn(problem.At, k - n, masked[k], residual);
  }
  for (let k = 0; k < size; k++) residual[k] = (b.present ? b[k] : 0) - scale[k] * residual[k] - shift[k] * x[k];
  return maxAbs(size, residual);
}
