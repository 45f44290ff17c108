import { Indices } from "../pointer";
import { Graph } from "./graph";
import { Numbering } from "./numbering";

/** Where a separator puts a vertex. No edge joins Left to Right. */
export const enum Side {
  Left,
  Right,
  Middle,
}

/** Up to this share of the two sides may lie in one, which keeps the depth of the dissection logarithmic. */
const MAX_SHARE: f64 = 0.85;
/** A separator counts as larger by this times the squared imbalance, which runs from 0 to 1. At most 1. */
const IMBALANCE_COST: f64 = 1.0;

@unmanaged
export class Separator {
  /** The side of each vertex. */
  readonly side: Indices;
  /** The first `count` entries are the vertices in the middle. There is room for every vertex. */
  readonly members: Indices;
  count: i32;
  /** The weight of each side. */
  left: i32;
  right: i32;
  middle: i32;
  /** Lower is better. From twice the graph's weight up, the sides are too unequal to use. */
  cost: f64;
}

/** Symmetric in `left` and `right`. Beyond MAX_SHARE it still falls towards balance, so refinement can get there. */
export function separatorCost(left: i32, right: i32, middle: i32): f64 {
  const sides = <f64>(left + right);
  const imbalance = sides > 0 ? abs(<f64>(left - right)) / sides : 1.0;
  if (imbalance > 2 * MAX_SHARE - 1) return (sides + middle) * (2 + imbalance);
  return middle * (1 + IMBALANCE_COST * imbalance * imbalance);
}

function copyWeights(source: Separator, target: Separator): void {
  target.left = source.left;
  target.right = source.right;
  target.middle = source.middle;
  target.cost = source.cost;
}

export function copySeparator(graph: Graph, source: Separator, target: Separator): void {
  target.side.copy(graph.size, source.side);
  target.members.copy(source.count, source.members);
  target.count = source.count;
  copyWeights(source, target);
}

/** Gives each vertex v of the graph the side that image[v] has in the graph's contraction. */
export function projectSeparator(graph: Graph, image: Indices, coarse: Separator, fine: Separator): void {
  const coarseSide = coarse.side,
    fineSide = fine.side;
  let count = 0;
  for (let v = 0, size = graph.size; v < size; v++) {
    const side = coarseSide[image[v]];
    fineSide[v] = side;
    if (side == Side.Middle) fine.members[count++] = v;
  }
  fine.count = count;
  copyWeights(coarse, fine);
}

/**
 * Rearranges the separator's range, which starts at `first`, into left, right and middle. Each keeps its order, and
 * so whatever locality the pattern has.
 * Workspace: work[size of the range].
 */
export function arrangeBySide(numbering: Numbering, first: i32, separator: Separator, work: Indices): void {
  const size = separator.left + separator.right + separator.middle;
  let left = first,
    right = left + separator.left,
    middle = right + separator.right;
  work.copy(size, numbering.permutation.from(first));
  for (let v = 0; v < size; v++) {
    const side = separator.side[v];
    numbering.place(work[v], side == Side.Left ? left++ : side == Side.Right ? right++ : middle++);
  }
}
