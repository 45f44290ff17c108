import { diagonal } from "./dense.js";
import { seededRandom } from "./random.js";

/** A diagonal P in a box: the minimiser is the unconstrained one, clipped. */
export function separable(seed, n = 4) {
  const random = seededRandom(seed + 1);
  const d = random.vector(n).map((v) => 2 + v);
  const q = random.vector(n).map((v) => 3 * v);
  return { problem: { P: diagonal(d), q, lb: -1, ub: 1 }, x: q.map((v, j) => Math.max(-1, Math.min(1, -v / d[j]))) };
}
