// The nonconvex part of the objective over a node. Member a is variable members[a], which is centre + width·ξ.
import { Factor, solveFactored } from "../cholesky/factor";
import { columnDot, transposeTimes } from "../matrix";
import { Place } from "../model/place";
import { Indices, Vector } from "../pointer";
import { addScaled, clamp, dot, larger, smaller } from "../vector";
import { Mixing, packMixing, RANK } from "./diagonal";
import { confine, propagate } from "./domain";
import { loadCurvature } from "./load";
import { Simplex } from "./state";

/** The directions in which a row or a switch may object to a variable's moving. */
export enum Lock {
  None = 0,
  Falling = 1,
  Rising = 2,
  Both = 3,
}

@unmanaged
export class Landscape {
  readonly simplex: Simplex;
  /** Its H is P on the members. */
  readonly mixing: Mixing;
  readonly members: Indices;
  /** Where the relaxation's P has each member's diagonal entry. */
  readonly diagonals: Indices;
  /** Each member's `Lock`. */
  readonly locks: Indices;
  /** A member whose range is at least this counts as having no bounds, and gets no d. */
  readonly farRanges: Vector;
  /** q on the members. */
  readonly costs: Vector;
  /** |H|, less its diagonal. */
  readonly magnitudes: Vector;
  readonly centres: Vector;
  /** δ with its margin, and 1 for a fixed member. */
  readonly shift: Vector;
  /** Scratch, one entry for each member. A function that leaves something in them says so. */
  readonly radii: Vector;
  readonly work: Vector;
  factor: Factor;
  /** The members' objective at the centre with the problem's constant, and the typical size of a row of C. */
  centreValue: f64;
  stiffness: f64;
  /** The objective's own constant. */
  constant: f64;

  @inline get size(): i32 {
    return this.mixing.H.cols;
  }
  @inline curvature(a: i32): f64 {
    return this.mixing.H.valuesOf(a)[a];
  }
}

/** Stands for the width of a variable without both bounds. */
const ENDLESS: f64 = 1e100;
/** A range can shrink towards zero without end, and its square must not underflow. */
const LEAST_WIDTH: f64 = 1e-30;
/** A slope has a sign if it exceeds this share of its terms. */
const CLEAR: f64 = 1e-10;
/** What rounding may hide of the curvature of a variable that δ cannot help. */
const ROUNDING: f64 = 1e-13;
/** No member counts as narrower than this share of the widest, or its d would swamp the relaxation. */
const NARROWEST: f64 = 1e-3;
/** Nor as narrower than this share of its distance from zero, or d·x² would leave no digits for the objective. */
const NARROWEST_FAR_OUT: f64 = 1e-5;
/** A bound moves only by this share of its range or more, and not to a value that an endless width has produced. */
const WORTHWHILE: f64 = 0.05;
const FARTHEST: f64 = 1e20;
/** The descent goes on while some variable moves by this share of its range. A local search finishes the work. */
const LEAST_MOVE: f64 = 1e-3;
/** Passes over the members, in confining and in descending. Later ones gain little. */
const MOST_ROUNDS: i32 = 8;

/** Some global minimum has this member at an end of its whole range. */
function isAtEnds(L: Landscape, a: i32): bool {
  return L.locks[a] == Lock.None && L.curvature(a) <= 0;
}

/** The width of member a's range in the node, or Infinity if it counts as having no bounds. */
function rangeOf(L: Landscape, a: i32): f64 {
  const D = L.simplex.domain,
    range = D.upper[L.members[a]] - D.lower[L.members[a]];
  return range < L.farRanges[a] ? range : Infinity;
}

function hasTwoValues(L: Landscape, a: i32): bool {
  const range = rangeOf(L, a);
  return range < Infinity && (range == L.simplex.domain.grains[L.members[a]] || isAtEnds(L, a));
}

/** The largest magnitude that member a can have at the root, or in the node if it has no bounds at the root. */
function extentOf(L: Landscape, a: i32): f64 {
  const j = L.members[a],
    extent = larger(-L.simplex.rootLower[j], L.simplex.rootUpper[j]);
  return extent < Infinity ? extent : abs(L.centres[a]) + L.mixing.widths[a];
}

/**
 * Widens the members that are far narrower than the rest. A member must be narrow both as it is and as a share of its
 * extent, because the units alone can make a range small. One without bounds is taken to be as wide as the widest.
 */
function widenNarrowest(L: Landscape): void {
  const widths = L.mixing.widths;
  let widest: f64 = 0,
    share: f64 = 0;
  for (let a = 0; a < L.size; a++) {
    if (widths[a] == 0 || rangeOf(L, a) == Infinity) continue;
    widest = larger(widest, widths[a]);
    share = larger(share, widths[a] / extentOf(L, a));
  }
  for (let a = 0; a < L.size; a++) {
    if (widths[a] == 0 || hasTwoValues(L, a)) continue;
    if (rangeOf(L, a) == Infinity) {
      if (widest > 0) widths[a] = widest;
      continue;
    }
    const least = NARROWEST * smaller(widest, share * extentOf(L, a));
    widths[a] = larger(widths[a], larger(least, NARROWEST_FAR_OUT * share * abs(L.centres[a])));
  }
}

