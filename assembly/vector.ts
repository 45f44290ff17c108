// Operations on vectors of n entries. An output may be the same vector as an input, but not overlap it otherwise.
import { Vector } from "./pointer";

/** The larger of two numbers. The built-in `max` also orders zeros and spreads NaN, at several times the cost. */
export function larger(a: f64, b: f64): f64 {
  return a > b ? a : b;
}

export function smaller(a: f64, b: f64): f64 {
  return a < b ? a : b;
}

export function clamp(value: f64, lower: f64, upper: f64): f64 {
  return value < lower ? lower : value > upper ? upper : value;
}

export function fill(n: i32, value: f64, x: Vector): void {
  const values = lanes.splat(value);
  let i = 0;
  for (; i + LANES <= n; i += LANES) lanes.store(x.address(i), values);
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
  for (; i + LANES <= n; i += LANES) lanes.store(y.address(i), lanes.load(x.address(i)));
  if (i < n) y[i] = x[i];
}

export function dot(n: i32, x: Vector, y: Vector): f64 {
  // Two running sums, so that one addition need not wait for the last.
  let even = lanes.splat(0),
    odd = even;
  let i = 0;
  for (; i + 2 * LANES <= n; i += 2 * LANES) {
    even = lanes.addProduct(even, lanes.load(x.address(i)), lanes.load(y.address(i)));
    odd = lanes.addProduct(odd, lanes.load(x.address(i + LANES)), lanes.load(y.address(i + LANES)));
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
    lanes.store(y.address(i), lanes.addProduct(lanes.load(y.address(i)), factor, lanes.load(x.address(i))));
  }
  if (i < n) y[i] += a * x[i];
}

/** y ← a·x */
export function scale(n: i32, a: f64, x: Vector, y: Vector): void {
  const factor = lanes.splat(a);
  let i = 0;
  for (; i + LANES <= n; i += LANES) lanes.store(y.address(i), lanes.mul(factor, lanes.load(x.address(i))));
  if (i < n) y[i] = a * x[i];
}

/** z ← a·x + b·y */
export function combine(n: i32, a: f64, x: Vector, b: f64, y: Vector, z: Vector): void {
  for (let i = 0; i < n; i++) z[i] = a * x[i] + b * y[i];
}

/** z ← a·x∘y, entry by entry. */
export function multiplyEntries(n: i32, a: f64, x: Vector, y: Vector, z: Vector): void {
  const factor = lanes.splat(a);
  let i = 0;
  for (; i + LANES <= n; i += LANES)
    lanes.store(z.address(i), lanes.mul(lanes.mul(factor, lanes.load(x.address(i))), lanes.load(y.address(i))));
  if (i < n) z[i] = a * x[i] * y[i];
}

/** z ← a·x/y, entry by entry. */
export function divideEntries(n: i32, a: f64, x: Vector, y: Vector, z: Vector): void {
  for (let i = 0; i < n; i++) z[i] = (a * x[i]) / y[i];
}

/** ‖x‖∞, or NaN if x holds one. */
export function maxAbs(n: i32, x: Vector): f64 {
  let most: f64 = 0;
  for (let i = 0; i < n; i++) {
    const size = abs(x[i]);
    if (size <= most) continue;
    if (size != size) return size;
    most = size;
  }
  return most;
}

/** Moves x to the nearest point of the box. */
export function project(n: i32, lower: Vector, upper: Vector, x: Vector): void {
  for (let i = 0; i < n; i++) x[i] = clamp(x[i], lower[i], upper[i]);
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
    const a = lanes.load(x.address(i)),
      b = lanes.load(y.address(i));
    lanes.store(x.address(i), lanes.addProduct(lanes.mul(cosine, a), sine, b));
    lanes.store(y.address(i), lanes.sub(lanes.mul(cosine, b), lanes.mul(sine, a)));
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
