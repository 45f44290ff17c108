// Separators from a breadth-first search. Cut its order anywhere: the later vertices are the right side, and the
// earlier ones with a neighbour among them are the middle. The level sets are among these cuts.
import { Indices } from "../pointer";
import { Graph } from "./graph";
import { Search } from "./search";
import { Separator, separatorCost, Side } from "./separator";

/** Sets the weights of the cheapest cut, and returns the last rank before it. */
function cheapestCut(graph: Graph, search: Search, separator: Separator, leaving: Indices): i32 {
  const size = graph.size,
    total = graph.totalWeight,
    weights = graph.weights,
    order = search.order,
    reach = search.reach;
  let left = 0,
    right = total,
    cut = 0,
    least = Infinity;
  leaving.fill(size, 0);
  for (let k = 0; k < size; k++) {
    // Looking a weight up misses the cache, and only a contraction needs it.
    const weight = total == size ? 1 : weights[order[k]];
    // A vertex leaves the middle for the left once the cut has passed its last neighbour.
    leaving[reach[k]] += weight;
    left += leaving[k];
    right -= weight;
    const middle = total - left - right;
    if (middle >= least) continue;
    const cost = inline.always(separatorCost(left, right, middle));
    if (cost >= least) continue;
    least = cost;
    cut = k;
    separator.left = left;
    separator.right = right;
    separator.middle = middle;
  }
  separator.cost = least;
  return cut;
}

/** Sets the separator to the cheapest cut of a search that found every vertex. */
export function cutSearch(graph: Graph, search: Search, separator: Separator): void {
  // The list of members is written last, so until then its room serves as workspace.
  const cut = cheapestCut(graph, search, separator, separator.members),
    side = separator.side,
    rank = search.rank,
    reach = search.reach;
  let count = 0;
  for (let v = 0, size = graph.size; v < size; v++) side[v] = select(Side.Left, Side.Right, rank[v] <= cut);
  for (let k = 0; k <= cut; k++) {
    if (reach[k] <= cut) continue;
    const v = search.order[k];
    side[v] = Side.Middle;
    separator.members[count++] = v;
  }
  separator.count = count;
}
