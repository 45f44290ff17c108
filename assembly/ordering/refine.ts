// Fiduccia–Mattheyses refinement of a vertex separator. A move takes a vertex from the middle to one side and pulls
// its neighbours on the other side into the middle. All the moves of a pass go the same way, so gains only rise.
import { Indices } from "../pointer";
import { GainQueue } from "./gain-queue";
import { Graph } from "./graph";
import { Separator, separatorCost, Side } from "./separator";

@unmanaged
export class RefinementWorkspace {
  readonly queue: GainQueue;
  /** The vertices moved in this pass. There is room for every vertex. */
  readonly moved: Indices;
}

/** Queues the middle's vertices by their gain: the weight that the middle loses if one moves to the side opposite `from`. */
function queueMembers(graph: Graph, separator: Separator, queue: GainQueue, from: Side): void {
  const neighbors = graph.neighbors,
    weights = graph.weights,
    side = separator.side;
  queue.size = 0;
  for (let k = 0; k < separator.count; k++) {
    const v = separator.members[k];
    let gain = weights[v];
    for (let p = graph.start[v], end = graph.start[v + 1]; p < end; p++) {
      const u = neighbors[p];
      gain -= weights[u] & -i32(side[u] == from);
    }
    queue.push(v, gain);
  }
}

/** Brings v from the side `from` into the middle, where it no longer counts against its neighbours' moves. */
function pull(graph: Graph, separator: Separator, queue: GainQueue, v: i32, from: Side): void {
  const neighbors = graph.neighbors,
    weights = graph.weights,
    side = separator.side,
    weight = weights[v];
  let gain = weight;
  for (let p = graph.start[v], end = graph.start[v + 1]; p < end; p++) {
    const u = neighbors[p];
    if (side[u] == from) gain -= weights[u];
    else if (side[u] == Side.Middle) queue.raise(u, weight);
  }
  side[v] = Side.Middle;
  separator.members[separator.count++] = v;
  queue.push(v, gain);
}

/** Sends all but the first `kept` members back to `from`, and lists only those of the rest still in the middle. */
function settleMembers(separator: Separator, kept: i32, from: Side): void {
  const members = separator.members,
    side = separator.side;
  for (let k = kept; k < separator.count; k++) side[members[k]] = from;
  let count = 0;
  for (let k = 0; k < kept; k++) if (side[members[k]] == Side.Middle) members[count++] = members[k];
  separator.count = count;
}

/**
 * One pass towards the side `to`. It goes on for `patience` moves past the cheapest separator it has seen, then
 * returns to that one. True if it is cheaper than at the start.
 */
export function refineSeparator(
  graph: Graph,
  separator: Separator,
  work: RefinementWorkspace,
  to: Side,
  patience: i32,
): bool {
  const queue = work.queue,
    side = separator.side,
    from = to == Side.Left ? Side.Right : Side.Left;
  let growing = to == Side.Left ? separator.left : separator.right,
    shrinking = to == Side.Left ? separator.right : separator.left,
    moves = 0,
    keptMoves = 0,
    keptMembers = separator.count;
  queueMembers(graph, separator, queue, from);
  while (queue.size > 0 && moves - keptMoves < patience) {
    const v = queue.pop();
    side[v] = to;
    growing += graph.weights[v];
    work.moved[moves++] = v;
    for (let p = graph.start[v], end = graph.start[v + 1]; p < end; p++) {
      const u = graph.neighbors[p];
      if (side[u] != from) continue;
      shrinking -= graph.weights[u];
      pull(graph, separator, queue, u, from);
    }
    const middle = graph.totalWeight - growing - shrinking,
      cost = separatorCost(growing, shrinking, middle);
    if (cost >= separator.cost) continue;
    separator.cost = cost;
    separator.left = to == Side.Left ? growing : shrinking;
    separator.right = to == Side.Left ? shrinking : growing;
    separator.middle = middle;
    keptMoves = moves;
    keptMembers = separator.count;
  }
  for (let k = keptMoves; k < moves; k++) side[work.moved[k]] = Side.Middle;
  settleMembers(separator, keptMembers, from);
  return keptMoves > 0;
}
