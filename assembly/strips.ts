// A square sparse matrix cut into strips of a few columns, each stored by its diagonals. On a grid or a band the
// columns of a strip share their diagonals, so a product loads x in runs and reads one index for them all.
import { Matrix } from "./matrix";
import { Indices, Vector } from "./pointer";
import { at, put } from "./vector";

const STRIP: i32 = ASC_FEATURE_SIMD ? 8 : 4;

export function stripWidth(): i32 {
  return STRIP;
}

@unmanaged
export class Strips {
  /** Where each strip's diagonals start. */
  readonly starts: Indices;
  /** For each diagonal, its row in the strip's first column, which may lie less than a strip outside the matrix. */
  readonly rows: Indices;
  /** A strip's width for each diagonal. They start as zeros. */
  readonly values: Vector;
  /** Where each strip reads its values. With constant coefficients most read an earlier strip's, which is in the cache. */
  readonly sources: Indices;
}

/** How many strips back an equal one is looked for. */
const LOOK_BACK: i32 = 3;

function findSource(strips: Strips, s: i32): i32 {
  const starts = strips.starts,
    length = starts[s + 1] - starts[s],
    own = strips.values.from(STRIP * starts[s]);
  for (let t = s - 1; t >= max(0, s - LOOK_BACK); t--) {
    if (starts[t + 1] - starts[t] != length) continue;
    const other = strips.values.from(strips.sources[t]);
    let k = 0;
    while (k < STRIP * length && own[k] == other[k]) k++;
    if (k == STRIP * length) return strips.sources[t];
  }
  return STRIP * starts[s];
}

/** Returns the number of diagonals, and fills `strips` if it has its arrays. Workspace: next[STRIP]. */
export function listDiagonals(M: Matrix, strips: Strips, next: Indices): i32 {
  const fills = strips.values.present;
  let count = 0;
  for (let s = 0; STRIP * s < M.cols; s++) {
    const colPtr = M.colPtr.from(STRIP * s),
      width = min(STRIP, M.cols - STRIP * s);
    next.copy(width, colPtr);
    for (; ; count++) {
      let row = i32.MAX_VALUE;
      for (let k = 0; k < width; k++) if (next[k] < colPtr[k + 1]) row = min(row, M.rowIdx[next[k]] - k);
      if (row == i32.MAX_VALUE) break;
      if (fills) strips.rows[count] = row;
      for (let k = 0; k < width; k++) {
        const p = next[k];
        if (p == colPtr[k + 1] || M.rowIdx[p] - k != row) continue;
        if (fills) strips.values[STRIP * count + k] = M.values[p];
        next[k] = p + 1;
      }
    }
    if (!fills) continue;
    strips.starts[s + 1] = count;
    strips.sources[s] = findSource(strips, s);
  }
  return count;
}

/** y ← M'x. A strip's width of finite entries lies before and after x, and y has room for whole strips. */
export function stripsTransposeTimes(cols: i32, strips: Strips, x: Vector, y: Vector): void {
  const starts = strips.starts,
    rows = strips.rows,
    sources = strips.sources,
    all = strips.values;
  for (let s = 0, p = 0; STRIP * s < cols; s++, y = y.from(STRIP)) {
    let values = all.from(sources[s]);
    let first = lanes.splat(0),
      second = first,
      third = first,
      fourth = first;
    for (const end = starts[s + 1]; p < end; p++, values = values.from(STRIP)) {
      const run = x.from(rows[p]);
      first = lanes.addProduct(first, at(values, 0), at(run, 0));
      second = lanes.addProduct(second, at(values, LANES), at(run, LANES));
      third = lanes.addProduct(third, at(values, 2 * LANES), at(run, 2 * LANES));
      fourth = lanes.addProduct(fourth, at(values, 3 * LANES), at(run, 3 * LANES));
    }
    put(y, 0, first);
    put(y, LANES, second);
    put(y, 2 * LANES, third);
    put(y, 3 * LANES, fourth);
  }
}
