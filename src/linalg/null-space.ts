import { type Matrix, NullSpace } from "../generated/kernels.js";
import type { Arena } from "../runtime/arena.js";
import type { Deadline } from "../runtime/deadline.js";
import { from } from "../runtime/handles.js";
import { storedEntries } from "./matrix.js";

/** With three n × n arrays, this many variables take 600 MB, and an iteration takes tens of milliseconds. */
export const DENSE_LIMIT = 5000;
/** Columns of Z'PZ formed between two looks at the clock. */
const BLOCK = 32;
/** Forming and updating Z'PZ errs by a few ε·‖P‖ for each variable. */
const ROUNDINGS = 8 * Number.EPSILON;

export function newNullSpace(arena: Arena, P: Matrix, At: Matrix): NullSpace {
  const n = P.cols;
  const capacity = Math.min(At.cols, n);
  const space = new NullSpace(arena, {
    n,
    P,
    At,
    capacity,
    Y: arena.vector(n * capacity),
    Z: arena.vector(n * n),
    R: arena.vector(capacity * capacity),
    H: arena.vector(n * n),
    rows: arena.indices(capacity),
    w: arena.vector(n),
    work: arena.vector(n),
    spare: arena.vector(n),
  });
  space.size = arena.kernels.maxAbs(storedEntries(arena, P), P.values);
  space.flat = ROUNDINGS * (n + 16) * space.size;
  return space;
}

/** Factors as far as the reduced Hessian is positive definite. After one update, that is a step or two. */
export function extendFactor({ kernels }: Arena, space: NullSpace, deadline: Deadline): void {
  while (kernels.pivotReduced(space.ref)) if (space.rank % BLOCK === 0) deadline.check();
}

/** Forms Z'PZ anew and factors it: O(n³). */
export function refactorReduced(arena: Arena, space: NullSpace, deadline: Deadline): void {
  const { kernels } = arena;
  const { n, free, P, Z, H } = space;
  arena.scratch((scratch) => {
    const PZ = scratch.vector(n * Math.min(BLOCK, free));
    const work = scratch.vector(kernels.productWorkspace(n));
    for (let start = 0; start < free; start += BLOCK) {
      const count = Math.min(BLOCK, free - start);
      deadline.check();
      for (let c = 0; c < count; c++) kernels.times(P.ref, from(Z, (start + c) * n), from(PZ, c * n));
      kernels.fill(count * n, 0, from(H, start * n));
      kernels.addTransposeProduct(free, count, n, n, Z, PZ, from(H, start * n), work);
    }
  });
  space.rank = 0;
  space.curved = true;
  extendFactor(arena, space, deadline);
}
