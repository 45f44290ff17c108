// The working set of Goldfarb and Idnani's method, in range-space form. Constraint k is variable k, or row k − n, with
// the normal aₖ. H is the inverse of P, or of P + εI in a proximal step, and LL' = A_W·H·A_W'.
import { columnDot, transposeTimes } from "../matrix";
import { applyToNormal, Inverse } from "../model/inverse";
import { lagrangianGradient, Point, Problem } from "../model/problem";
import { entryAt, Indices, Vector } from "../pointer";
import { addScaled, at, copy, dot, hypotenuse, put } from "../vector";

@unmanaged
export class DualSet {
  readonly problem: Problem;
  readonly point: Point;
  /** n + m entries each: x and Ax; the multipliers; and the `Place` of each constraint. */
  readonly value: Vector;
  readonly lambda: Vector;
  readonly places: Indices;
  /** What its place allows a constraint's value or, for a working one, its multiplier. */
  readonly floors: Vector;
  readonly ceilings: Vector;
  readonly lowestMultipliers: Vector;
  readonly highestMultipliers: Vector;
  /** The working constraints, and the address of H·aₖ for each, with room for the one that is entering. */
  readonly members: Indices;
  readonly images: Indices;
  /** The entries of an image: n, or n + m if A·H·aₖ follows. */
  readonly span: i32;
  /** Room for n + 1 images or, with `knownSizes`, for every constraint's. */
  readonly store: Vector;
  /** Optional, for many solves on one factor: aₖ'H·aₖ if the store has that image, and otherwise 0. */
  readonly knownSizes: Vector;
  /** By rows of n + 1 entries, with reciprocals on the diagonal. */
  readonly L: Vector;
  /** How the working multipliers fall as the entering one rises. */
  readonly r: Vector;
  readonly work: Vector;
  inverse: Inverse;
  /** Stands in for the size of x when that is smaller. */
  length: f64;
  /** Whether a constraint that could not be enforced has loosened the test of feasibility, until the next Newton step. */
  lenient: bool;
  count: i32;
  /** No constraint before this one has a side. It is a multiple of LANES. */
  firstSided: i32;
  /** a'Ha for the entering constraint. */
  size: f64;
  iterations: i32;

  @inline image(c: i32): Vector {
    return entryAt(this.images[c]);
  }
  @inline row(c: i32): Vector {
    return this.L.from(c * (this.problem.n + 1));
  }
}

export function normalDot(problem: Problem, k: i32, v: Vector): f64 {
  return k < problem.n ? v[k] : columnDot(problem.At, k - problem.n, v);
}

/** work ← Px + q + A'y + z */
export function loadLagrangianGradient(W: DualSet): void {
  lagrangianGradient(W.problem, W.value, W.lambda.from(W.problem.n), W.work);
  addScaled(W.problem.n, 1, W.lambda, W.work);
}

export function forwardDual(W: DualSet, v: Vector): void {
  for (let c = 0, count = W.count, row = W.L, step = W.problem.n + 1; c < count; c++, row = row.from(step))
    v[c] = (v[c] - inline.always(dot(c, row, v))) * row[c];
}

export function backwardDual(W: DualSet, v: Vector): void {
  for (let c = W.count - 1, row = W.row(c), step = W.problem.n + 1; c >= 0; c--, row = row.from(-step)) {
    const entry = v[c] * row[c];
    v[c] = entry;
    inline.always(addScaled(c, -entry, row, v));
  }
}

/** Makes k the entering constraint. */
export function loadEntering(W: DualSet, k: i32): void {
  const problem = W.problem,
    n = problem.n,
    known = W.knownSizes;
  if (known.present) {
    W.images[W.count] = <i32>W.store.address(k * W.span);
    W.size = known[k];
    if (W.size != 0) return;
  }
  const image = W.image(W.count);
  applyToNormal(W.inverse, k, image);
  if (W.span > n) transposeTimes(problem.At, image, image.from(n));
  W.size = normalDot(problem, k, image);
  if (known.present) known[k] = W.size;
}

