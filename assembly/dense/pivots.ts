import { Indices, Vector } from "../pointer";
import { larger } from "../vector";

/** What to do with a pivot that lacks its expected sign. */
export enum PivotRule {
  /** Stop, and record where. */
  Stop,
  /** Give it that sign, and a size of at least `replacement`. A pivot within `floor` of zero counts as wrong too. */
  Replace,
  /** Keep it, so that the signs of D tell the inertia. Stop only at zero. */
  Keep,
}

/** The diagonal D of an LDL' factorization, in pivot order, and the rule that guards it. */
@unmanaged
export class Pivots {
  /** The matrix's index of each pivot. */
  readonly permutation: Indices;
  /** Indices below this expect a positive pivot, the rest a negative one. */
  readonly positive: i32;
  readonly values: Vector;
  readonly inverses: Vector;
  rule: PivotRule;
  floor: f64;
  replacement: f64;
  /** How many pivots were replaced, or, under `Keep`, are negative. */
  irregular: i32;
  /** The pivot that stopped the factorization, or −1. */
  failed: i32;

  /** Stores d, or its replacement, as pivot k. False means that the factorization must stop. */
  @inline accept(k: i32, d: f64): bool {
    // Arithmetic, not a branch: variables and rows alternate in no order.
    const sign = <f64>(2 * i32(this.permutation[k] < this.positive) - 1);
    if (this.rule == PivotRule.Keep || !(sign * d > this.floor)) {
      d = irregularPivot(this, k, d, sign);
      if (d != d) return false;
    }
    this.values[k] = d;
    this.inverses[k] = 1 / d;
    return true;
  }
}

/** The pivot to use in place of a d that lacks its sign or size, or NaN to stop. */
function irregularPivot(pivots: Pivots, k: i32, d: f64, sign: f64): f64 {
  if (pivots.rule == PivotRule.Keep && abs(d) > 0) {
    if (d < 0) pivots.irregular++;
    return d;
  }
  if (pivots.rule == PivotRule.Replace && d == d) {
    pivots.irregular++;
    return sign * larger(abs(d), pivots.replacement);
  }
  pivots.failed = k;
  return NaN;
}
