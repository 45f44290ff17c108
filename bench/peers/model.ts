// One form of a problem, from which every solver's input is made and against which every answer is checked.
import type { Problem, Side } from "../../src/types.js";
import { assemble, type Csc, eachEntry } from "./sparse.js";

/** minimise ½x'Px + q'x subject to l ≤ Ax ≤ u and lb ≤ x ≤ ub. P holds both triangles; an absent side is ±Infinity. */
export interface Model {
  P: Csc;
  q: Float64Array;
  A: Csc;
  l: Float64Array;
  u: Float64Array;
  lb: Float64Array;
  ub: Float64Array;
}

/** Px + q + A'y + z = 0. A multiplier is positive at an upper side and negative at a lower one. */
export interface Answer {
  x: Float64Array;
  y: Float64Array;
  z: Float64Array;
}

const INFINITE_FROM = 1e20;

const expand = (side: Side | undefined, length: number, absent: number): Float64Array =>
  Float64Array.from({ length }, (_, i) => {
    const value = typeof side === "number" ? side : (side?.[i] ?? absent);
    return Math.abs(value) < INFINITE_FROM ? value : absent;
  });

/** A maximum becomes a minimum, and the offset is dropped. */
export function toModel(problem: Problem): Model {
  const { triangle } = problem;
  const [P, A] = [problem.P ?? [], problem.A ?? []];
  const [n, m] = [problem.q.length, "cols" in A ? A.rows : A.length];
  if (expand(problem.penalty, m, Infinity).some(Number.isFinite)) throw new Error("The peers have no soft rows.");
  const sense = problem.maximize ? -1 : 1;
  return {
    P: assemble(n, n, (add) =>
      eachEntry(P, (i, j, value) => {
        if (triangle === (i < j ? "lower" : "upper") && i !== j) return;
        add(i, j, sense * value);
        if (triangle && i !== j) add(j, i, sense * value);
      }),
    ),
    q: Float64Array.from(problem.q, (cost) => sense * cost),
    A: assemble(m, n, (add) => eachEntry(A, add)),
    l: expand(problem.l, m, -Infinity),
    u: expand(problem.u, m, Infinity),
    lb: expand(problem.lb, n, -Infinity),
    ub: expand(problem.ub, n, Infinity),
  };
}
