import { Graph, Matching, type Numbering } from "../../generated/kernels.js";
import type { Arena } from "../../runtime/arena.js";
import type { Deadline } from "../../runtime/deadline.js";
import { ABSENT, type Indices } from "../../runtime/handles.js";
import type { Range } from "./numbering.js";
import { inSlices } from "./slices.js";

/** Coarsening stops at this many vertices. Fill hardly changes between 40 and 100. */
const COARSEST_SIZE = 60;
/** No coarse vertex outweighs twice the mean of the coarsest graph, so that the sides can still be balanced. */
const MAX_VERTEX_SHARE = 2 / COARSEST_SIZE;
/** A contraction that keeps more than this share of the vertices is not worth a level. */
const MAX_KEPT_SHARE = 0.9;

/** The length of all the lists of neighbours: twice the edges. */
export function graphEntries(arena: Arena, graph: Graph): number {
  return arena.getIndex(graph.start, graph.size);
}

/** The graph of the vertices in a range. */
export function graphOf(arena: Arena, numbering: Numbering, { first, size }: Range, deadline: Deadline): Graph {
  const { kernels } = arena;
  const entries = kernels.countRangeEntries(numbering.ref, first, size);
  const graph = new Graph(arena, {
    size,
    start: arena.indices(size + 1),
    neighbors: arena.indices(entries),
    weights: arena.indices(size),
    totalWeight: size,
    edgeWeights: ABSENT,
  });
  inSlices(size, entries, deadline, (from, end) => kernels.extractGraph(numbering.ref, first, graph.ref, from, end));
  return graph;
}

/** A graph of about half the size, and the image in it of each vertex. Nothing if the graph is coarse enough. */
export function coarsen(
  arena: Arena,
  graph: Graph,
  seed: number,
  deadline: Deadline,
): { coarse: Graph; image: Indices } | undefined {
  if (graph.size <= COARSEST_SIZE) return undefined;
  const { kernels } = arena;
  const { totalWeight } = graph;
  const matching = new Matching(arena, { mate: arena.indices(graph.size), image: arena.indices(graph.size) });
  const size = kernels.matchVertices(graph.ref, matching.ref, Math.ceil(MAX_VERTEX_SHARE * totalWeight), seed);
  if (size > MAX_KEPT_SHARE * graph.size) return undefined;
  const entries = graphEntries(arena, graph);
  const room = Math.min(entries, size * size);
  const coarse = new Graph(arena, {
    size,
    start: arena.indices(size + 1),
    neighbors: arena.indices(room),
    weights: arena.indices(size),
    totalWeight,
    edgeWeights: arena.indices(room),
  });
  const slot = arena.indices(size);
  inSlices(graph.size, entries, deadline, (first, end) =>
    kernels.contractGraph(graph.ref, matching.ref, coarse.ref, slot, first, end),
  );
  return { coarse, image: matching.image };
}