/** Sets the centres and widths; in `work`, the gradient at the centre; in `radii`, how far the others can move it. */
function measureNode(L: Landscape, endless: f64, widen: bool): void {
  const D = L.simplex.domain,
    H = L.mixing.H,
    size = L.size,
    widths = L.mixing.widths;
  for (let a = 0; a < size; a++) {
    const lower = D.lower[L.members[a]],
      upper = D.upper[L.members[a]],
      bounded = rangeOf(L, a) < Infinity;
    L.centres[a] = bounded ? 0.5 * (lower + upper) : clamp(L.simplex.values[L.members[a]], lower, upper);
    widths[a] = !bounded ? endless : upper > lower ? larger(0.5 * (upper - lower), LEAST_WIDTH) : 0;
    L.work[a] = L.costs[a];
    L.radii[a] = 0;
  }
  if (widen) widenNarrowest(L);
  for (let a = 0; a < size; a++) {
    const column = H.valuesOf(a),
      width = widths[a];
    if (L.centres[a] != 0) addScaled(size, L.centres[a], column, L.work);
    if (width == 0) continue;
    L.radii[a] = dot(size, L.magnitudes.from(a * size), widths);
  }
}

/** What the conditions of a minimum say of member a, given the others' bounds. */
function confineMember(L: Landscape, a: i32): void {
  const S = L.simplex,
    D = S.domain,
    j = L.members[a],
    own = L.curvature(a),
    first = S.rootLower[j],
    last = S.rootUpper[j],
    rest = L.work[a] - own * L.centres[a];
  const radius = L.radii[a] + CLEAR * (L.radii[a] + abs(L.costs[a]) + abs(rest) + abs(own * L.centres[a]));
  let low = -Infinity,
    high = Infinity;
  if (own > 0) {
    // The slope is own·x + rest, give or take the radius. It is zero at a minimum, or within half a step of zero.
    low = smaller((-rest - radius) / own - 0.5 * D.grains[j], last);
    high = larger((-rest + radius) / own + 0.5 * D.grains[j], first);
  } else if (last - first < Infinity) {
    // The objective changes by the move times the slope half way.
    const ends = isAtEnds(L, a);
    if (rest - radius + 0.5 * own * (first + D.upper[j]) > 0 || (ends && D.upper[j] < last)) high = first;
    if (rest + radius + 0.5 * own * (last + D.lower[j]) < 0 || (ends && D.lower[j] > first)) low = last;
  }
  const margin = WORTHWHILE * smaller(D.upper[j] - D.lower[j], ENDLESS);
  if (!(L.locks[a] & Lock.Falling) && high < D.upper[j] - margin && high < FARTHEST) confine(D, j, -Infinity, high);
  if (!(L.locks[a] & Lock.Rising) && low > D.lower[j] + margin && low > -FARTHEST) confine(D, j, low, Infinity);
}

/** Takes from the node what cannot hold a global minimum. Returns false if that is all of it. */
export function confineByOptimality(L: Landscape): bool {
  const D = L.simplex.domain;
  for (let round = 0, changed = true; changed && round < MOST_ROUNDS; round++) {
    measureNode(L, ENDLESS, false);
    for (let a = 0; a < L.size; a++) if (L.mixing.widths[a] != 0 && L.locks[a] != Lock.Both) confineMember(L, a);
    changed = D.changed;
    if (!propagate(D)) return false;
  }
  return true;
}

/**
 * Poses the node, at the rows' current prices, to the mixing method. Returns whether it may be convex as it is.
 * `boundInBox` takes the widths for the ranges, so it needs them as they are. Only the simplex method needs them widened.
 */
export function frameNode(L: Landscape, forSimplex: bool): bool {
  const S = L.simplex,
    D = S.domain,
    X = L.mixing,
    y = S.values.from(S.basis.size + S.problem.n);
  measureNode(L, 1, forSimplex);
  L.centreValue = 0.5 * (dot(L.size, L.centres, L.work) + dot(L.size, L.centres, L.costs)) + L.constant;
  let convex = true,
    sum: f64 = 0;
  for (let a = 0; a < L.size; a++) {
    const j = L.members[a],
      width = X.widths[a],
      size = L.radii[a] + width * abs(L.curvature(a));
    let slope = L.work[a];
    // A steeper slope would ask for a larger δ, which costs dearly once other prices move the variable off its bound.
    if (S.problem.m > 0) slope = clamp(slope + columnDot(D.A, j, y), -size, size);
    X.linear[a] = width * slope;
    X.most[a] = rangeOf(L, a) < Infinity ? 1 : Infinity;
    X.least[a] = <f64>hasTwoValues(L, a);
    if (width != 0 && (L.curvature(a) < 0 || X.least[a] != 0)) convex = false;
    sum += width * size;
  }
  packMixing(X);
  L.stiffness = sum > 0 ? sum / X.count : 1;
  return convex;
}

