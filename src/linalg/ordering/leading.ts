import type { Matrix } from "../../generated/kernels.js";
import type { Arena } from "../../runtime/arena.js";
import type { Deadline } from "../../runtime/deadline.js";
import { ABSENT } from "../../runtime/handles.js";
import { sparseMatrix } from "../matrix.js";
import { analyze, type Ordering } from "./analysis.js";
import { order } from "./index.js";
import { startNumbering } from "./numbering.js";

/** A vertex with more neighbours would fill too much if it went first. */
const MOST_NEIGHBOURS = 100;
/** With fewer of the variables in the lead, many rows would still come before theirs. */
const LEAST_SHARE = 0.9;

/**
 * An ordering of a sparse [P A'; A 0] in which the first `count` vertices, the variables, come before the rows wherever
 * P is diagonal. What they leave is definite, so its factorization is stable with next to no regularization.
 */
export function orderVariablesFirst(
  arena: Arena,
  pattern: Matrix,
  count: number,
  deadline: Deadline,
): Ordering | undefined {
  const { kernels } = arena;
  const n = pattern.cols;
  return arena.scratch((scratch) => {
    const [leading, seen] = [scratch.indices(n), scratch.indices(n)];
    if (kernels.markLeading(pattern.ref, count, MOST_NEIGHBOURS, leading) < LEAST_SHARE * count) return undefined;
    const entries = kernels.patternAfterLeading(pattern.ref, leading, scratch.indices(n + 1), ABSENT, seen);
    const left = sparseMatrix(scratch, n, n, entries);
    kernels.patternAfterLeading(pattern.ref, leading, left.colPtr, left.rowIdx, seen);
    const numbering = startNumbering(arena, pattern);
    kernels.numberLeadingFirst(numbering.ref, leading, order(scratch, left, deadline).permutation);
    return analyze(arena, numbering, deadline);
  });
}
