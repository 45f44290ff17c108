// Random problems in a box, after Moré and Toraldo (1991) as section 4 of Coleman and Li (1992) adapts them.
import type { Problem } from "../../src/types.js";
import { assemble, eachEntry, times } from "../peers/sparse.js";
import { laplacian, uniformRandom } from "../problems.js";

export interface BoxFamily {
  /** The share of the variables that are at a bound at the planted point. */
  atBounds: number;
  /** The multipliers lie between 10^−degeneracy and 1. */
  degeneracy: number;
  /** The condition number is about 10^condition. */
  condition: number;
  indefinite: boolean;
}

const SIDE = 10;
const NEGATIVE_SHARE = 0.1;
const FINITE_SHARE = 0.75;
/** Six such entries leave a row diagonally dominant, so the signs of the diagonal are those of the eigenvalues. */
const COUPLING = 0.15;

/** P = SMS on the 7-point pattern of a cube: M is well conditioned, and the diagonal S sets the condition number. */
export function randomBox({ atBounds, degeneracy, condition, indefinite }: BoxFamily, seed: number): Problem {
  const random = uniformRandom(seed);
  const n = SIDE ** 3;
  const S = Array.from({ length: n }, () => 10 ** (-0.5 * condition * random()));
  const P = assemble(n, n, (add) =>
    eachEntry(laplacian(SIDE, SIDE, SIDE), (i, j) => {
      if (i === j) add(i, i, (indefinite && random() < NEGATIVE_SHARE ? -1 : 1) * S[i] * S[i]);
      if (i >= j) return;
      const entry = COUPLING * (2 * random() - 1) * S[i] * S[j];
      add(i, j, entry);
      add(j, i, entry);
    }),
  );
  const variables = S.map(() => {
    // −1 at the lower bound, 1 at the upper one and 0 between them.
    const side = random() < atBounds ? (random() < 0.5 ? -1 : 1) : 0;
    const has = (bound: number): boolean => indefinite || side === bound || random() < FINITE_SHARE;
    return {
      x: side === 0 ? random() : (1 + side) / 2,
      z: side * 10 ** (-degeneracy * random()),
      lb: has(-1) ? 0 : -Infinity,
      ub: has(1) ? 1 : Infinity,
    };
  });
  const [x, z, lb, ub] = (["x", "z", "lb", "ub"] as const).map((key) => variables.map((variable) => variable[key]));
  return { P, q: times(P, x).map((entry, j) => -entry - z[j]), lb, ub };
}
