import { Indices } from "../pointer";
import { Graph } from "./graph";
import { NONE, Numbering } from "./numbering";

/** A breadth-first search. Each array has an entry a vertex. */
@unmanaged
export class Search {
  /** The vertices as they were found. */
  readonly order: Indices;
  /** Each vertex's place in `order`, or NONE. */
  readonly rank: Indices;
  /** For each entry of `order`: the highest rank of the vertex and its neighbours. */
  readonly reach: Indices;
}

/** Appends the component of `root` to the `found` vertices, and returns how many there are then. */
function searchComponent(graph: Graph, search: Search, root: i32, found: i32): i32 {
  const start = graph.start,
    neighbors = graph.neighbors,
    order = search.order,
    rank = search.rank;
  rank[root] = found;
  order[found++] = root;
  for (let k = found - 1; k < found; k++) {
    const v = order[k];
    let reach = k;
    for (let p = start[v], end = start[v + 1]; p < end; p++) {
      const u = neighbors[p];
      let place = rank[u];
      if (place == NONE) {
        place = found++;
        rank[u] = place;
        order[place] = u;
      }
      reach = max(reach, place);
    }
    search.reach[k] = reach;
  }
  return found;
}

/** Searches from `root`, and returns the size of its component. */
export function searchBreadthFirst(graph: Graph, search: Search, root: i32): i32 {
  search.rank.fill(graph.size, NONE);
  return searchComponent(graph, search, root, 0);
}

/**
 * Rearranges the graph's range, which starts at `first`, into groups with no edge between them. A group is one
 * component, or several with at most `limit` vertices in all. Writes their sizes and returns their number.
 */
export function groupComponents(
  numbering: Numbering,
  first: i32,
  graph: Graph,
  search: Search,
  limit: i32,
  sizes: Indices,
): i32 {
  const order = search.order;
  let groups = 0;
  search.rank.fill(graph.size, NONE);
  for (let v = 0, found = 0; v < graph.size; v++) {
    if (search.rank[v] != NONE) continue;
    const size = searchComponent(graph, search, v, found) - found;
    found += size;
    if (groups > 0 && sizes[groups - 1] + size <= limit) sizes[groups - 1] += size;
    else sizes[groups++] = size;
  }
  for (let k = 0; k < graph.size; k++) order[k] = numbering.permutation[first + order[k]];
  for (let k = 0; k < graph.size; k++) numbering.place(order[k], first + k);
  return groups;
}
