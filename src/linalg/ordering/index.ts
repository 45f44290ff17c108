import type { Matrix } from "../../generated/kernels.js";
import type { Arena } from "../../runtime/arena.js";
import type { Deadline } from "../../runtime/deadline.js";
import { analyze, type Ordering } from "./analysis.js";
import { minimumDegree } from "./minimum-degree.js";
import { startNumbering } from "./numbering.js";

export type { Ordering };

export function orderByMinimumDegree(arena: Arena, pattern: Matrix, deadline: Deadline): Ordering {
  const numbering = startNumbering(arena, pattern);
  minimumDegree(arena, numbering, { first: 0, size: numbering.firstDense }, deadline);
  return analyze(arena, numbering, deadline);
}

/** A fill-reducing ordering of a structurally symmetric pattern that holds both triangles. */
export const order: (arena: Arena, pattern: Matrix, deadline: Deadline, factorizations?: number) => Ordering =
  orderByMinimumDegree;
