// Operations on vectors of n entries. An output may be the same vector as an input, but not overlap it otherwise.
import { Indices, Vector } from "./pointer";

/**
 * The larger of two numbers, with no branch to mispredict. The built-in `max` also orders zeros and spreads NaN, at
 * several times the cost.
 */
export function larger(a: f64, b: f64): f64 {
  return lanes.first(lanes.larger(lanes.splat(b), lanes.splat(a)));
}

export function smaller(a: f64, b: f64): f64 {
  return lanes.first(lanes.smaller(lanes.splat(b), lanes.splat(a)));
}

export function clampEach(values: Lanes, lower: Lanes, upper: Lanes): Lanes {
  return lanes.smaller(lanes.larger(values, lower), upper);
}

export function clamp(value: f64, lower: f64, upper: f64): f64 {
  return lanes.first(clampEach(lanes.splat(value), lanes.splat(lower), lanes.splat(upper)));
}

/** The LANES entries from i on. */
export function at(x: Vector, i: i32): Lanes {
  return lanes.load(x.address(i));
}

export function put(x: Vector, i: i32, value: Lanes): void {
  lanes.store(x.address(i), value);
}

// A kernel may read the last lanes of any vector, if it ignores what is past the end. The host rounds every array up to
// whole lanes, so it may also write them, unless the vector is part of a longer one.

export function isPositive(a: Lanes): Mask {
  return lanes.greater(a, lanes.splat(0));
}

export function isZero(a: Lanes): Mask {
  return lanes.equal(a, lanes.splat(0));
}

export function isBounded(a: Lanes): Mask {
  return lanes.greater(lanes.splat(Infinity), lanes.abs(a));
}

/** `least`, lessened to the values that count. */
export function lessened(least: Lanes, counts: Mask, values: Lanes): Lanes {
  return lanes.smaller(least, lanes.choose(counts, values, lanes.splat(Infinity)));
}

export function timesEach(factor: f64, a: Lanes): Lanes {
  return lanes.mul(lanes.splat(factor), a);
}

export function reciprocal(a: Lanes): Lanes {
  return lanes.div(lanes.splat(1), a);
}

/** Entries i and i + 1 in one store, so that a load of both need not wait for two. */
export function putPair(x: Vector, i: i32, first: f64, second: f64): void {
  if (ASC_FEATURE_SIMD) v128.store(x.address(i), f64x2(first, second));
  else {
    x[i] = first;
    x[i + 1] = second;
  }
}

/** The entries of x that the LANES indices from i on name. */
export function gather(x: Vector, indices: Indices, i: i32): Lanes {
  return lanes.gather(x.address(indices[i]), x.address(indices[i + LANES - 1]));
}

export function fill(n: i32, value: f64, x: Vector): void {
  const values = lanes.splat(value);
  let i = 0;
  for (; i + LANES <= n; i += LANES) put(x, i, values);
  if (i < n) x[i] = value;
}

export function clear(n: i32, x: Vector): void {
  // The bulk instruction is a call into the engine, which pays from a few kilobytes on.
  if (ASC_FEATURE_BULK_MEMORY && n > 256) memory.fill(x.address(0), 0, (<usize>n) << 3);
  else fill(n, 0, x);
}

/** y ← x */
export function copy(n: i32, x: Vector, y: Vector): void {
  let i = 0;
  for (; i + LANES <= n; i += LANES) put(y, i, at(x, i));
  if (i < n) y[i] = x[i];
}

/** y ← x. Returns whether that changed anything. */
export function copyIfChanged(n: i32, x: Vector, y: Vector): bool {
  let changed = lanes.none(),
    i = 0;
  for (; i + LANES <= n; i += LANES) {
    changed = lanes.either(changed, lanes.differ(at(x, i), at(y, i)));
    put(y, i, at(x, i));
  }
  if (i == n || x[i] == y[i]) return lanes.any(changed);
  y[i] = x[i];
  return true;
}

export function dot(n: i32, x: Vector, y: Vector): f64 {
  // Two running sums, so that one addition need not wait for the last.
  let even = lanes.splat(0),
    odd = even;
  let i = 0;
  for (; i + 2 * LANES <= n; i += 2 * LANES) {
    even = lanes.addProduct(even, at(x, i), at(y, i));
    odd = lanes.addProduct(odd, at(x, i + LANES), at(y, i + LANES));
  }
  let sum = lanes.sum(lanes.add(even, odd));
  for (; i < n; i++) sum += x[i] * y[i];
  return sum;
}

