import { type Matrix, Numbering } from "../../generated/kernels.js";
import type { Arena } from "../../runtime/arena.js";
import { storedEntries } from "../matrix.js";

/** A row is dense above this multiple of √n entries, as is usual for minimum degree. */
const DENSE_FACTOR = 10;

/** `size` consecutive positions of a numbering. */
export interface Range {
  first: number;
  size: number;
}

/** The natural order, but with the dense rows last. */
export function startNumbering(arena: Arena, pattern: Matrix): Numbering {
  const n = pattern.cols;
  const numbering = new Numbering(arena, { pattern, permutation: arena.indices(n), position: arena.indices(n) });
  // Where most rows are long, the shorter ones still have to go first.
  const meanLength = storedEntries(arena, pattern) / Math.max(n, 1);
  arena.kernels.setDenseAside(numbering.ref, Math.ceil(Math.max(DENSE_FACTOR * Math.sqrt(n), meanLength)));
  return numbering;
}
