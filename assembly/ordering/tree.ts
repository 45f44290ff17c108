// The elimination tree: Liu, SIAM J. Matrix Anal. Appl. 11 (1990). Its nodes are positions in a numbering.
import { Indices } from "../pointer";
import { NONE, Numbering } from "./numbering";

@unmanaged
export class EliminationTree {
  readonly numbering: Numbering;
  /** A later position, or NONE at a root. */
  readonly parent: Indices;
  /** The entries in each column of L, the diagonal included. Zeros until they are counted. */
  readonly counts: Indices;
  /** The sums of the counts and of their squares. */
  nonzeros: f64;
  flops: f64;
}

/**
 * Adds the nodes from `first` up to `end` to the tree of those before them.
 * Workspace: ancestor[n], kept from one call to the next.
 */
export function growEliminationTree(tree: EliminationTree, first: i32, end: i32, ancestor: Indices): void {
  const pattern = tree.numbering.pattern,
    position = tree.numbering.position,
    parent = tree.parent;
  for (let k = first; k < end; k++) {
    const vertex = tree.numbering.permutation[k],
      rows = pattern.rowsOf(vertex);
    parent[k] = NONE;
    ancestor[k] = NONE;
    for (let p = 0, length = pattern.length(vertex); p < length; p++) {
      for (let i = position[rows[p]]; i < k;) {
        const next = ancestor[i];
        ancestor[i] = k;
        if (next == NONE) {
          parent[i] = k;
          break;
        }
        i = next;
      }
    }
  }
}

/** Sets each node's number of descendants, itself included, and its child of largest count (the last of equals). */
function measureSubtrees(n: i32, tree: EliminationTree, size: Indices, lastChild: Indices): void {
  const counts = tree.counts;
  size.fill(n, 1);
  lastChild.fill(n, NONE);
  for (let j = 0; j < n; j++) {
    const above = tree.parent[j];
    if (above == NONE) continue;
    size[above] += size[j];
    if (lastChild[above] == NONE || counts[j] >= counts[lastChild[above]]) lastChild[above] = j;
  }
}

/** Parents first, gives each subtree a run of positions within its parent's, from the top down. */
function assignPositions(n: i32, parent: Indices, size: Indices, lastChild: Indices, moved: Indices): void {
  // Once a node has its position, its size has served; the entry then holds where its next child's run ends.
  const runEnd = size;
  let rootsEnd = n;
  for (let j = n - 1; j >= 0; j--) {
    const above = parent[j];
    if (above == NONE) {
      moved[j] = rootsEnd - 1;
      rootsEnd -= size[j];
    } else if (lastChild[above] == j) moved[j] = moved[above] - 1;
    else {
      moved[j] = runEnd[above] - 1;
      runEnd[above] -= size[j];
    }
    if (lastChild[j] != NONE) runEnd[j] = moved[j] - size[lastChild[j]];
  }
}

function moveEntries(n: i32, moved: Indices, values: Indices, work: Indices): void {
  work.copy(n, values);
  for (let j = 0; j < n; j++) values[moved[j]] = work[j];
}

/** Moves node j to the position moved[j], in the tree, its counts and its numbering. Workspace: work[n]. */
export function renumberTree(tree: EliminationTree, moved: Indices, work: Indices): void {
  const numbering = tree.numbering,
    n = numbering.pattern.cols,
    parent = tree.parent;
  for (let j = 0; j < n; j++) if (parent[j] != NONE) parent[j] = moved[parent[j]];
  moveEntries(n, moved, parent, work);
  moveEntries(n, moved, tree.counts, work);
  moveEntries(n, moved, numbering.permutation, work);
  for (let k = 0; k < n; k++) numbering.position[numbering.permutation[k]] = k;
}

/** Renumbers the tree in a postorder where the child of largest count comes last. Workspace: work[3n]. */
export function postorderTree(tree: EliminationTree, work: Indices): void {
  const n = tree.numbering.pattern.cols,
    size = work,
    lastChild = work.from(n),
    moved = work.from(2 * n);
  measureSubtrees(n, tree, size, lastChild);
  assignPositions(n, tree.parent, size, lastChild, moved);
  renumberTree(tree, moved, work);
}
