import { type Numbering, QuotientGraph } from "../../generated/kernels.js";
import type { Arena } from "../../runtime/arena.js";
import type { Deadline } from "../../runtime/deadline.js";
import { ABSENT, type Indices } from "../../runtime/handles.js";
import type { Range } from "./numbering.js";
import { SLICE_ENTRIES } from "./slices.js";

/** The fields of a `Node` in assembly/ordering/quotient.ts. */
const NODE_INTEGERS = 8;
/** Room for lists, over what they need at first. The spare fifth keeps compactions to a few. */
const LIST_ROOM = 1.2;

/**
 * Rearranges a range by approximate minimum degree. Its neighbours at later positions, the halo, count in the degrees.
 * @param haloNode n zeros, left as zeros. Needed unless the range reaches the dense rows.
 */
export function minimumDegree(
  arena: Arena,
  numbering: Numbering,
  { first, size }: Range,
  deadline: Deadline,
  haloNode: Indices = ABSENT,
): void {
  const { kernels } = arena;
  const entries = kernels.countRangeEntries(numbering.ref, first, size);
  const later = numbering.firstDense - first - size;
  const nodes = size + Math.min(later, entries);
  const capacity = Math.ceil(LIST_ROOM * entries) + (later > 0 ? entries : 0) + 2 * nodes;
  arena.scratch((scratch) => {
    const graph = new QuotientGraph(scratch, {
      numbering,
      first,
      size,
      nodes: scratch.indices(NODE_INTEGERS * nodes),
      lists: scratch.indices(capacity),
      capacity,
      vertex: scratch.indices(nodes),
      ring: scratch.indices(nodes),
      absorber: scratch.indices(nodes),
      postponed: scratch.indices(nodes),
      firstOfDegree: scratch.indices(nodes),
      buckets: scratch.indices(2 * nodes),
    });
    kernels.loadQuotientGraph(graph.ref, haloNode);
    do deadline.check();
    while (!kernels.eliminateByDegree(graph.ref, SLICE_ENTRIES));
  });
}
