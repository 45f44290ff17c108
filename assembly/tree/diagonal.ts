// Chooses a diagonal δ that makes C + diag(δ) semidefinite at the least cost. It is the multiplier of the norms in
//   minimise Σ ½·C[i][j]·vᵢ'vⱼ + Σ linear[i]·vᵢ[0]   over vectors with least[i] ≤ ‖vᵢ‖ ≤ most[i],
// a semidefinite program in low-rank form, solved one vector at a time: the mixing method of Wang, Chang and Kolter.
// What it finds is only a guess, until a Cholesky factorization confirms it.
import { Matrix } from "../matrix";
import { Indices, Vector } from "../pointer";
import { at, clamp, combine, dot, larger, put, scale, smaller } from "../vector";

/** Entries of each vector. A lower rank than the program needs costs only a slightly worse δ. */
export const RANK: i32 = 8;
/** Each vector moves this share further than to its own minimum, which takes a fraction of the sweeps. */
const OVERSHOOT: f64 = 0.6;
/** Stands for the best norm of a vector whose own curvature does not limit it. */
const UNLIMITED: f64 = 1e8;

@unmanaged
export class Mixing {
  /** Dense. C is H with each row and column times its entry of `widths`, and a width of 0 leaves a variable out. */
  readonly H: Matrix;
  readonly widths: Vector;
  readonly linear: Vector;
  readonly least: Vector;
  readonly most: Vector;
  /** RANK entries for each variable. */
  readonly vectors: Vector;
  readonly delta: Vector;
  /** The variables that take part, with their C less its diagonal, and their vectors. */
  readonly members: Indices;
  readonly C: Vector;
  readonly packed: Vector;
  /** RANK entries. */
  readonly pull: Vector;
  count: i32;
}

/** Call when the widths have changed. */
export function packMixing(X: Mixing): void {
  const members = X.members,
    widths = X.widths;
  let count = 0;
  for (let j = 0; j < X.H.cols; j++) {
    X.delta[j] = 0;
    if (widths[j] != 0) members[count++] = j;
  }
  for (let a = 0; a < count; a++) {
    const j = members[a],
      column = X.H.valuesOf(j),
      row = X.C.from(a * count);
    for (let b = 0; b < count; b++) row[b] = widths[j] * widths[members[b]] * column[members[b]];
    row[a] = 0;
    scale(RANK, 1, X.vectors.from(RANK * j), X.packed.from(RANK * a));
  }
  X.count = count;
}

/** pull ← Σ row[b]·vector b */
function sumVectors(count: i32, row: Vector, packed: Vector, pull: Vector): void {
  for (let r = 0; r < RANK; r += 4 * LANES) {
    let s0 = lanes.splat(0),
      s1 = s0,
      s2 = s0,
      s3 = s0;
    for (let b = 0, v = packed.from(r); b < count; b++, v = v.from(RANK)) {
      const entry = lanes.splat(row[b]);
      s0 = lanes.addProduct(s0, entry, at(v, 0));
      s1 = lanes.addProduct(s1, entry, at(v, LANES));
      s2 = lanes.addProduct(s2, entry, at(v, 2 * LANES));
      s3 = lanes.addProduct(s3, entry, at(v, 3 * LANES));
    }
    put(pull, r, s0);
    put(pull, r + LANES, s1);
    put(pull, r + 2 * LANES, s2);
    put(pull, r + 3 * LANES, s3);
  }
}

/** Moves every vector, `sweeps` times over, and sets δ. Returns about the value of the objective. */
export function sweepMixing(X: Mixing, sweeps: i32): f64 {
  const count = X.count,
    pull = X.pull;
  let value: f64 = 0;
  for (let left = sweeps; left > 0; left--) {
    value = 0;
    for (let a = 0; a < count; a++) {
      const j = X.members[a],
        v = X.packed.from(RANK * a),
        own = X.widths[j] * X.widths[j] * X.H.valuesOf(j)[j];
      sumVectors(count, X.C.from(a * count), X.packed, pull);
      pull[0] += X.linear[j];
      const force = sqrt(dot(RANK, pull, pull)),
        free = own > 0 ? force / own : UNLIMITED,
        norm = clamp(free, X.least[j], X.most[j]);
      X.delta[j] = norm == free ? 0 : force / norm - own;
      if (force > 0) combine(RANK, -OVERSHOOT, v, (-(1 + OVERSHOOT) * norm) / force, pull, v);
      const length = larger(sqrt(dot(RANK, v, v)), 1e-150);
      scale(RANK, (norm == free ? smaller(larger(length, X.least[j]), X.most[j]) : norm) / length, v, v);
      value += 0.5 * (X.linear[j] * v[0] + norm * (own * norm - force));
    }
  }
  for (let a = 0; a < count; a++) scale(RANK, 1, X.packed.from(RANK * a), X.vectors.from(RANK * X.members[a]));
  return value;
}
