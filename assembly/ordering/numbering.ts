import { Matrix } from "../matrix";
import { Indices } from "../pointer";

export const NONE: i32 = -1;

/** An order of the vertices of a symmetric pattern. Each method improves it by rearranging a range of positions. */
@unmanaged
export class Numbering {
  readonly pattern: Matrix;
  /** The vertex at each position. */
  readonly permutation: Indices;
  /** The position of each vertex. */
  readonly position: Indices;
  /** The positions from here up hold the dense rows, which the methods do not see. */
  firstDense: i32;

  @inline place(vertex: i32, k: i32): void {
    this.permutation[k] = vertex;
    this.position[vertex] = k;
  }
}

/** Starts the numbering: the columns with at most `limit` entries in their own order, then the others. */
export function setDenseAside(numbering: Numbering, limit: i32): void {
  const pattern = numbering.pattern;
  let k = 0;
  for (let j = 0; j < pattern.cols; j++) if (pattern.length(j) <= limit) numbering.place(j, k++);
  numbering.firstDense = k;
  for (let j = 0; k < pattern.cols; j++) if (pattern.length(j) > limit) numbering.place(j, k++);
}

/** The entries of the pattern in the columns at `size` positions from `first`. */
export function countRangeEntries(numbering: Numbering, first: i32, size: i32): i32 {
  const pattern = numbering.pattern,
    vertices = numbering.permutation.from(first);
  let entries = 0;
  for (let k = 0; k < size; k++) entries += pattern.length(vertices[k]);
  return entries;
}
