// Column counts without forming L: Gilbert, Ng and Peyton, SIAM J. Matrix Anal. Appl. 15 (1994).
//
// Row i of L is a subtree of the elimination tree with root i, and a column's count is the number of such subtrees
// that hold it. Put +1 at each leaf of a row's subtree, and −1 at the common ancestor of consecutive leaves and above
// the root: the sum over a node's descendants is then 1 inside the subtree and 0 outside. The tree is in postorder.
import { Indices } from "../pointer";
import { NONE } from "./numbering";
import { EliminationTree } from "./tree";

/** Three arrays of n entries, with any contents at first. */
@unmanaged
export class CountWorkspace {
  readonly firstDescendant: Indices;
  /** For each row, the last leaf found of its subtree. */
  readonly lastLeaf: Indices;
  /** Disjoint sets: a finished column leads to its lowest unfinished ancestor. */
  readonly ancestor: Indices;
}

/** Sets the terms that the tree alone decides. */
export function startColumnCounts(tree: EliminationTree, work: CountWorkspace): void {
  const n = tree.numbering.pattern.cols,
    firstDescendant = work.firstDescendant,
    counts = tree.counts;
  firstDescendant.fill(n, NONE);
  work.lastLeaf.fill(n, NONE);
  for (let j = 0; j < n; j++) {
    work.ancestor[j] = j;
    if (firstDescendant[j] == NONE) {
      firstDescendant[j] = j;
      counts[j]++; // The row of a leaf of the tree holds only its diagonal.
    }
    const above = tree.parent[j];
    if (above == NONE) continue;
    counts[above]--;
    if (firstDescendant[above] == NONE) firstDescendant[above] = firstDescendant[j];
  }
}

function unfinishedAncestor(ancestor: Indices, j: i32): i32 {
  while (ancestor[j] != j) {
    ancestor[j] = ancestor[ancestor[j]];
    j = ancestor[j];
  }
  return j;
}

/** Adds the terms of the leaves in the columns from `first` up to `end`. Earlier columns are done. */
export function countLeaves(tree: EliminationTree, work: CountWorkspace, first: i32, end: i32): void {
  const pattern = tree.numbering.pattern,
    position = tree.numbering.position,
    counts = tree.counts,
    lastLeaf = work.lastLeaf,
    ancestor = work.ancestor;
  for (let j = first; j < end; j++) {
    const vertex = tree.numbering.permutation[j],
      rows = pattern.rowsOf(vertex),
      firstDescendant = work.firstDescendant[j];
    for (let p = 0, length = pattern.length(vertex); p < length; p++) {
      const i = position[rows[p]];
      if (i <= j) continue;
      const previous = lastLeaf[i];
      if (previous >= firstDescendant) continue;
      lastLeaf[i] = j;
      counts[j]++;
      if (previous != NONE) counts[unfinishedAncestor(ancestor, previous)]--;
    }
    if (tree.parent[j] != NONE) ancestor[j] = tree.parent[j];
  }
}

/** Turns the terms into counts, and totals them. */
export function sumColumnCounts(tree: EliminationTree): void {
  const n = tree.numbering.pattern.cols,
    counts = tree.counts;
  let nonzeros: f64 = 0,
    flops: f64 = 0;
  for (let j = 0; j < n; j++) {
    const count = counts[j];
    if (tree.parent[j] != NONE) counts[tree.parent[j]] += count;
    nonzeros += count;
    flops += <f64>count * count;
  }
  tree.nonzeros = nonzeros;
  tree.flops = flops;
}
