// What multipliers prove about a node, whatever produced them. For a convex objective, any x and any admissible y,
//   f(w) ≥ −½x'Px − Σ y·side + g'w   at every feasible w, with g = Px + q + A'y,
// and the least of g'w over the node's bounds is a sum. With no objective, a positive bound is Farkas' proof.
import { addColumn, Matrix } from "../matrix";
import { admissible } from "../model/problem";
import { Vector } from "../pointer";
import { clear, copy, dot, larger, maxAbs } from "../vector";
import { confine } from "./domain";
import { Simplex, TOLERANCE } from "./state";

/** A slope that is rounding, and points to a bound that is far or missing, counts up to this many times the size of x. */
const REACH: f64 = 10;
/** A bound is far beyond this many reaches. Up to there a true rounding costs little, even over the whole way. */
const FAR: f64 = 1e4;
/** A whole number's bound must also be this many steps away, because a large M can make its unit tiny. */
const FAR_STEPS: f64 = 1e6;
/** A sum is taken to be out by this share of its terms. */
const ROUNDING: f64 = 4 * f64.EPSILON;
/** The share of its terms by which Farkas' sum must be positive. */
const CONFLICT: f64 = 1e-11;

/** In the equilibrated units a slope's terms count as at least this, with the objective and without it. */
const LEAST_TERMS: f64 = 2;
const LEAST_CONFLICT_TERMS: f64 = 1e-3;
/** A continuous variable's range is cut only to this share or less, because each cut costs another solve. */
const MOST_KEPT: f64 = 0.8;

/** Whether variable j's slope is within the simplex method's tolerance of zero. */
function isRounding(S: Simplex, j: i32, objective: bool): bool {
  const M = S.basis.M,
    rows = M.rowsOf(j),
    values = M.valuesOf(j);
  let terms = objective ? LEAST_TERMS + abs(S.problem.q[j]) : LEAST_CONFLICT_TERMS;
  for (let p = 0; p < M.length(j); p++) terms += abs(values[p] * S.proof[rows[p]]);
  return abs(S.slopes[j]) <= TOLERANCE * terms;
}

/** g ← g + y·(row i), and `sizes` gains the magnitudes of those terms. */
function addRow(At: Matrix, i: i32, y: f64, g: Vector, sizes: Vector): void {
  const columns = At.rowsOf(i),
    values = At.valuesOf(i);
  for (let p = 0, length = At.length(i); p < length; p++) {
    const term = y * values[p];
    g[columns[p]] += term;
    sizes[columns[p]] += abs(term);
  }
}

/**
 * From the x and y in `proof`, less what rounding can have added. A nearly singular basis gives a huge x or y, whose
 * products with P and A cancel. So besides the `terms` of the sum itself, those `hidden` inside the products count.
 */
function boundFromProof(S: Simplex, objective: bool): f64 {
  const problem = S.problem,
    n = problem.n,
    g = S.slopes,
    proof = S.proof,
    sizes = S.basis.work;
  let hidden: f64 = 0;
  clear(n, g);
  for (let j = 0; j < n; j++) {
    const x = proof[j];
    if (x == 0) continue;
    addColumn(problem.P, j, x, g);
    hidden += 0.5 * S.heights[j] * x * x;
  }
  let sum = -0.5 * dot(n, proof, g),
    terms = abs(sum);
  for (let i = 0; i < problem.m; i++) {
    const penalty = problem.penalty[i],
      y = admissible(proof[n + i], problem.l[i], problem.u[i], objective || penalty == Infinity ? penalty : 0);
    proof[n + i] = y;
    if (y == 0) continue;
    addRow(problem.At, i, y, g, sizes);
    const term = y * (y > 0 ? problem.u[i] : problem.l[i]);
    sum -= term;
    terms += abs(term);
  }
  const reach = REACH * larger(maxAbs(n, S.values), 1);
  for (let j = 0; j < n; j++) {
    const slope = objective ? (g[j] += problem.q[j]) : g[j];
    let end = slope > 0 ? S.domain.lower[j] : S.domain.upper[j];
    hidden += sizes[j] * abs(abs(end) > reach ? S.values[j] : end);
    sizes[j] = 0;
    if (slope == 0) continue;
    const far = abs(end) > larger(FAR * reach, FAR_STEPS * S.domain.grains[j]);
    if (far && end * slope < 0 && isRounding(S, j, objective)) {
      end = copysign(reach, end);
      g[j] = 0;
    }
    sum += slope * end;
    terms += abs(slope * end);
  }
  sum -= (objective ? ROUNDING : CONFLICT) * terms + ROUNDING * hidden;
  // Infinite terms of both signs give NaN, which proves nothing.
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
    if (!S.follows[j] || !(abs(slope) * (upper - lower) * (D.grains[j] != 0 ? 1 : MOST_KEPT) > room)) continue;
    if (slope > 0) confine(D, j, lower, lower + room / slope);
    else confine(D, j, upper + room / slope, upper);
  }
}
