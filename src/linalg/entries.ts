import type { Matrix } from "../generated/kernels.js";
import type { Arena } from "../runtime/arena.js";

/** Visits the nonzeros column by column, each with its place among the values. For work that a solve does once. */
export function eachEntry(
  arena: Arena,
  M: Matrix,
  visit: (column: number, row: number, value: number, place: number) => void,
): void {
  for (let j = 0, p = 0; j < M.cols; j++) {
    for (const start = p, end = arena.getIndex(M.colPtr, j + 1); p < end; p++) {
      const value = arena.get(M.values, p);
      if (value !== 0) visit(j, M.dense ? p - start : arena.getIndex(M.rowIdx, p), value, p);
    }
  }
}
