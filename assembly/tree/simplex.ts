// The simplex method for a convex quadratic program, in the complementary form of Dantzig and of van de Panne and
// Whinston. An iteration brings one unknown, the target, to its interval. In the dual phase the target is a value and
// the multipliers stay in their intervals; in the primal phase it is the other way round. So any basis is a start, and
// with no P it is the dual and the primal simplex method. It claims nothing: bound.ts says what its multipliers prove.
import { addColumn } from "../matrix";
import { clear, dot, larger, maxAbs } from "../vector";
import { closeStep, factorBasis, HELD, solveBasis } from "./basis";
import { proveBound, proveConflict } from "./bound";
import { nextPlace, setPlace, Simplex, TOLERANCE } from "./state";

export enum SimplexEnding {
  /** `bound` is set after this and the next three. */
  Solved,
  CutOff,
  Unfinished,
  Infeasible,
  /** The values are feasible, and seem to descend without limit. */
  Unbounded,
  /** A conflict that the multipliers do not prove. */
  Failed,
  /** The basis needs more capacity. */
  Full,
}

/** A rate below this share of the largest is no pivot. */
const LEAST_PIVOT: f64 = 1e-9;
/** A rate below this is rounding. */
const NOISE: f64 = 1e-15;
/** After so many moves of no length the intervals are widened, each by a different small amount. */
const MOST_STALLS: i32 = 20;
const SPREAD: f64 = 1e-6;
/** A move up to this long has no length. */
const STALL: f64 = 1e-12;
/** A violation below this share of the largest unknown of its kind is rounding, whatever the tolerance. */
const ROUNDING: f64 = 1e-13;
/** A proof costs a product with M, so one that falls short is not tried again for so many iterations. */
const PROOF_PAUSE: i32 = 5;
/** An iteration starts only with room for this many more updates. Few need more than two. */
const SPARE_UPDATES: i32 = 20;

function constraintOf(S: Simplex, unknown: i32): i32 {
  return unknown < S.basis.size ? unknown : unknown - S.basis.size;
}

function partnerOf(S: Simplex, unknown: i32): i32 {
  return unknown < S.basis.size ? unknown + S.basis.size : unknown - S.basis.size;
}

function isBasic(S: Simplex, unknown: i32): bool {
  return unknown < S.basis.size != <bool>(S.basis.places[constraintOf(S, unknown)] & 1);
}

/** Sets the intervals, and corrects the basic unknowns by the equations' residual. `snap` puts the others in place. */
function refresh(S: Simplex, snap: bool): void {
  const B = S.basis,
    values = S.values,
    work = B.work;
  for (let k = 0; k < B.size; k++) {
    setPlace(S, k, B.places[k]);
    const pinned = B.places[k] & 1 ? k : B.size + k;
    if (snap) values[pinned] = S.low[pinned];
    const factor = values[B.unknown(k, true)];
    if (factor != 0) addColumn(B.M, k, factor, work);
    work[k] += values[B.unknown(k, false)] + (k < B.n ? S.problem.q[k] : 0);
  }
  solveBasis(B);
  for (let k = 0; k < B.size; k++) values[B.heads[k]] -= work[k];
  clear(B.size, work);
}

/** Among the values, or among the multipliers, the unknown that is furthest from its interval; or −1. */
function chooseTarget(S: Simplex, multipliers: bool): i32 {
  const size = S.basis.size,
    first = multipliers ? size : 0,
    values = S.values,
    low = S.low,
    high = S.high;
  let worst = -1,
    least = TOLERANCE;
  for (let u = first, end = first + size; u < end; u++) {
    const violation = larger(low[u] - values[u], values[u] - high[u]);
    if (!(violation > least)) continue;
    least = violation;
    worst = u;
  }
  return worst >= 0 && least > ROUNDING * maxAbs(size, values.from(first)) ? worst : -1;
}

