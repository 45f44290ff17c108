import { Indices } from "../pointer";
import { Numbering } from "./numbering";

/** An undirected graph without loops: a range of a numbering, or a contraction of one. */
@unmanaged
export class Graph {
  readonly size: i32;
  /** The neighbours of v lie from start[v] up to start[v + 1]. */
  readonly start: Indices;
  readonly neighbors: Indices;
  /** How many vertices of the range each vertex stands for. */
  readonly weights: Indices;
  /** The sum of the weights. */
  readonly totalWeight: i32;
  /** How many edges of the range each entry of `neighbors` stands for. Absent where all are 1. */
  readonly edgeWeights: Indices;
}

/**
 * Fills the lists from `from` up to `end` of the graph of the vertices at the positions from `first`. Earlier lists
 * are done.
 */
export function extractGraph(numbering: Numbering, first: i32, graph: Graph, from: i32, end: i32): void {
  const pattern = numbering.pattern,
    position = numbering.position,
    size = graph.size,
    neighbors = graph.neighbors;
  let used = graph.start[from];
  for (let v = from; v < end; v++) {
    const vertex = numbering.permutation[first + v],
      rows = pattern.rowsOf(vertex);
    for (let p = 0, length = pattern.length(vertex); p < length; p++) {
      const u = position[rows[p]] - first;
      if (<u32>u < <u32>size && u != v) neighbors[used++] = u;
    }
    graph.start[v + 1] = used;
    graph.weights[v] = 1;
  }
}
