import { type Matrix, Strips } from "../generated/kernels.js";
import type { Arena } from "../runtime/arena.js";
import { ABSENT } from "../runtime/handles.js";
import { storedEntries } from "./matrix.js";

/** Strips are quicker than columns while they store at most this many values for each nonzero. */
const MOST_PADDING = 2;

/** Nanoseconds, in the model of `factorizationTime`, for each stored value: loaded in runs, or through an index. */
const RUN_TIME = 0.3;
const INDEXED_TIME = 0.8;

/** The strips of a square matrix, or none if they would not pay, and the time of a product either way. */
export function cutIntoStrips(arena: Arena, M: Matrix): { strips: Strips; productTime: number } {
  const { kernels } = arena;
  const entries = storedEntries(arena, M);
  const none = new Strips(arena, { starts: ABSENT, rows: ABSENT, values: ABSENT, sources: ABSENT });
  if (M.dense) return { strips: none, productTime: RUN_TIME * entries };
  const width = kernels.stripWidth();
  const count = Math.ceil(M.cols / width);
  const next = arena.indices(width);
  const diagonals = kernels.listDiagonals(M.ref, none.ref, next);
  if (width * diagonals > MOST_PADDING * entries) return { strips: none, productTime: INDEXED_TIME * entries };
  const [starts, rows, values] = [arena.indices(count + 1), arena.indices(diagonals), arena.vector(width * diagonals)];
  const strips = new Strips(arena, { starts, rows, values, sources: arena.indices(count) });
  kernels.listDiagonals(M.ref, strips.ref, next);
  return { strips, productTime: RUN_TIME * width * diagonals };
}
