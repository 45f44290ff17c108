// Coarsening by heavy-edge matching: Karypis and Kumar, SIAM J. Sci. Comput. 20 (1998).
import { Indices } from "../pointer";
import { hash } from "../random";
import { Graph } from "./graph";
import { NONE } from "./numbering";

/** Pairs of vertices to contract. Each array has an entry a vertex. */
@unmanaged
export class Matching {
  /** The vertex's partner, or itself. */
  readonly mate: Indices;
  /** The coarse vertex that it becomes. They are numbered in the order of their first vertices. */
  readonly image: Indices;
}

/** If more than this share of the vertices find no free neighbour, the graph has hubs and would hardly shrink. */
const LONELY_SHARE: f64 = 0.25;
const HASH_TO_FRACTION: f64 = 1.0 / 4294967296.0;

/** Of the free neighbours that weigh at most `room`, the one along the heaviest edge, or NONE. A hash breaks ties. */
function heaviestFreeNeighbor(graph: Graph, mate: Indices, v: i32, room: i32, stream: u32): i32 {
  const neighbors = graph.neighbors,
    edgeWeights = graph.edgeWeights,
    weights = graph.weights;
  let best = NONE,
    bestScore: f64 = 0;
  for (let p = graph.start[v], end = graph.start[v + 1]; p < end; p++) {
    const u = neighbors[p];
    if (mate[u] != NONE || weights[u] > room) continue;
    const score = <f64>(edgeWeights.present ? edgeWeights[p] : 1) + HASH_TO_FRACTION * <f64>hash(stream + p);
    if (score <= bestScore) continue;
    best = u;
    bestScore = score;
  }
  return best;
}

function pair(mate: Indices, u: i32, v: i32): void {
  mate[u] = v;
  mate[v] = u;
}

/** Pairs free vertices that share a neighbour. */
function matchThroughNeighbors(graph: Graph, mate: Indices, maxWeight: i32): void {
  for (let hub = 0; hub < graph.size; hub++) {
    let waiting = NONE;
    for (let p = graph.start[hub], end = graph.start[hub + 1]; p < end; p++) {
      const u = graph.neighbors[p];
      if (mate[u] != NONE || 2 * graph.weights[u] > maxWeight) continue;
      if (waiting == NONE) waiting = u;
      else {
        pair(mate, u, waiting);
        waiting = NONE;
      }
    }
  }
}

/** Finds pairs that weigh at most `maxWeight`, and returns the size of the contracted graph. */
export function matchVertices(graph: Graph, matching: Matching, maxWeight: i32, seed: i32): i32 {
  const size = graph.size,
    mate = matching.mate,
    image = matching.image,
    stream = hash(seed);
  let lonely = size;
  mate.fill(size, NONE);
  for (let v = 0; v < size; v++) {
    if (mate[v] != NONE) continue;
    const u = heaviestFreeNeighbor(graph, mate, v, maxWeight - graph.weights[v], stream);
    if (u == NONE) continue;
    pair(mate, u, v);
    lonely -= 2;
  }
  if (lonely > LONELY_SHARE * size) matchThroughNeighbors(graph, mate, maxWeight);
  let coarseSize = 0;
  for (let v = 0; v < size; v++) {
    if (mate[v] == NONE) mate[v] = v;
    image[v] = mate[v] < v ? image[mate[v]] : coarseSize++;
  }
  return coarseSize;
}

/** Adds the edges of v to those of its image, which end at `used`, and returns where they end then. */
function addEdges(graph: Graph, image: Indices, v: i32, coarse: Graph, slot: Indices, used: i32): i32 {
  const neighbors = graph.neighbors,
    edgeWeights = graph.edgeWeights,
    coarseNeighbors = coarse.neighbors,
    coarseWeights = coarse.edgeWeights,
    own = image[v],
    first = coarse.start[own];
  for (let p = graph.start[v], end = graph.start[v + 1]; p < end; p++) {
    const u = image[neighbors[p]];
    if (u == own) continue;
    const weight = edgeWeights.present ? edgeWeights[p] : 1,
      after = slot[u];
    if (after > first) coarseWeights[after - 1] += weight;
    else {
      coarseNeighbors[used] = u;
      coarseWeights[used++] = weight;
      slot[u] = used;
    }
  }
  return used;
}

/**
 * Fills the coarse graph's lists for the pairs whose first vertex lies from `first` up to `end`. Earlier ones are done.
 * Workspace: slot[coarse size], zeros before the first call: one past the latest edge to each coarse vertex.
 */
export function contractGraph(
  graph: Graph,
  matching: Matching,
  coarse: Graph,
  slot: Indices,
  first: i32,
  end: i32,
): void {
  const image = matching.image;
  for (let v = first; v < end; v++) {
    const u = matching.mate[v];
    if (u < v) continue;
    let used = addEdges(graph, image, v, coarse, slot, coarse.start[image[v]]);
    if (u != v) used = addEdges(graph, image, u, coarse, slot, used);
    coarse.start[image[v] + 1] = used;
    coarse.weights[image[v]] = graph.weights[v] + (u != v ? graph.weights[u] : 0);
  }
}