/** y ← y + a·x */
export function addScaled(n: i32, a: f64, x: Vector, y: Vector): void {
  const factor = lanes.splat(a);
  let i = 0;
  for (; i + LANES <= n; i += LANES) {
    put(y, i, lanes.addProduct(at(y, i), factor, at(x, i)));
  }
  if (i < n) y[i] += a * x[i];
}

/** y ← a·x */
export function scale(n: i32, a: f64, x: Vector, y: Vector): void {
  const factor = lanes.splat(a);
  let i = 0;
  for (; i + LANES <= n; i += LANES) put(y, i, lanes.mul(factor, at(x, i)));
  if (i < n) y[i] = a * x[i];
}

/** z ← a·x + b·y */
export function combine(n: i32, a: f64, x: Vector, b: f64, y: Vector, z: Vector): void {
  const first = lanes.splat(a),
    second = lanes.splat(b);
  let i = 0;
  for (; i + LANES <= n; i += LANES) put(z, i, lanes.addProduct(lanes.mul(first, at(x, i)), second, at(y, i)));
  if (i < n) z[i] = a * x[i] + b * y[i];
}

/** z ← a·x∘y, entry by entry. */
export function multiplyEntries(n: i32, a: f64, x: Vector, y: Vector, z: Vector): void {
  const factor = lanes.splat(a);
  let i = 0;
  for (; i + LANES <= n; i += LANES) put(z, i, lanes.mul(lanes.mul(factor, at(x, i)), at(y, i)));
  if (i < n) z[i] = a * x[i] * y[i];
}

/** z ← a·x/y, entry by entry. */
export function divideEntries(n: i32, a: f64, x: Vector, y: Vector, z: Vector): void {
  for (let i = 0; i < n; i++) z[i] = (a * x[i]) / y[i];
}

/** ‖x‖∞, or NaN if x holds one. */
export function maxAbs(n: i32, x: Vector): f64 {
  // The maximum passes over a NaN, and the sum keeps it.
  let most = lanes.splat(0),
    sum = most,
    i = 0;
  for (; i + 2 * LANES <= n; i += 2 * LANES) {
    const a = lanes.abs(at(x, i)),
      b = lanes.abs(at(x, i + LANES));
    most = lanes.larger(most, lanes.larger(a, b));
    sum = lanes.add(sum, lanes.add(a, b));
  }
  let size = lanes.largest(most),
    total = lanes.sum(sum);
  for (; i < n; i++) {
    size = larger(abs(x[i]), size);
    total += abs(x[i]);
  }
  return total == total ? size : NaN;
}

/** Moves x to the nearest point of the box. */
export function project(n: i32, lower: Vector, upper: Vector, x: Vector): void {
  let i = 0;
  for (; i + LANES <= n; i += LANES) put(x, i, clampEach(at(x, i), at(lower, i), at(upper, i)));
  if (i < n) x[i] = clamp(x[i], lower[i], upper[i]);
}

/** x ← |x| */
export function takeMagnitudes(n: i32, x: Vector): void {
  for (let i = 0; i < n; i++) x[i] = abs(x[i]);
}

/** (x, y) ← (c·x + s·y, c·y − s·x) */
export function rotate(n: i32, c: f64, s: f64, x: Vector, y: Vector): void {
  const cosine = lanes.splat(c),
    sine = lanes.splat(s);
  let i = 0;
  for (; i + LANES <= n; i += LANES) {
    const a = at(x, i),
      b = at(y, i);
    put(x, i, lanes.addProduct(lanes.mul(cosine, a), sine, b));
    put(y, i, lanes.sub(lanes.mul(cosine, b), lanes.mul(sine, a)));
  }
  if (i < n) {
    const a = x[i];
    x[i] = c * a + s * y[i];
    y[i] = c * y[i] - s * a;
  }
}

/** √(a² + b²), without overflow or underflow. */
export function hypotenuse(a: f64, b: f64): f64 {
  const size = abs(a) + abs(b);
  return size == 0 ? 0 : size * sqrt((a / size) * (a / size) + (b / size) * (b / size));
}

export function swapEntries(x: Vector, i: i32, j: i32): void {
  const kept = x[i];
  x[i] = x[j];
  x[j] = kept;
}

export function swap(n: i32, x: Vector, y: Vector): void {
  for (let i = 0; i < n; i++) {
    const kept = x[i];
    x[i] = y[i];
    y[i] = kept;
  }
}
