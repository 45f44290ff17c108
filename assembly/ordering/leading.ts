// An order in which some vertices, no two of them neighbours, come before all others.
import { Matrix } from "../matrix";
import { Indices } from "../pointer";
import { Numbering } from "./numbering";

/** Marks each vertex below `count` that has no neighbour below `count`, and at most `most` in all. Returns how many. */
export function markLeading(pattern: Matrix, count: i32, most: i32, leading: Indices): i32 {
  let marked = 0;
  for (let j = 0; j < count; j++) {
    const rows = pattern.rowsOf(j),
      length = pattern.length(j),
      first = <i32>(length > 0 && rows[0] == j);
    marked += leading[j] = <i32>(length <= most && (first == length || rows[first] >= count));
  }
  return marked;
}

/**
 * The pattern that is left once the leading vertices are eliminated, with its rows in no order. It fills `colPtr`, and
 * `rowIdx` if that is present, and returns the number of entries. Workspace: seen[n].
 */
export function patternAfterLeading(
  pattern: Matrix,
  leading: Indices,
  colPtr: Indices,
  rowIdx: Indices,
  seen: Indices,
): i32 {
  let count = 0;
  seen.fill(pattern.cols, -1);
  for (let j = 0; j < pattern.cols; j++) {
    const neighbours = pattern.rowsOf(j);
    for (let p = 0, length = leading[j] ? 0 : pattern.length(j); p < length; p++) {
      const k = neighbours[p],
        reached = leading[k] ? pattern.rowsOf(k) : neighbours.from(p);
      for (let r = 0, end = leading[k] ? pattern.length(k) : 1; r < end; r++) {
        const i = reached[r];
        if (leading[i] || seen[i] == j) continue;
        seen[i] = j;
        if (rowIdx.present) rowIdx[count] = i;
        count++;
      }
    }
    colPtr[j + 1] = count;
  }
  return count;
}

/** Numbers the leading vertices, and then the others in the order of `permutation`. */
export function numberLeadingFirst(numbering: Numbering, leading: Indices, permutation: Indices): void {
  const n = numbering.pattern.cols;
  let next = 0;
  for (let j = 0; j < n; j++) if (leading[j]) numbering.place(j, next++);
  for (let k = 0; k < n; k++) if (!leading[permutation[k]]) numbering.place(permutation[k], next++);
}
