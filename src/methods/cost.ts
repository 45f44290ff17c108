// Work is counted in nanoseconds by a model, never by a clock, so that the same input gives the same bits.
import type { Problem } from "../generated/kernels.js";
import { storedEntries } from "../linalg/matrix.js";
import { factorizationTime } from "../linalg/ordering/index.js";
import type { Arena } from "../runtime/arena.js";

/** The iterations that the interior point takes on most problems. */
export const STEADY_ITERATIONS = 15;
/** To read one entry of a dense matrix, and one of a sparse matrix. */
export const DENSE_ENTRY = 0.3;
const SPARSE_ENTRY = 0.8;
/** An iteration of a Newton method makes this many products and solves, and spends this on each constraint. */
const PASSES = 8;
const CONSTRAINT_TIME = 60;
const ITERATION_TIME = 3000;

/** Of one product with each of P and A. */
export function productWork(arena: Arena, { P, At }: Problem): number {
  return (
    storedEntries(arena, P) * (P.dense ? DENSE_ENTRY : SPARSE_ENTRY) +
    storedEntries(arena, At) * (At.dense ? DENSE_ENTRY : SPARSE_ENTRY)
  );
}

/** Of an iteration that factors the whole problem. It needs no ordering, so for sparse data it leaves out the fill. */
export function newtonWork(arena: Arena, problem: Problem): number {
  const { n, m, P, At } = problem;
  const entries = storedEntries(arena, P) / 2 + storedEntries(arena, At);
  const core = P.dense ? n : At.dense ? Math.min(n, m) : 0;
  const flops = core ** 3 / 3 + storedEntries(arena, At) * core;
  return (
    factorizationTime(flops, entries) +
    PASSES * productWork(arena, problem) +
    CONSTRAINT_TIME * (n + m) +
    ITERATION_TIME
  );
}
