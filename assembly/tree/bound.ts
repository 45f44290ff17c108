// What multipliers prove about a node, whatever produced them. For a convex objective, any x and any admissible y,
//   f(w) ≥ −½x'Px − Σ y·side + g'w   at every feasible w, with g = Px + q + A'y,
// and the least of g'w over the node's bounds is a sum. With no objective, a positive bound is Farkas' proof.
import { addColumn } from "../matrix";
import { admissible } from "../model/problem";
import { clear, copy, dot, larger, maxAbs } from "../vector";
import { confine } from "./domain";
import { Simplex, TOLERANCE } from "./state";

/** A slope that is rounding counts up to this many times the size of x, and not to a bound that is further off. */
const REACH: f64 = 10;
/** The share of its terms by which Farkas' sum must be positive. */
const CONFLICT: f64 = 1e-11;

function isRounding(S: Simplex, j: i32, objective: bool): bool {
  const M = S.basis.M,
    rows = M.rowsOf(j),
    values = M.valuesOf(j);
  let terms = objective ? 2 + abs(S.problem.q[j]) : 1e-3;
  for (let p = 0; p < M.length(j); p++) terms += abs(values[p] * S.proof[rows[p]]);
  return abs(S.slopes[j]) <= TOLERANCE * terms;
}

/** From the x and y in `proof`, less what rounding can have added. */
function boundFromProof(S: Simplex, objective: bool): f64 {
  const problem = S.problem,
    n = problem.n,
    M = S.basis.M,
    g = S.slopes,
    x = S.values,
    proof = S.proof;
  clear(M.rows, g);
  for (let j = 0; j < n; j++) if (proof[j] != 0) addColumn(M, j, proof[j], g);
  let sum = -0.5 * dot(n, proof, g),
    terms = abs(sum);
  for (let i = 0; i < problem.m; i++) {
    const penalty = problem.penalty[i],
      y = admissible(proof[n + i], problem.l[i], problem.u[i], objective || penalty == Infinity ? penalty : 0);
    proof[n + i] = y;
    if (y == 0) continue;
    addColumn(M, n + i, y, g);
    const term = y * (y > 0 ? problem.u[i] : problem.l[i]);
    sum -= term;
    terms += abs(term);
  }
  const reach = REACH * larger(maxAbs(n, x), 1);
  for (let j = 0; j < n; j++) {
    const slope = objective ? (g[j] += problem.q[j]) : g[j];
    if (slope == 0) continue;
    let end = slope > 0 ? S.domain.lower[j] : S.domain.upper[j];
    if (abs(end) > reach && end * slope < 0 && isRounding(S, j, objective)) {
      end = copysign(reach, end);
      g[j] = 0;
    }
    sum += slope * end;
    terms += abs(slope * end);
  }
  sum -= (objective ? 4 * f64.EPSILON : CONFLICT) * terms;
  return sum == sum ? sum : -Infinity;
}

/** The bound that the current values and multipliers prove. */
export function proveBound(S: Simplex): f64 {
  const n = S.problem.n;
  copy(n, S.values, S.proof);
  copy(S.problem.m, S.values.from(S.basis.size + n), S.proof.from(n));
  return (S.bound = boundFromProof(S, true) + S.constant);
}

/** Whether the multipliers in `proof`, the largest of which is about 1, show that the node has no feasible point. */
export function proveConflict(S: Simplex): bool {
  clear(S.problem.n, S.proof);
  return boundFromProof(S, false) > 0;
}

/** After `proveBound`: takes from each variable's range what its slope alone lifts above `best`. */
export function confineBySlopes(S: Simplex, best: f64): void {
  const D = S.domain,
    room = best - S.bound;
  if (!(room < Infinity)) return;
  for (let j = 0; j < S.problem.n; j++) {
    const slope = S.slopes[j],
      lower = D.lower[j],
      upper = D.upper[j];
    if (!S.follows[j] || !(abs(slope) * (upper - lower) * (D.grains[j] != 0 ? 1 : 0.8) > room)) continue;
    if (slope > 0) confine(D, j, lower, lower + room / slope);
    else confine(D, j, upper + room / slope, upper);
  }
}
