// The symbolic side of the supernodal factorization. Columns of L with nearly the same rows form a supernode, stored
// with one list of rows. A wide supernode is cut into panels, which share that list.
import { TILE, tileCount } from "../dense/tile";
import { Indices } from "../pointer";
import { System } from "./system";

/**
 * Merging two supernodes stores some zeros, but saves scattering one of them into its ancestors. That saving is worth
 * so many zeros for each row, and so many more in all. Both were measured on grids and on KKT matrices.
 */
const ZEROS_A_ROW: f64 = 2;
const ZEROS_A_SUPERNODE: f64 = 10;

/** Arrays have an entry for each of the `count` supernodes, and `first` and `rowStart` one more. */
@unmanaged
export class Supernodes {
  readonly first: Indices;
  readonly rowStart: Indices;
  /** The supernode of each column. */
  readonly owner: Indices;
  count: i32;
  /** The sizes of what `layOutPanels` fills. */
  panels: i32;
  entries: f64;
  tallest: i32;
  widest: i32;
}

/** Panel s holds columns [first[s], first[s + 1]) of L, and needs the updates [updateStart[s], updateStart[s + 1]). */
@unmanaged
export class Panels {
  readonly count: i32;
  readonly first: Indices;
  readonly height: Indices;
  readonly rowStart: Indices;
  readonly valueStart: Indices;
  readonly updateStart: Indices;
  /** The panel of each column. */
  readonly owner: Indices;
  readonly rows: Indices;
  /** Whether the scale takes out all of a panel's columns, so that it neither gives nor takes updates. */
  readonly idle: Indices;
  /** For each update, the panel that it comes from and its first row there. */
  updateSource: Indices;
  updateRow: Indices;
}

/** Groups the postordered columns from `from` on into relaxed supernodes. */
export function findSupernodes(S: Supernodes, from: i32, n: i32, parent: Indices, counts: Indices): void {
  const first = S.first;
  let count = 0;
  for (let end = from; end < n;) {
    let start = end;
    for (end = start + 1; end < n && parent[end - 1] == end && counts[end - 1] == counts[end] + 1;) end++;
    const above = parent[end - 1],
      below = counts[end - 1] - 1;
    // The supernode before can join if its rows are among ours: it is a child, or a sibling and we have every row.
    for (; count > 0; start = first[--count]) {
      const up = parent[start - 1],
        rows = end - start + below,
        theirs = counts[start - 1] - 1;
      if (up < 0 || (up >= end && !(up == above && below == counts[above]))) break;
      const zeros = <f64>(start - first[count - 1]) * <f64>(rows - theirs);
      if (zeros > ZEROS_A_ROW * theirs + ZEROS_A_SUPERNODE) break;
    }
    first[count++] = start;
  }
  first[count] = n;
  S.count = count;
}

/** Sets the owners, the row starts and the sizes, for panels of up to `maxWidth` columns, a multiple of 4. */
export function measureSupernodes(S: Supernodes, counts: Indices, maxWidth: i32): void {
  for (let s = 0; s < S.count; s++) {
    const start = S.first[s],
      width = S.first[s + 1] - start;
    const padded = TILE * tileCount(width + counts[start + width - 1] - 1);
    S.owner.from(start).fill(width, s);
    S.rowStart[s + 1] = S.rowStart[s] + padded;
    S.tallest = max(S.tallest, padded);
    S.widest = max(S.widest, TILE * tileCount(min(width, maxWidth)));
    for (let j = 0; j < width; j += maxWidth) {
      S.panels++;
      S.entries += <f64>(padded - j) * <f64>min(maxWidth, width - j);
    }
  }
}

/** Lists every supernode's rows in ascending order, padded with n. Workspace: ends[count]. */
export function listSupernodeRows(S: Supernodes, system: System, parent: Indices, rows: Indices, ends: Indices): void {
  const M = system.matrix,
    owner = S.owner,
    first = S.first,
    position = system.position;
  rows.fill(S.rowStart[S.count], system.n);
  ends.copy(S.count, S.rowStart);
  // A path from a short column matters from its first supernode on.
  for (let j = first[0] - 1; j >= 0; j--) owner[j] = parent[j] < 0 ? S.count : owner[parent[j]];
  for (let k = first[0]; k < system.n; k++) {
    const j = system.pivots.permutation[k],
      entries = M.rowsOf(j),
      own = owner[k];
    rows[ends[own]] = k;
    ends[own] += 1;
    if (own == 0) continue;
    // Row k reaches every supernode on the way from each of its entries to k.
    for (let p = 0, length = M.length(j); p < length; p++) {
      for (
        let s = owner[position[entries[p]]];
        s < own && rows[ends[s] - 1] != k;
        s = owner[parent[first[s + 1] - 1]]
      ) {
        rows[ends[s]] = k;
        ends[s] += 1;
      }
    }
  }
}

export function layOutPanels(S: Supernodes, counts: Indices, maxWidth: i32, panels: Panels): void {
  let next = 0;
  for (let s = 0; s < S.count; s++) {
    const start = S.first[s],
      end = S.first[s + 1];
    for (let j = start; j < end; j += maxWidth, next++) {
      const width = min(maxWidth, end - j),
        height = end - j + counts[end - 1] - 1;
      panels.first[next] = j;
      panels.first[next + 1] = j + width;
      panels.height[next] = height;
      panels.rowStart[next] = S.rowStart[s] + j - start;
      panels.valueStart[next + 1] = panels.valueStart[next] + TILE * tileCount(height) * width;
      panels.owner.from(j).fill(width, next);
    }
  }
}

/** Advances cursor[t] for every update of panel t, and records the update there once its arrays exist. */
function visitUpdates(panels: Panels, cursor: Indices): void {
  for (let s = 0; s < panels.count; s++) {
    const rows = panels.rows.from(panels.rowStart[s]),
      height = panels.height[s];
    for (let i = panels.first[s + 1] - panels.first[s]; i < height;) {
      const target = panels.owner[rows[i]],
        end = panels.first[target + 1];
      if (panels.updateSource.present) {
        panels.updateSource[cursor[target]] = s;
        panels.updateRow[cursor[target]] = i;
      }
      cursor[target] += 1;
      while (i < height && rows[i] < end) i++;
    }
  }
}

/** Sets `updateStart`, and returns the number of updates. */
export function countUpdates(panels: Panels): i32 {
  const start = panels.updateStart;
  visitUpdates(panels, start.from(1));
  for (let s = 0; s < panels.count; s++) start[s + 1] += start[s];
  return start[panels.count];
}

/** Workspace: cursor[count]. */
export function listUpdates(panels: Panels, cursor: Indices): void {
  cursor.copy(panels.count, panels.updateStart);
  visitUpdates(panels, cursor);
}