/** Lists how fast each basic unknown falls as `entering` rises, after the steps' entries. Returns the list's end. */
function loadRates(S: Simplex, entering: i32): i32 {
  const B = S.basis,
    k = constraintOf(S, entering),
    work = B.work,
    rows = B.rows,
    entries = B.entries;
  if (entering == B.unknown(k, true)) addColumn(B.M, k, 1, work);
  else work[k] = 1;
  solveBasis(B);
  let end = B.used;
  for (let i = 0, size = B.size; i < size; i++) {
    const rate = work[i];
    work[i] = 0;
    rows[end] = i;
    entries[end] = rate;
    end += <i32>(abs(rate) > NOISE);
  }
  return end;
}

/** How far an unknown can go. One that is already outside its interval may go no further. */
function roomOf(S: Simplex, unknown: i32, rising: bool): f64 {
  const room = rising ? S.high[unknown] - S.values[unknown] : S.values[unknown] - S.low[unknown];
  // A multiplicative hash gives each unknown its own share of the spread, from 1 to 2.
  return larger(0, room + S.spread * (1 + <f64>((unknown * 40503) & 1023) / 1024));
}

/** The listed rate at which the move ends, by Harris' two passes, or −1 if it can be `longest`. The target goes first. */
function chooseLeaving(S: Simplex, end: i32, direction: f64, target: i32, longest: f64): i32 {
  const B = S.basis,
    size = B.size,
    heads = B.heads,
    rows = B.rows,
    entries = B.entries,
    least = LEAST_PIVOT * maxAbs(end - B.used, entries.from(B.used)),
    gap = S.low[target] - S.values[target],
    blockers = B.pattern;
  let count = 0,
    limit = longest,
    arrival = -1;
  for (let p = B.used; p < end; p++) {
    const unknown = heads[rows[p]],
      rate = -direction * entries[p];
    if (abs(rate) <= least) continue;
    if (unknown == target && rate * gap >= 0) arrival = p;
    // Only the other kind blocks: multipliers while a value is mended, and values while a multiplier is.
    if (unknown < size == target < size) continue;
    const room = roomOf(S, unknown, rate > 0);
    if (room > limit * abs(rate)) continue;
    blockers[count++] = p;
    if (room + 0.5 * TOLERANCE < limit * abs(rate)) limit = (room + 0.5 * TOLERANCE) / abs(rate);
  }
  if (arrival >= 0 && abs(gap) <= limit * abs(entries[arrival])) return arrival;
  if (limit == longest) return -1;
  // Of those that block within the limit, the largest rate is the most stable pivot.
  let best = -1;
  for (let c = 0; c < count; c++) {
    const p = blockers[c];
    if (best >= 0 && abs(entries[p]) <= abs(entries[best])) continue;
    if (roomOf(S, heads[rows[p]], direction * entries[p] < 0) <= limit * abs(entries[p]) * (1 + 1e-12)) best = p;
  }
  return best;
}

/** Nothing ends the move. In the dual phase its rates are then Farkas' multipliers, if they pass the proof. */
function endOnRay(S: Simplex, end: i32, entering: i32, direction: f64): SimplexEnding {
  const B = S.basis,
    size = B.size,
    factor = direction / larger(1, maxAbs(end - B.used, B.entries.from(B.used)));
  B.stale = true;
  if (S.primal) return SimplexEnding.Unbounded;
  clear(size, S.proof);
  if (entering >= size) S.proof[entering - size] = factor;
  for (let p = B.used; p < end; p++)
    if (B.heads[B.rows[p]] >= size) S.proof[B.heads[B.rows[p]] - size] = -factor * B.entries[p];
  if (!proveConflict(S)) return SimplexEnding.Failed;
  S.bound = Infinity;
  return SimplexEnding.Infeasible;
}

