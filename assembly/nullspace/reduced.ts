// The partial Cholesky factorization of the reduced Hessian, its updates, and its directions: sections 2.1 to 2.3.
import { times, transposeTimes } from "../matrix";
import { Vector } from "../pointer";
import { addScaled, clear, dot, hypotenuse, maxAbs, rotate, scale, swap, swapEntries } from "../vector";
import { NullSpace } from "./space";

/** out ← P·v for v in the null space. Skipping the fixed variables pays only if they are more than half. */
export function timesHessian(S: NullSpace, v: Vector, out: Vector): void {
  if (2 * (S.held + S.free) < S.n) times(S.P, v, out);
  else transposeTimes(S.P, v, out);
}

/** Exchanges two columns of Z that are not yet factored. */
function exchange(S: NullSpace, a: i32, b: i32): void {
  if (a == b) return;
  swap(S.n, S.z(a), S.z(b));
  if (!S.curved) return;
  for (let c = 0; c < S.free; c++) swapEntries(S.h(c), a, b);
  swap(S.free - S.rank, S.h(a).from(S.rank), S.h(b).from(S.rank));
}

/** D ← D + sign·ll', for the part l of column k of H that lies in the rows of D, which start at k + 1. */
function addOuterProduct(S: NullSpace, k: i32, sign: f64): void {
  const l = S.h(k),
    count = S.free - k - 1;
  for (let c = k + 1; c < S.free; c++) if (l[c] != 0) addScaled(count, sign * l[c], l.from(k + 1), S.h(c).from(k + 1));
}

/** Ties go to the last column, since the thesis's code (2.6.3) factors the columns of Z in reverse. */
function largestDiagonal(S: NullSpace): i32 {
  let best = S.rank;
  for (let c = best + 1; c < S.free; c++) if (S.h(c)[c] >= S.h(best)[best]) best = c;
  return best;
}

/**
 * One step of the factorization algorithm of section 2.2, on the largest diagonal entry of D. Returns false if that
 * is not positive, or if the step would leave an entry far below zero: the thesis's test with β.
 */
export function pivotReduced(S: NullSpace): bool {
  const k = S.rank;
  if (k == S.free) return false;
  const best = largestDiagonal(S);
  const column = S.h(best),
    pivot = column[best];
  if (!(pivot > S.flat)) return false;
  for (let i = k; i < S.free; i++) if (column[i] * column[i] > pivot * (S.h(i)[i] + S.size)) return false;
  exchange(S, k, best);
  scale(S.free - k, 1 / sqrt(pivot), S.h(k).from(k), S.h(k).from(k));
  addOuterProduct(S, k, -1); // (2.12)
  S.rank++;
  return true;
}

/** Takes the last pivot back into D. */
function unpivot(S: NullSpace): void {
  const k = S.rank - 1,
    l = S.h(k);
  addOuterProduct(S, k, 1);
  scale(S.free - k, l[k], l.from(k), l.from(k));
  for (let c = k + 1; c < S.free; c++) S.h(c)[k] = l[c];
  S.rank = k;
}

/** v ← [L 0; B I]⁻¹·v */
function forward(S: NullSpace, v: Vector): void {
  for (let c = 0; c < S.rank; c++) {
    v[c] /= S.h(c)[c];
    addScaled(S.free - c - 1, -v[c], S.h(c).from(c + 1), v.from(c + 1));
  }
}

/** Borders the factorization with the last column of Z, which is new. */
export function borderReduced(S: NullSpace): void {
  if (!S.curved) return;
  const last = S.free - 1,
    column = S.h(last);
  timesHessian(S, S.z(last), S.work);
  for (let c = 0; c <= last; c++) column[c] = dot(S.n, S.z(c), S.work);
  for (let c = 0; c < S.rank; c++) {
    const l = S.h(c);
    l[last] = column[c] / l[c];
    addScaled(last - c, -l[last], l.from(c + 1), column.from(c + 1));
  }
  for (let c = S.rank; c < last; c++) S.h(c)[last] = column[c];
}

/** Rotates the factored columns of Z until w is zero at all but the last, and makes L triangular again. */
function gatherFactored(S: NullSpace): void {
  const k = S.rank,
    w = S.w,
    cosines = S.work,
    sines = S.spare;
  let first = 0;
  while (first < k - 1 && w[first] == 0) first++;
  for (let i = first; i < k - 1; i++) {
    const length = hypotenuse(w[i], w[i + 1]);
    cosines[i] = w[i + 1] / length;
    sines[i] = -w[i] / length;
    w[i] = 0;
    w[i + 1] = length;
    rotate(S.n, cosines[i], sines[i], S.z(i), S.z(i + 1));
  }
  // The same rotations on the rows of L, one column at a time, so that memory is read in order.
  for (let c = 0; c < k; c++) {
    const l = S.h(c),
      start = max(first, c - 1);
    if (c > 0) l[c - 1] = 0;
    let upper = l[start];
    for (let i = start; i < k - 1; i++) {
      const lower = l[i + 1];
      l[i] = cosines[i] * upper + sines[i] * lower;
      upper = cosines[i] * lower - sines[i] * upper;
    }
    l[k - 1] = upper;
  }
  for (let i = first; i < k - 1; i++) {
    const left = S.h(i).from(i),
      right = S.h(i + 1).from(i),
      length = hypotenuse(left[0], right[0]);
    if (length > 0) rotate(S.free - i, left[0] / length, right[0] / length, left, right);
  }
}