/** A constraint depends on the working set if less than this share of a'Ha lies outside it. */
const DEPENDENT: f64 = 1e-11;

/** Sets r and the next row of L. Returns how fast the entering value falls as its multiplier rises: 0 if dependent. */
export function projectEntering(W: DualSet): f64 {
  const count = W.count,
    row = W.row(count),
    image = W.image(count),
    r = W.r,
    members = W.members;
  let rest = W.size;
  for (let c = 0, span = W.span; c < count; c++)
    row[c] = members[c] < span ? image[members[c]] : normalDot(W.problem, members[c], image);
  if (count > 0) {
    forwardDual(W, row);
    for (let c = 0; c < count; c++) {
      r[c] = row[c];
      rest -= row[c] * row[c];
    }
    backwardDual(W, r);
  }
  return rest > DEPENDENT * W.size && count < W.problem.n ? rest : 0;
}

/** value ← value + t·Σ r[c]·image(c), over the first `count` images, four at a time. */
export function addImages(W: DualSet, count: i32, t: f64): void {
  const span = W.span,
    value = W.value,
    r = W.r;
  for (let c = 0, last = count - 1; c < count; c += 4) {
    // Places past the last repeat it, with no weight.
    const c1 = min(c + 1, last),
      c2 = min(c + 2, last),
      c3 = min(c + 3, last);
    const a0 = W.image(c),
      a1 = W.image(c1),
      a2 = W.image(c2),
      a3 = W.image(c3);
    const w0 = lanes.splat(t * r[c]),
      w1 = lanes.splat(t * r[c1] * (c1 - c)),
      w2 = lanes.splat(t * r[c2] * (c2 - c1)),
      w3 = lanes.splat(t * r[c3] * (c3 - c2));
    let i = 0;
    if (c + 2 >= count) {
      for (; i + LANES <= span; i += LANES)
        put(value, i, lanes.add(at(value, i), lanes.addProduct(lanes.mul(w0, at(a0, i)), w1, at(a1, i))));
    }
    for (; i + LANES <= span; i += LANES) {
      const first = lanes.addProduct(lanes.mul(w0, at(a0, i)), w1, at(a1, i)),
        second = lanes.addProduct(lanes.mul(w2, at(a2, i)), w3, at(a3, i));
      put(value, i, lanes.add(at(value, i), lanes.add(first, second)));
    }
    if (i < span)
      value[i] +=
        lanes.first(w0) * a0[i] + lanes.first(w1) * a1[i] + (lanes.first(w2) * a2[i] + lanes.first(w3) * a3[i]);
  }
}

/** Raises the multiplier of the entering constraint k by t, keeping the working constraints on their sides. */
export function moveMultiplier(W: DualSet, k: i32, t: f64): void {
  const count = W.count,
    lambda = W.lambda,
    members = W.members,
    r = W.r;
  lambda[k] += t;
  for (let c = 0; c < count; c++) lambda[members[c]] -= t * r[c];
  r[count] = -1;
  addImages(W, count + 1, t);
}

export function admitEntering(W: DualSet, k: i32, rest: f64): void {
  W.row(W.count)[W.count] = 1 / sqrt(rest);
  W.members[W.count++] = k;
}

/** Removes member p. The image after the members moves down with them. */
export function removeMember(W: DualSet, p: i32): void {
  const last = --W.count,
    freed = W.images[p],
    cosines = W.work,
    sines = W.r;
  W.members.from(p).copy(last - p, W.members.from(p + 1));
  W.images.from(p).copy(last + 1 - p, W.images.from(p + 1));
  W.images[last + 1] = freed;
  for (let c = p; c < last; c++) {
    const from = W.row(c + 1),
      to = W.row(c),
      below = 1 / from[c + 1];
    let left = from[p];
    copy(p, from, to);
    for (let i = p; i < c; i++) {
      to[i] = cosines[i] * left + sines[i] * from[i + 1];
      left = cosines[i] * from[i + 1] - sines[i] * left;
    }
    to[c] = 1 / hypotenuse(left, below);
    cosines[c] = left * to[c];
    sines[c] = below * to[c];
  }
}