/** One iteration. Whenever an unknown reaches the end of its interval, its partner takes over in the same direction. */
function pursue(S: Simplex, target: i32): SimplexEnding {
  const B = S.basis,
    values = S.values,
    k = constraintOf(S, target);
  let entering = target,
    direction = values[target] < S.low[target] ? 1 : -1;
  if (isBasic(S, target)) {
    setPlace(S, k, nextPlace(S, k, (direction = -direction)));
    entering = partnerOf(S, target);
  }
  for (let moves = 0; moves < 2 * B.size + 20 && B.used + B.size < B.capacity && B.updatesEnd < B.mostSteps; moves++) {
    const end = loadRates(S, entering),
      // A move that only its own kind could block says nothing of degeneracy.
      tested = entering < B.size != target < B.size;
    let length = larger(0, direction > 0 ? S.high[entering] - values[entering] : values[entering] - S.low[entering]),
      leaving = entering;
    const p = chooseLeaving(S, end, direction, target, length),
      sign = <f64>direction;
    if (p >= 0) {
      leaving = B.heads[B.rows[p]];
      direction = sign * B.entries[p] < 0 ? 1 : -1;
      length = leaving == target ? abs(S.low[target] - values[target]) : roomOf(S, leaving, direction > 0);
      length /= abs(B.entries[p]);
    }
    if (!(length < Infinity)) return endOnRay(S, end, entering, sign);
    if (tested) S.stalls = length > STALL ? 0 : S.stalls + 1;
    if (length > 0) for (let e = B.used; e < end; e++) values[B.heads[B.rows[e]]] -= sign * length * B.entries[e];
    values[entering] += sign * length;
    if (p >= 0) {
      const slot = B.rows[p],
        pivot = B.entries[p];
      B.entries[p] = 0;
      B.heads[slot] = entering;
      closeStep(B, B.updatesEnd++, slot, pivot, end);
    }
    if (leaving == target) {
      values[target] = S.low[target];
      return SimplexEnding.Solved;
    }
    const r = constraintOf(S, leaving);
    setPlace(S, r, nextPlace(S, r, direction));
    if (r == k) return SimplexEnding.Solved;
    entering = partnerOf(S, leaving);
  }
  B.stale = true;
  return SimplexEnding.Solved;
}

/** Takes the domain's bounds, for a new solve from the current places. */
export function startSimplex(S: Simplex): void {
  const problem = S.problem,
    D = S.domain;
  for (let j = 0; j < problem.n; j++) {
    const follows = S.follows[j] || D.lower[j] == D.upper[j],
      place = S.basis.places[j];
    problem.lb[j] = follows ? D.lower[j] : S.rootLower[j];
    problem.ub[j] = follows ? D.upper[j] : S.rootUpper[j];
    if (abs(place) == 1 && abs(place < 0 ? problem.lb[j] : problem.ub[j]) == Infinity) S.basis.places[j] = HELD;
  }
  S.primal = false;
  S.iterations = S.stalls = 0;
  S.spread = 0;
}

/**
 * Goes on until `iterations` reaches `quota`, or the bound `cutoff`. With `probing`, it keeps the factorization if it
 * can, so that dropping the updates undoes the solve.
 */
export function runSimplex(S: Simplex, quota: i32, cutoff: f64, probing: bool): SimplexEnding {
  const B = S.basis,
    values = S.values;
  let fresh = S.iterations == 0,
    nextProof = 0;
  while (true) {
    const crowded = B.used + 4 * B.size > B.capacity || B.updatesEnd + SPARE_UPDATES > B.mostSteps;
    if (B.stale || crowded || (B.credit < 0 && !probing)) {
      B.stale = true;
      if (!factorBasis(B)) return SimplexEnding.Full;
      refresh(S, fresh);
    } else if (fresh) refresh(S, true);
    fresh = false;
    let target = chooseTarget(S, S.primal);
    if (target < 0) {
      target = chooseTarget(S, (S.primal = !S.primal));
      S.spread = S.stalls = 0;
    }
    if (target < 0 || S.iterations >= quota) {
      proveBound(S);
      return target < 0 ? SimplexEnding.Solved : SimplexEnding.Unfinished;
    }
    // The equations give x'Px = −q'x − (values)'(multipliers).
    const objective = 0.5 * (dot(B.n, S.problem.q, values) - dot(B.size, values, values.from(B.size))) + S.constant;
    if (!S.primal && objective >= cutoff && S.iterations >= nextProof) {
      if (proveBound(S) >= cutoff) return SimplexEnding.CutOff;
      nextProof = S.iterations + PROOF_PAUSE;
    }
    if (S.stalls > MOST_STALLS) S.spread = SPREAD;
    const ending = pursue(S, target);
    S.iterations++;
    if (ending != SimplexEnding.Solved) return ending;
  }
}
