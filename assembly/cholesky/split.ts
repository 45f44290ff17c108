// Which columns of L are eliminated one at a time, and which in panels. Any order that keeps each column after its
// descendants has the same fill, so the short columns at the bottom of the tree can all go first.
import { EliminationTree, renumberTree } from "../ordering/tree";
import { Indices } from "../pointer";

@unmanaged
export class Split {
  /** For each column in the postorder: −1 if it belongs in a panel, and otherwise its level: its height in the tree, within its `RUN`. */
  readonly level: Indices;
  /** The short columns, their entries below the diagonal, and the entries that they update. */
  columns: i32;
  entries: f64;
  updates: f64;
}

/** A supernode is short if it updates at most `limit` entries, counted for each column, and its descendants are too. */
export function findShortColumns(split: Split, n: i32, parent: Indices, counts: Indices, limit: f64): void {
  const level = split.level;
  split.entries = split.updates = split.columns = 0;
  level.fill(n, 0);
  for (let start = 0, end = 0; start < n; start = end) {
    let updates: f64 = 0;
    do updates += 0.5 * counts[end] * (counts[end] - 1);
    while (++end < n && parent[end - 1] == end && counts[end - 1] == counts[end] + 1);
    for (let j = start; j < end; j++) {
      const above = parent[j];
      if (updates > limit) level[j] = -1;
      if (level[j] < 0) {
        if (above >= 0) level[above] = -1;
        continue;
      }
      split.columns++;
      split.entries += counts[j] - 1;
      split.updates += 0.5 * counts[j] * (counts[j] - 1);
    }
  }
}

/** Short columns are sorted by level within runs of this many, which stay in the cache. */
const RUN: i32 = 512;
/** The leaves among them are sorted by their length, up to this, so that the processor can predict their loops. */
const LENGTHS: i32 = 12;

/**
 * Renumbers the tree with the short columns first. Neighbours of one level are independent and about equally long,
 * which lets the processor overlap them. Workspace: work[2n + 14].
 */
export function putShortColumnsFirst(split: Split, tree: EliminationTree, work: Indices): void {
  const n = tree.numbering.pattern.cols,
    level = split.level,
    moved = work,
    next = work.from(n);
  for (let start = 0, short = 0, long = split.columns; start < n; start += RUN) {
    const end = min(start + RUN, n);
    let highest = 0;
    for (let j = start; j < end; j++) {
      const above = tree.parent[j];
      if (above >= 0 && above < end && level[above] >= 0) level[above] = max(level[above], level[j] + 1);
      highest = max(highest, level[j]);
    }
    highest += LENGTHS;
    next.fill(highest + 2, 0);
    next[0] = short;
    for (let j = start; j < end; j++) {
      if (level[j] < 0) continue;
      level[j] = level[j] > 0 ? level[j] + LENGTHS : min(tree.counts[j], LENGTHS);
      next[level[j] + 1] += 1;
    }
    for (let k = 0; k <= highest; k++) next[k + 1] += next[k];
    short = next[highest + 1];
    for (let j = start; j < end; j++) moved[j] = level[j] < 0 ? long++ : next[level[j]]++;
  }
  renumberTree(tree, moved, next);
}
