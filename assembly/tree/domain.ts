// The bounds of a node, and what the rows, the whole numbers and the switches add to them.
import { Matrix } from "../matrix";
import { Problem } from "../model/problem";
import { Indices, Vector } from "../pointer";
import { larger, smaller } from "../vector";

@unmanaged
export class Domain {
  readonly problem: Problem;
  /** The transpose of the problem's At. */
  readonly A: Matrix;
  readonly lower: Vector;
  readonly upper: Vector;
  /** A whole number is a multiple of its grain. A continuous variable has 0. */
  readonly grains: Vector;
  /** Variable `switched[s]` is 0 if `switches[s]` is, and else between `onLower[s]` and `onUpper[s]`. */
  readonly switchCount: i32;
  readonly switches: Indices;
  readonly switched: Indices;
  readonly onLower: Vector;
  readonly onUpper: Vector;
  /** The rows with a bound that has moved since they were last read. */
  readonly dirty: Indices;
  /** The size that any sum counts as having, where fixed variables have been taken out of it. */
  leastTerms: f64;
  changed: bool;
  empty: bool;
}

/** A row or a bound is broken if it is out by this share of its terms. */
const BROKEN: f64 = 1e-9;
/** A bound this near to a whole number, in grains, does not exclude it. */
const NEARLY_WHOLE: f64 = 1e-6;
/** A row moves a continuous variable's bound only by this share of its range or more, or two rows could crawl on. */
const WORTHWHILE: f64 = 0.05;
/** It is left wider by this share of the terms, so that rounding never cuts a point off. Only a zero is forced exactly. */
const PADDING: f64 = 1e-12;
/** It is also left wider by this. Equalities at zero narrow a range round after round, and would reach underflow. */
const LEAST_PADDING: f64 = 1e-100;
/** Passes over the rows. Two rows can push a whole number without bounds along for ever. */
const MOST_ROUNDS: i32 = 20;

/** Confines variable j to [low, high] as well. */
export function confine(D: Domain, j: i32, low: f64, high: f64): void {
  const grain = D.grains[j],
    lower = D.lower[j],
    upper = D.upper[j];
  if (grain != 0) {
    low = grain * ceil(low / grain - NEARLY_WHOLE);
    high = grain * floor(high / grain + NEARLY_WHOLE);
  }
  if (!(low > lower || high < upper)) return;
  low = larger(low, lower);
  high = smaller(high, upper);
  if (low > high) {
    if (grain != 0 || !(low - high <= BROKEN * (abs(low) + D.leastTerms))) D.empty = true;
    low = high = low > upper ? upper : high < lower ? lower : low;
  }
  D.lower[j] = low + 0;
  D.upper[j] = high + 0;
  D.changed = true;
  const rows = D.A.rowsOf(j);
  for (let p = 0, length = D.A.length(j); p < length; p++) D.dirty[rows[p]] = 1;
}

/** What sign·(row i) ≤ side says of each of its variables. */
function readSide(D: Domain, i: i32, sign: f64, side: f64): void {
  const At = D.problem.At,
    length = At.length(i),
    columns = At.rowsOf(i),
    values = At.valuesOf(i),
    lower = D.lower,
    upper = D.upper;
  // `slack` is the room that the row has with every variable at its best end. One variable, `open`, may lack that end.
  let slack = side,
    terms = abs(side),
    widest: f64 = 0,
    nonzeros = <i32>(side != 0),
    open = -1;
  for (let p = 0; p < length; p++) {
    const a = sign * values[p],
      j = columns[p];
    if (a == 0) continue;
    const least = a * (a > 0 ? lower[j] : upper[j]);
    widest = larger(widest, abs(a) * (upper[j] - lower[j]));
    if (least > -Infinity) {
      slack -= least;
      terms += abs(least);
      nonzeros += <i32>(least != 0);
    } else if (open >= 0) return;
    else open = p;
  }
  if (open < 0 && slack < -BROKEN * (terms + D.leastTerms)) D.empty = true;
  if (D.empty || slack >= widest) return;
  const rounding = 2 * f64.EPSILON * terms;
  if (open < 0) slack = larger(slack, 0);
  for (let p = max(open, 0), last = open < 0 ? length - 1 : open; p <= last; p++) {
    const a = sign * values[p],
      j = columns[p],
      whole = D.grains[j] != 0,
      from = open >= 0 ? 0 : a > 0 ? lower[j] : upper[j];
    const forced = open < 0 && from == 0 && slack <= rounding,
      room = (whole ? slack + rounding : forced ? 0 : slack + PADDING * terms + LEAST_PADDING) / abs(a);
    if (a == 0 || (open < 0 && room >= (upper[j] - lower[j]) * (whole ? 1 : 1 - WORTHWHILE))) continue;
    // If the side and all the other terms are zero, the bound is zero with no rounding.
    const end = nonzeros == <i32>(from != 0) ? 0 : from + copysign(room, a);
    if (a > 0) confine(D, j, -Infinity, end);
    else confine(D, j, end, Infinity);
  }
}

/** A fixed control confines its variable. An open one is set by a variable that cannot be zero, or cannot be on. */
function readSwitch(D: Domain, s: i32): void {
  const z = D.switches[s],
    j = D.switched[s],
    low = D.onLower[s],
    high = D.onUpper[s];
  if (D.upper[z] == 0) confine(D, j, 0, 0);
  else if (D.lower[z] > 0) confine(D, j, low, high);
  else if (larger(D.lower[j], -D.upper[j]) > BROKEN * D.leastTerms) confine(D, z, D.upper[z], Infinity);
  else if (low - D.upper[j] > BROKEN * abs(low) || D.lower[j] - high > BROKEN * abs(high)) confine(D, z, 0, 0);
}

/** Tightens the bounds by the switches and the hard rows. Returns false if no point is left. */
export function propagate(D: Domain): bool {
  const problem = D.problem;
  for (let round = 0; D.changed && !D.empty && round < MOST_ROUNDS; round++) {
    D.changed = false;
    for (let s = 0; s < D.switchCount; s++) readSwitch(D, s);
    for (let i = 0; i < problem.m; i++) {
      if (!D.dirty[i]) continue;
      D.dirty[i] = 0;
      if (problem.penalty[i] < Infinity || D.empty) continue;
      if (problem.u[i] < Infinity) readSide(D, i, 1, problem.u[i]);
      if (problem.l[i] > -Infinity) readSide(D, i, -1, -problem.l[i]);
    }
  }
  const empty = D.empty;
  D.empty = false;
  return !empty;
}
