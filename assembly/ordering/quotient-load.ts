import { Indices } from "../pointer";
import { NONE } from "./numbering";
import { LIVE_MARK, Node, QuotientGraph } from "./quotient";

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

/** Up to this degree a node may be eliminated at once; up to the second, even if a neighbour has the same. */
const SHORT_LIST: i32 = 8;
const TIED_LIST: i32 = 3;

/** Whether no neighbour is an element or has a lower degree, so that minimum degree would take this node before them. */
function goesFirst(graph: QuotientGraph, node: Node): bool {
  const list = graph.listOf(node),
    length = node.length,
    least = length + <i32>(length > TIED_LIST);
  if (length > SHORT_LIST) return false;
  for (let p = 0; p < length; p++) {
    const other = graph.node(list[p]);
    if (other.weight == 0 || other.length < least) return false;
  }
  return true;
}

/** Puts the elements of variable i first in its list, and sets its exact degree. Workspace: seen, where it leaves i + 1. */
function meetElements(graph: QuotientGraph, i: i32, seen: Indices): void {
  const node = graph.node(i),
    list = graph.listOf(node);
  let elements = 0,
    degree = 0;
  seen[i] = i + 1;
  for (let p = 0, length = node.length; p < length; p++) {
    const j = list[p],
      other = graph.node(j);
    if (other.weight != 0) {
      degree += <i32>(seen[j] != i + 1);
      seen[j] = i + 1;
      continue;
    }
    list[p] = list[elements];
    list[elements++] = j;
    for (let q = 0, members = graph.listOf(other), count = other.length; q < count; q++) {
      degree += <i32>(seen[members[q]] != i + 1);
      seen[members[q]] = i + 1;
    }
  }
  node.elements = elements;
  node.degree = degree;
}

/**
 * Most variables of a KKT matrix go first, and one at a time each would rewrite the long lists of its rows. So they go
 * together, if they are a quarter of the nodes. On a mesh they are only its edge, and would spoil the order of the rest.
 */
function eliminateFirst(graph: QuotientGraph): void {
  const size = graph.size;
  let count = 0;
  for (let i = 0; i < size; i++) {
    if (!goesFirst(graph, graph.node(i))) continue;
    graph.node(i).weight = 0;
    count++;
  }
  for (let i = 0; i < size; i++) {
    if (4 * count < size) graph.node(i).weight = 1;
    else if (graph.node(i).weight != 0) meetElements(graph, i, graph.buckets);
    else graph.numbering.place(graph.vertex[i], graph.first + graph.eliminated++);
  }
  graph.buckets.fill(size, 0);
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
  }
  if (graph.nodeCount == graph.size) eliminateFirst(graph);
  for (let i = 0; i < graph.size; i++) if (graph.node(i).weight != 0) graph.enlist(i, graph.node(i));
}
