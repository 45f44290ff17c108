import { CountWorkspace, EliminationTree, type Numbering } from "../../generated/kernels.js";
import type { Arena } from "../../runtime/arena.js";
import type { Deadline } from "../../runtime/deadline.js";
import { type Indices, indicesFrom } from "../../runtime/handles.js";
import { storedEntries } from "../matrix.js";
import { inSlices } from "./slices.js";

/** An order of the pivots, and the shape of the factor L under it. */
export interface Ordering {
  /** The original index of each pivot. It is a postorder of the tree, with each node's child of largest count last. */
  permutation: Indices;
  /** The inverse of `permutation`. */
  position: Indices;
  /** The elimination tree in the new numbering, −1 at roots. */
  parent: Indices;
  /** The entries of each column of L in the new numbering, the diagonal included. */
  counts: Indices;
  /** The sum of the counts. */
  nonzeros: number;
  /** The sum of their squares. */
  flops: number;
}

/** Finds the tree and the counts of a numbering, and rearranges it into their postorder, which has the same fill. */
export function analyze(arena: Arena, numbering: Numbering, deadline: Deadline): Ordering {
  const { kernels } = arena;
  const { pattern, permutation, position } = numbering;
  const n = pattern.cols;
  const parent = arena.indices(n);
  const counts = arena.indices(n);
  const entries = storedEntries(arena, pattern);
  return arena.scratch((scratch) => {
    const tree = new EliminationTree(scratch, { numbering, parent, counts });
    const work = scratch.indices(3 * n);
    inSlices(n, entries, deadline, (first, end) => kernels.growEliminationTree(tree.ref, first, end, work));
    // Counting needs a postorder, and the final postorder needs the counts.
    kernels.postorderTree(tree.ref, work);
    const counting = new CountWorkspace(scratch, {
      firstDescendant: work,
      lastLeaf: indicesFrom(work, n),
      ancestor: indicesFrom(work, 2 * n),
    });
    kernels.startColumnCounts(tree.ref, counting.ref);
    inSlices(n, entries, deadline, (first, end) => kernels.countLeaves(tree.ref, counting.ref, first, end));
    kernels.sumColumnCounts(tree.ref);
    kernels.postorderTree(tree.ref, work);
    return { permutation, position, parent, counts, nonzeros: tree.nonzeros, flops: tree.flops };
  });
}
