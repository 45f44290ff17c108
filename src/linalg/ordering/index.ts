// Fill-reducing orderings. Each takes a structurally symmetric pattern that holds both triangles, with or without
// the diagonal, and leaves in the arena only the arrays of its result.
import type { Matrix } from "../../generated/kernels.js";
import type { Arena } from "../../runtime/arena.js";
import type { Deadline } from "../../runtime/deadline.js";
import { storedEntries } from "../matrix.js";
import { analyze, type Ordering } from "./analysis.js";
import { dissect, dissectionDepth } from "./dissection.js";
import { minimumDegree } from "./minimum-degree.js";
import { startNumbering } from "./numbering.js";

export type { Ordering };

// The choice rests on a model in nanoseconds, not on a clock, so that the same input gives the same bits.

/** A factorization runs at about 20 GFLOP/s on large supernodes, and spends some time on each nonzero of L. */
const FLOP_TIME = 0.05;
const NONZERO_TIME = 5;
/** Dissection's time for each entry of the pattern at each depth: lower on plane meshes, higher on irregular graphs. */
const DISSECTION_TIME = 90;
/** What dissection typically saves over minimum degree: less on plane meshes, more on solid ones. */
const FLOP_SAVING = 0.5;
const NONZERO_SAVING = 0.25;

export const factorizationTime = (flops: number, nonzeros: number): number =>
  FLOP_TIME * flops + NONZERO_TIME * nonzeros;

export function orderByMinimumDegree(arena: Arena, pattern: Matrix, deadline: Deadline): Ordering {
  const numbering = startNumbering(arena, pattern);
  minimumDegree(arena, numbering, { first: 0, size: numbering.firstDense }, deadline);
  return analyze(arena, numbering, deadline);
}

export function orderByDissection(arena: Arena, pattern: Matrix, deadline: Deadline): Ordering {
  const numbering = startNumbering(arena, pattern);
  dissect(arena, numbering, deadline);
  return analyze(arena, numbering, deadline);
}

function dissectionMayPay(
  arena: Arena,
  pattern: Matrix,
  { flops, nonzeros }: Ordering,
  factorizations: number,
): boolean {
  const depth = dissectionDepth(pattern.cols);
  const saving = factorizations * factorizationTime(FLOP_SAVING * flops, NONZERO_SAVING * nonzeros);
  return depth > 0 && saving > DISSECTION_TIME * depth * (storedEntries(arena, pattern) + pattern.cols);
}

/** The ordering that predicts the least work for so many numeric factorizations, its own cost included. */
export function order(arena: Arena, pattern: Matrix, deadline: Deadline, factorizations = 20): Ordering {
  const first = orderByMinimumDegree(arena, pattern, deadline);
  if (!dissectionMayPay(arena, pattern, first, factorizations)) return first;
  return arena.scratch((scratch) => {
    const second = orderByDissection(scratch, pattern, deadline);
    const { flops, nonzeros } = second;
    if (factorizationTime(flops, nonzeros) >= factorizationTime(first.flops, first.nonzeros)) return first;
    for (const array of ["permutation", "position", "parent", "counts"] as const) {
      arena.indexView(first[array], pattern.cols).set(arena.indexView(second[array], pattern.cols));
    }
    return { ...first, flops, nonzeros };
  });
}
