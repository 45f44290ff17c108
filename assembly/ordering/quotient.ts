// The quotient graph of a partly eliminated matrix. A node is a variable (not yet eliminated), an element (the clique
// that a pivot left behind), or has been absorbed by another node.
import { Indices } from "../pointer";
import { NONE, Numbering } from "./numbering";

/** A node's fields lie together because elimination visits nodes in no order: each visit costs one cache line. */
@unmanaged
class Node {
  /** The node's list. An element lists its variables; a variable lists its elements, then its adjacent variables. */
  start: i32;
  length: i32;
  /** How many entries of a variable's list are elements. */
  elements: i32;
  /** The vertices that a variable stands for, negated while it is in the pivot's element. 0 for any other node. */
  weight: i32;
  /** A bound on a variable's external degree; the total weight of an element's variables. */
  degree: i32;
  /** Compared with the graph's `stamp`. 0 for an absorbed element. */
  mark: i32;
  /** Links among the variables of one degree. */
  next: i32;
  previous: i32;

  /** A variable in the pivot's element is in no degree list, so its links are free to hold a hash chain. */
  @inline get hash(): i32 {
    return this.previous;
  }
  @inline set hash(value: i32) {
    this.previous = value;
  }
}
export { Node };

export const LIVE_MARK: i32 = 1;

@unmanaged
export class QuotientGraph {
  readonly numbering: Numbering;
  /** Nodes 0 to size − 1 are the vertices at the positions from `first`. Later nodes are the halo: never pivots. */
  readonly first: i32;
  readonly size: i32;
  /** Eight integers a node. */
  readonly nodes: Indices;
  /** Every node's list: `capacity` entries, of which those from `used` up are free. */
  readonly lists: Indices;
  readonly capacity: i32;
  /** For each node, its vertex of the pattern. */
  readonly vertex: Indices;
  /** For each node, the next in the circle of those that one variable stands for. */
  readonly ring: Indices;
  /** For each node, the node that absorbed it, or NONE. */
  readonly absorber: Indices;
  /** For each node, how many updates of its list have been put off. Zeros at first. */
  readonly postponed: Indices;
  /** For each degree below the number of nodes, the first variable of that degree. */
  readonly firstOfDegree: Indices;
  /** Hash chains, as node + 1: two entries a node, zeros between pivots. */
  readonly buckets: Indices;
  nodeCount: i32;
  used: i32;
  /** How many vertices have their final position. */
  eliminated: i32;
  /** No variable has a lower degree. */
  lowestDegree: i32;
  /** Above every mark, between the steps of a pivot. */
  stamp: i32;

  @inline node(i: i32): Node {
    return nodeAt(this.nodes, i);
  }
  @inline listOf(node: Node): Indices {
    return this.lists.from(node.start);
  }

  @inline enlist(i: i32, node: Node): void {
    const degree = node.degree,
      next = this.firstOfDegree[degree];
    node.next = next;
    node.previous = NONE;
    if (next != NONE) this.node(next).previous = i;
    this.firstOfDegree[degree] = i;
    this.lowestDegree = min(this.lowestDegree, degree);
  }

  @inline delist(node: Node): void {
    const next = node.next,
      previous = node.previous;
    if (next != NONE) this.node(next).previous = previous;
    if (previous != NONE) this.node(previous).next = next;
    else this.firstOfDegree[node.degree] = next;
  }

  @inline absorb(i: i32, by: i32): void {
    const node = this.node(i);
    node.weight = 0;
    node.length = 0;
    node.mark = 0;
    this.absorber[i] = by;
  }

  /** Variable i joins the vertices that `by` stands for. */
  @inline merge(i: i32, by: i32): void {
    const ring = this.ring,
      after = ring[by];
    ring[by] = ring[i];
    ring[i] = after;
    this.absorb(i, by);
  }
}

export function nodeAt(nodes: Indices, i: i32): Node {
  return changetype<Node>(changetype<usize>(nodes) + <usize>i * offsetof<Node>());
}

/** Closes the gaps between lists. Together they never hold more than they did at first. */
export function compactLists(graph: QuotientGraph): void {
  const lists = graph.lists;
  // A list's first entry gives way to its owner's complement, the only negative kind of entry, and waits in `start`.
  for (let i = 0; i < graph.nodeCount; i++) {
    const node = graph.node(i),
      start = node.start;
    if (node.length == 0) continue;
    node.start = lists[start];
    lists[start] = ~i;
  }
  let used = 0;
  for (let p = 0, end = graph.used; p < end; p++) {
    if (lists[p] >= 0) continue;
    const node = graph.node(~lists[p]);
    lists[p] = node.start;
    node.start = used;
    lists.from(used).copy(node.length, lists.from(p));
    used += node.length;
    p += node.length - 1;
  }
  graph.used = used;
}

export function resetMarks(graph: QuotientGraph): void {
  for (let i = 0; i < graph.nodeCount; i++) {
    const node = graph.node(i);
    if (node.mark != 0) node.mark = LIVE_MARK;
  }
  graph.stamp = LIVE_MARK + 1;
}

/** The live node that has taken the place of node i. Halves the path to it. */
function survivor(absorber: Indices, i: i32): i32 {
  while (absorber[i] != NONE) {
    const above = absorber[absorber[i]];
    if (above != NONE) absorber[i] = above;
    i = absorber[i];
  }
  return i;
}

/**
 * Brings up to date the list of a variable whose updates were put off. Nothing is lost meanwhile: a variable enters
 * an element only through an entry of its list, and that entry is then the element or is absorbed by it.
 */
export function catchUp(graph: QuotientGraph, i: i32): void {
  const variable = graph.node(i),
    list = graph.listOf(variable),
    seen = graph.stamp++;
  let length = 0,
    elements = 0;
  variable.mark = seen;
  for (let p = 0; p < variable.length; p++) {
    const j = survivor(graph.absorber, list[p]),
      node = graph.node(j);
    if (node.mark == seen) continue;
    node.mark = seen;
    list[length] = j;
    if (node.weight == 0) {
      list[length] = list[elements];
      list[elements++] = j;
    }
    length++;
  }
  variable.length = length;
  variable.elements = elements;
  graph.postponed[i] = 0;
}
