import { uniformRandom } from "../../bench/problems.js";

/** Seeded, so that every run sees the same data. */
export function seededRandom(seed) {
  const next = uniformRandom(seed);
  const signed = () => 2 * next() - 1;
  const vector = (n) => Array.from({ length: n }, signed);
  return {
    next,
    signed,
    vector,
    /** An integer from `low` to `high`, both included. */
    integer: (low, high) => low + Math.floor(next() * (high - low + 1)),
    matrix: (rows, cols) => Array.from({ length: rows }, () => vector(cols)),
  };
}
