// The least δ that makes P + δ·diag(P) positive semidefinite. It is minus the lowest eigenvalue of P scaled to a unit
// diagonal, so it does not depend on the variables' units.
import { InputError } from "../errors.js";
import type { Matrix } from "../generated/kernels.js";
import { Cholesky } from "../linalg/cholesky.js";
import { eachEntry } from "../linalg/entries.js";
import type { Arena } from "../runtime/arena.js";
import { Deadline } from "../runtime/deadline.js";

/** Half of what the check of convexity allows for rounding, so that what passes here passes there. */
const ROUNDINGS = 8 * Number.EPSILON;
/** The relative error of the δ that is added. Each digit costs three factorizations. */
const ACCURACY = 1e-6;

interface UnitDiagonal {
  scale: Float64Array;
  /** After that scaling: the largest absolute column sum, and the largest entry. */
  norm: number;
  largest: number;
  /** A column whose diagonal entry is negative, or zero beside others that are not. No δ mends it. */
  hopeless: number;
}

function unitDiagonal(arena: Arena, P: Matrix): UnitDiagonal {
  const [scale, sums] = [new Float64Array(P.cols), new Float64Array(P.cols)];
  let [norm, largest, hopeless] = [0, 0, -1];
  eachEntry(arena, P, (j, i, value) => {
    if (i === j && value > 0) scale[j] = 1 / Math.sqrt(value);
  });
  eachEntry(arena, P, (j, i, value) => {
    const size = Math.abs(value) * scale[i] * scale[j];
    if (scale[j] === 0 && hopeless < 0) hopeless = j;
    largest = Math.max(largest, size);
    norm = Math.max(norm, (sums[j] += size));
  });
  return { scale, norm, largest, hopeless };
}

/** δ from above, to within `accuracy` of itself, by bisecting its logarithm. Infinity if it exceeds `most`. */
export function leastMultiple(arena: Arena, P: Matrix, most: number, accuracy: number, deadline: Deadline): number {
  const n = P.cols;
  const { scale, norm, largest, hopeless } = unitDiagonal(arena, P);
  // A 2 × 2 minor needs δ ≥ largest − 1, and by Gershgorin's theorem δ = norm is enough.
  if (hopeless >= 0 || largest - 1 > most || norm === Infinity) return Infinity;
  if (norm === 0) return 0;
  const margin = ROUNDINGS * (norm + Math.sqrt(n));
  return arena.scratch((scratch) => {
    const [factor, scaling, shift] = [new Cholesky(scratch, P, deadline), scratch.vector(n), scratch.vector(n)];
    scratch.heap.f64.set(scale, scratch.startOf(scaling));
    const isEnough = (delta: number): boolean => {
      scratch.kernels.fill(n, delta + margin, shift);
      return factor.factor(scaling, shift);
    };
    if (most < norm && !isEnough(most)) return Infinity;
    if (isEnough(0)) return 0;
    let [below, above] = [margin, Math.min(most, norm)];
    while (above > below * (1 + accuracy)) {
      const middle = Math.sqrt(below) * Math.sqrt(above);
      if (isEnough(middle)) above = middle;
      else below = middle;
    }
    return above;
  });
}

/** Adds δ·diag(P) to P, and returns δ. P is the caller's times `sense`. */
export function convexify(arena: Arena, P: Matrix, sense: 1 | -1): number {
  const delta = leastMultiple(arena, P, Infinity, ACCURACY, Deadline.NEVER);
  if (delta === Infinity) {
    const j = unitDiagonal(arena, P).hopeless;
    const wanted = sense > 0 ? "positive" : "negative";
    const cause = j < 0 ? "its diagonal is too small" : `P[${j}][${j}] is not ${wanted}, and its row is not zero`;
    throw new InputError(
      `convexify finds no multiple of P's diagonal that makes it ${wanted} semidefinite: ${cause}. Correct P, or leave convexify out.`,
    );
  }
  const start = arena.startOf(P.values);
  eachEntry(arena, P, (j, i, value, place) => {
    if (i === j) arena.heap.f64[start + place] = value + delta * value;
  });
  return delta;
}
