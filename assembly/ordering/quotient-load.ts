import { Indices } from "../pointer";
import { NONE } from "./numbering";
import { LIVE_MARK, QuotientGraph } from "./quotient";

/** Lists the neighbours of the range's vertices. Those beyond the range become halo nodes, with only a length. */
function listRange(graph: QuotientGraph, haloNode: Indices): void {
  const numbering = graph.numbering,
    pattern = numbering.pattern,
    position = numbering.position,
    lists = graph.lists,
    first = graph.first,
    size = graph.size,
    sparse = numbering.firstDense - first;
  let used = 0,
    nodeCount = size;
  for (let i = 0; i < size; i++) {
    const vertex = numbering.permutation[first + i],
      rows = pattern.rowsOf(vertex),
      start = used;
    for (let p = 0, length = pattern.length(vertex); p < length; p++) {
      const neighbor = rows[p];
      let j = position[neighbor] - first;
      if (j == i || j >= sparse) continue;
      if (j >= size) {
        if (haloNode[neighbor] == 0) {
          graph.vertex[nodeCount] = neighbor;
          haloNode[neighbor] = nodeCount++;
        }
        j = haloNode[neighbor];
        graph.node(j).length++;
      }
      lists[used++] = j;
    }
    graph.vertex[i] = vertex;
    graph.node(i).start = start;
    graph.node(i).length = used - start;
  }
  graph.used = used;
  graph.nodeCount = nodeCount;
}

/** Gives each halo node its neighbours within the range. */
function listHalo(graph: QuotientGraph, haloNode: Indices): void {
  const size = graph.size;
  for (let j = size; j < graph.nodeCount; j++) {
    const halo = graph.node(j);
    halo.start = graph.used;
    graph.used += halo.length;
    halo.length = 0;
    haloNode[graph.vertex[j]] = 0;
  }
  for (let i = 0; i < size; i++) {
    const node = graph.node(i),
      list = graph.listOf(node);
    for (let p = 0; p < node.length; p++) {
      if (list[p] < size) continue;
      const halo = graph.node(list[p]);
      graph.listOf(halo)[halo.length++] = i;
    }
  }
}

/**
 * Fills a new graph from its range of the numbering, which has no neighbour at an earlier position.
 * Workspace: haloNode[n], zeros before and after; unused if the range has no halo.
 */
export function loadQuotientGraph(graph: QuotientGraph, haloNode: Indices): void {
  listRange(graph, haloNode);
  if (graph.nodeCount > graph.size) listHalo(graph, haloNode);
  graph.firstOfDegree.fill(graph.nodeCount, NONE);
  graph.stamp = LIVE_MARK + 1;
  for (let i = 0; i < graph.nodeCount; i++) {
    const node = graph.node(i);
    node.weight = 1;
    node.degree = node.length;
    node.mark = LIVE_MARK;
    graph.ring[i] = i;
    graph.absorber[i] = NONE;
    if (i < graph.size) graph.enlist(i, node);
  }
}