/** Reflects the unfactored columns of Z so that w is zero at all but the last: the Householder step of 2.6.1. */
function gatherUnfactored(S: NullSpace): void {
  const k = S.rank,
    last = S.free - 1,
    count = S.free - k,
    v = S.w.from(k),
    sum = S.work;
  let largest = last;
  for (let c = k; c < last; c++) if (abs(S.w[c]) > abs(S.w[largest])) largest = c;
  exchange(S, largest, last);
  swapEntries(S.w, largest, last);
  if (maxAbs(count - 1, v) == 0) return;
  S.w[last] += copysign(sqrt(dot(count, v, v)), S.w[last]);
  scale(count, sqrt(2 / dot(count, v, v)), v, v);
  clear(S.n, sum);
  for (let c = 0; c < count; c++) if (v[c] != 0) addScaled(S.n, v[c], S.z(k + c), sum);
  for (let c = 0; c < count; c++) if (v[c] != 0) addScaled(S.n, -v[c], sum, S.z(k + c));
  if (!S.curved) return;
  for (let c = 0; c < k; c++) addScaled(count, -dot(count, v, S.h(c).from(k)), v, S.h(c).from(k));
  // (I − vv')·D·(I − vv') = D − vp' − pv', with p = Dv − ½(v'Dv)·v.
  for (let c = 0; c < count; c++) sum[c] = dot(count, v, S.h(k + c).from(k));
  addScaled(count, -0.5 * dot(count, v, sum), v, sum);
  for (let c = 0; c < count; c++) {
    addScaled(count, -sum[c], v, S.h(k + c).from(k));
    if (v[c] != 0) addScaled(count, -v[c], sum, S.h(k + c).from(k));
  }
}

/** Takes the direction Z·w out of Z. It is left, with unit length, just past the last column. */
export function removeDirection(S: NullSpace): void {
  if (maxAbs(S.rank, S.w) > 0) {
    gatherFactored(S);
    unpivot(S);
  }
  gatherUnfactored(S);
  S.free--;
}

/** u ← (L⁻¹g₁, g₂ − B·L⁻¹g₁) for (g₁, g₂) = Z'g. Its tail is the slope along the null space (2.7). Returns ‖Z'g‖∞. */
export function reduceGradient(S: NullSpace, g: Vector, u: Vector): f64 {
  for (let c = 0; c < S.free; c++) u[c] = dot(S.n, S.z(c), g);
  const norm = maxAbs(S.free, u);
  forward(S, u);
  return norm;
}

/** d ← −Z·[L 0; B I]⁻ᵀ·u. With a zero tail in u this is the Newton step (2.4), and with a zero head (2.15) or (2.21). */
export function expandDirection(S: NullSpace, u: Vector, d: Vector): void {
  for (let c = S.rank - 1; c >= 0; c--)
    u[c] = (u[c] - dot(S.free - c - 1, S.h(c).from(c + 1), u.from(c + 1))) / S.h(c)[c];
  clear(S.n, d);
  for (let c = 0; c < S.free; c++) if (u[c] != 0) addScaled(S.n, -u[c], S.z(c), d);
}

/** Sets u to eᵣ + weight·eₛ, for `expandDirection`. */
function pairDirection(S: NullSpace, r: i32, s: i32, weight: f64, u: Vector): void {
  clear(S.free, u);
  u[s] = weight;
  u[r] = 1;
}

/** (2.15), after the pivot that the test with β refused, if there is one. That pivot is taken for this direction only. */
function mostNegativeDiagonal(S: NullSpace, margin: f64, u: Vector): f64 {
  const p = largestDiagonal(S),
    column = S.h(p),
    inverse = column[p] > S.flat ? 1 / column[p] : 0;
  let least = -margin,
    r = -1;
  for (let i = S.rank; i < S.free; i++) {
    const curvature = S.h(i)[i] - column[i] * column[i] * inverse;
    if (curvature >= least || (i == p && inverse > 0)) continue;
    least = curvature;
    r = i;
  }
  if (r < 0) return 0;
  pairDirection(S, r, p, -column[r] * inverse, u);
  return least;
}

/** (2.17), for a D whose diagonal is all but zero. */
function mostNegativePair(S: NullSpace, margin: f64, u: Vector): f64 {
  let least = -margin,
    r = -1,
    s = -1;
  for (let c = S.rank; c < S.free; c++) {
    for (let i = c + 1; i < S.free; i++) {
      const curvature = S.h(i)[i] + S.h(c)[c] - 2 * abs(S.h(c)[i]);
      if (curvature >= least) continue;
      least = curvature;
      r = i;
      s = c;
    }
  }
  if (r < 0) return 0;
  pairDirection(S, r, s, -copysign<f64>(1, S.h(s)[r]), u);
  return least;
}

/** Looks in D for a curvature below −`margin`. If there is one, sets u and returns it. Otherwise returns 0. */
export function findNegativeCurvature(S: NullSpace, margin: f64, u: Vector): f64 {
  if (S.rank == S.free) return 0;
  const curvature = mostNegativeDiagonal(S, margin, u);
  return curvature < 0 ? curvature : mostNegativePair(S, margin, u);
}