/** shift ← δ + margin × its typical size, and rounding's share where δ must be 0. */
export function raiseDiagonal(L: Landscape, margin: f64): void {
  const X = L.mixing;
  for (let a = 0; a < L.size; a++) {
    const width = X.widths[a],
      // A member with no curvature and no neighbours still needs a positive pivot.
      rounding = ROUNDING * width * width * abs(L.curvature(a)) + (L.radii[a] == 0 ? 1e-100 : 0);
    L.shift[a] = width == 0 ? 1 : X.most[a] == 1 ? X.delta[a] + margin * L.stiffness + rounding : rounding;
  }
}

/** With no rows, and the factor of C + diag(shift): the underestimator's least value anywhere, as the simplex's bound. */
export function boundInBox(L: Landscape): void {
  const S = L.simplex,
    X = L.mixing;
  solveFactored(L.factor, X.linear, L.work);
  let loss = dot(L.size, X.linear, L.work),
    terms = abs(L.centreValue) + L.stiffness * dot(L.size, L.work, L.work);
  for (let a = 0; a < L.size; a++) {
    const width = X.widths[a];
    S.values[L.members[a]] = L.centres[a] + width * X.vectors[RANK * a];
    S.slopes[L.members[a]] = 0;
    if (width == 0) continue;
    loss += L.shift[a];
    terms += abs(L.shift[a]);
  }
  S.bound = L.centreValue - 0.5 * loss - 16 * f64.EPSILON * terms;
}

/** d for member a. */
function addedCurvature(L: Landscape, a: i32): f64 {
  const width = L.mixing.widths[a];
  return width != 0 && L.mixing.most[a] == 1 ? L.shift[a] / (width * width) : 0;
}

/** Makes the underestimator the relaxation's objective. */
export function loadUnderestimator(L: Landscape): void {
  const S = L.simplex;
  S.constant = L.constant;
  for (let a = 0; a < L.size; a++) {
    const j = L.members[a],
      d = addedCurvature(L, a);
    S.problem.P.values[L.diagonals[a]] = L.curvature(a) + d;
    S.problem.q[j] = L.costs[a] - d * L.centres[a];
    // The objective need not be convex in a fixed variable, so that must not move even on the way.
    if (L.mixing.widths[a] == 0) S.basis.places[j] = Place.AtLower;
    if (d != 0) S.constant += 0.5 * d * S.domain.lower[j] * S.domain.upper[j];
  }
  loadCurvature(S);
}

/** How far the underestimator is below the objective at the relaxation's point. Each member's part goes to `work`. */
export function lossAt(L: Landscape): f64 {
  let loss: f64 = 0;
  for (let a = 0; a < L.size; a++) {
    const j = L.members[a],
      x = L.simplex.values[j],
      d = addedCurvature(L, a);
    loss += L.work[a] = d == 0 ? 0 : 0.5 * d * (x - L.simplex.domain.lower[j]) * (L.simplex.domain.upper[j] - x);
  }
  return loss;
}

/** With no rows: moves one variable at a time from the relaxation's point, to end in `radii`. Returns the objective there. */
export function descendInBox(L: Landscape): f64 {
  const S = L.simplex,
    size = L.size,
    x = L.radii,
    g = L.work;
  for (let a = 0; a < size; a++) x[a] = S.values[L.members[a]];
  transposeTimes(L.mixing.H, x, g);
  addScaled(size, 1, L.costs, g);
  for (let round = 0, moved = true; moved && round < MOST_ROUNDS; round++) {
    moved = false;
    for (let a = 0; a < size; a++) {
      const j = L.members[a],
        own = L.curvature(a),
        first = S.rootLower[j],
        last = S.rootUpper[j],
        grain = S.domain.grains[j];
      let best =
        own > 0 ? clamp(x[a] - g[a] / own, first, last) : g[a] + own * (0.5 * (first + last) - x[a]) > 0 ? first : last;
      if (grain != 0) best = grain * nearest(best / grain);
      if (best == x[a]) continue;
      addScaled(size, best - x[a], L.mixing.H.valuesOf(a), g);
      moved = moved || abs(best - x[a]) > LEAST_MOVE * (last - first);
      x[a] = best;
    }
  }
  return 0.5 * (dot(size, x, g) + dot(size, x, L.costs)) + L.constant;
}
