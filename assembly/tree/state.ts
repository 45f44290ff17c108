import { Place } from "../model/place";
import { Problem } from "../model/problem";
import { Indices, Vector } from "../pointer";
import { clamp } from "../vector";
import { Basis, HELD } from "./basis";
import { Domain } from "./domain";

/** The simplex method on a node's relaxation. Unknowns are numbered as in basis.ts. */
@unmanaged
export class Simplex {
  /** The relaxation. Its bounds are those that the method sees. */
  readonly problem: Problem;
  readonly domain: Domain;
  readonly basis: Basis;
  /** Whether the method sees the domain's bounds on a variable. Bounds that the rows imply would only slow it down. */
  readonly follows: Indices;
  /** The other variables' bounds, until they are fixed. */
  readonly rootLower: Vector;
  readonly rootUpper: Vector;
  /** Of each unknown: its value, and the interval that its constraint's place allows. */
  readonly values: Vector;
  readonly low: Vector;
  readonly high: Vector;
  /** Of the last bound: the multipliers, at the rows' numbers, and Px + q + A'y, in `size` entries each. */
  readonly proof: Vector;
  readonly slopes: Vector;
  /** For a convex P, |x|'|P||x| ≤ Σ heights·x². That limits the rounding of x'Px without a second product. */
  readonly heights: Vector;
  /** What the objective adds to the problem's. */
  constant: f64;
  bound: f64;
  /** Whether the values are feasible and the multipliers are being mended, or the other way round. */
  primal: bool;
  /** Moves of no length in a row, and how far the intervals are widened to end them. */
  stalls: i32;
  spread: f64;
  iterations: i32;
}

/** What an unknown may be outside its interval, in the equilibrated units. */
export const TOLERANCE: f64 = 1e-9;

/** The places form a staircase, on which a value and its multiplier rise in turn. */
export function nextPlace(S: Simplex, k: i32, direction: i32): i32 {
  const place = S.basis.places[k];
  if (place == HELD) return Place.Inside;
  return place & 1 && S.problem.lower(k) == S.problem.upper(k) ? 2 * direction : place + direction;
}

export function setPlace(S: Simplex, k: i32, place: i32): void {
  const lower = S.problem.lower(k),
    upper = S.problem.upper(k),
    weight = S.problem.weight(k),
    multiplier = S.basis.size + k;
  let low = lower,
    high = upper,
    least: f64 = 0,
    most: f64 = 0;
  if (place == HELD && lower == upper) place = Place.AtLower;
  if (place == HELD) low = high = clamp(S.values[k], lower, upper);
  else if (place & 1) {
    low = high = place < 0 ? lower : upper;
    if (low == lower) least = -weight;
    if (high == upper) most = weight;
  } else if (place != Place.Inside) {
    low = place < 0 ? -Infinity : upper;
    high = place < 0 ? lower : Infinity;
    least = most = place < 0 ? -weight : weight;
  }
  S.basis.places[k] = place;
  S.low[k] = low;
  S.high[k] = high;
  S.low[multiplier] = least;
  S.high[multiplier] = most;
}
