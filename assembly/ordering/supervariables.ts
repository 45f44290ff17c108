// Variables with equal lists stay alike until they are eliminated, so one can stand for all of them.
import { Indices } from "../pointer";
import { NONE } from "./numbering";
import { Node, QuotientGraph } from "./quotient";

/** 2³² over the golden ratio: the product's high bits depend on every bit of a hash. */
const SPREAD: u32 = 0x9e3779b9;

function markList(graph: QuotientGraph, node: Node, stamp: i32): void {
  const list = graph.listOf(node);
  for (let p = 1; p < node.length; p++) graph.node(list[p]).mark = stamp;
}

function listIsMarked(graph: QuotientGraph, node: Node, stamp: i32): bool {
  const list = graph.listOf(node);
  for (let p = 1; p < node.length; p++) if (graph.node(list[p]).mark != stamp) return false;
  return true;
}

/** Merges variable i into an equal one in the chain from `head`, if there is one. */
function mergeIntoChain(graph: QuotientGraph, i: i32, head: i32): bool {
  const node = graph.node(i);
  let stamp = 0;
  for (let j = head; j != NONE; j = graph.node(j).next) {
    const other = graph.node(j);
    if (other.hash != node.hash || other.length != node.length || other.elements != node.elements) continue;
    if (i < graph.size != j < graph.size) continue; // The halo is not to be eliminated.
    if (stamp == 0) markList(graph, node, (stamp = graph.stamp++));
    if (!listIsMarked(graph, other, stamp)) continue;
    other.weight += node.weight;
    other.degree = min(other.degree, node.degree);
    graph.merge(i, j);
    return true;
  }
  return false;
}

/** Merges the equal ones among `count` variables, which have hashes and whose lists all start with the pivot. */
export function mergeIndistinguishable(graph: QuotientGraph, count: i32, variables: Indices): void {
  if (count < 2) return;
  // A table of the element's size, not the graph's, stays in the cache.
  const buckets = graph.buckets,
    shift = clz(count);
  for (let k = count - 1; k >= 0; k--) {
    const i = variables[k],
      node = graph.node(i);
    if (node.weight == 0) continue;
    const bucket = <i32>((<u32>node.hash * SPREAD) >> shift),
      head = buckets[bucket] - 1;
    if (head != NONE && mergeIntoChain(graph, i, head)) continue;
    node.next = head;
    buckets[bucket] = i + 1;
  }
  buckets.fill(1 << (32 - shift), 0);
}
