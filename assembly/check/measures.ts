import { Point, Problem } from "../model/problem";
import { Units } from "../model/units";
import { Vector } from "../pointer";

/** What the first-order test knows of one problem and of the last point that it saw, in the caller's units. */
@unmanaged
export class Measures {
  readonly problem: Problem;
  readonly units: Units;
  readonly last: Point;
  /** Px, Ax and A'y as plain sums. Past their ends, these and the next arrays hold zeros. */
  readonly Px: Vector;
  readonly Ax: Vector;
  readonly Aty: Vector;
  /** What rounding took from them, and |P||x|. They are set only by `multiplyCarefully`. */
  readonly PxLost: Vector;
  readonly AxLost: Vector;
  readonly AtyLost: Vector;
  readonly PxTerms: Vector;
  /** |A'||y| */
  readonly AtyTerms: Vector;
  /** Px + q + A'y + z, and what the default test allows each entry. */
  readonly slope: Vector;
  readonly slopeRoom: Vector;
  /** The caller's tolerances, if they are `given`. */
  given: bool;
  absolute: f64;
  relative: f64;
  /** Whether everything below is that of `last`, and whether it was multiplied carefully. */
  current: bool;
  careful: bool;
  /** Without the offset. */
  objective: f64;
  primal: f64;
  dual: f64;
  /** The objective less the dual objective, with its sign. */
  gap: f64;
  /** What rounding has taken from it, while it is summed. */
  gapLost: f64;
  /** Whether x is outside its bounds, and whether y pushes on a missing side or beyond a penalty. */
  outside: bool;
  stray: bool;
  primalSize: f64;
  dualSize: f64;
  gapSize: f64;
  /** Each residual over what it is allowed, and the worst of them: at most 1 passes. */
  primalExcess: f64;
  dualExcess: f64;
  gapExcess: f64;
  worst: f64;
  /** In the equilibrated units: ‖x‖∞; the longest length that the data force; the largest force that is at work. */
  extent: f64;
  reach: f64;
  force: f64;
  /** The part of the objective that the gap is measured against. */
  value: f64;
  /** Whether the default test could end otherwise with careful products. */
  doubtful: bool;
}

/** What `sum`, the rounded a + b, lost: Knuth's two-sum. */
export function lostInSum(a: f64, b: f64, sum: f64): f64 {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

export function lostInSums(a: Lanes, b: Lanes, sums: Lanes): Lanes {
  const part = lanes.sub(sums, a);
  return lanes.add(lanes.sub(a, lanes.sub(sums, part)), lanes.sub(b, part));
}
