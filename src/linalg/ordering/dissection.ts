// Nested dissection: a separator goes after the two sides it keeps apart, so that no fill joins them.
import type { Graph, Numbering, Search } from "../../generated/kernels.js";
import type { Arena } from "../../runtime/arena.js";
import type { Deadline } from "../../runtime/deadline.js";
import { graphOf } from "./graph.js";
import { minimumDegree } from "./minimum-degree.js";
import type { Range } from "./numbering.js";
import { SeparatorFinder } from "./separator.js";

/** Up to this size, minimum degree with the halo comes within about one per cent of dissecting further. */
const LEAF_SIZE = 400;

/** How many times n vertices are halved on the way to a leaf. */
export function dissectionDepth(n: number): number {
  let depth = 0;
  for (let size = n; size > LEAF_SIZE; size /= 2) depth++;
  return depth;
}

/** Makes each component of the graph a range from `first` on. Small ones share a leaf. Returns the sizes. */
function splitComponents(scratch: Arena, numbering: Numbering, first: number, graph: Graph, search: Search): number[] {
  const sizes = scratch.indices(graph.size);
  const count = scratch.kernels.groupComponents(numbering.ref, first, graph.ref, search.ref, LEAF_SIZE, sizes);
  return Array.from(scratch.indexView(sizes, count));
}

/** Rearranges all but the dense rows by nested dissection. */
export function dissect(arena: Arena, numbering: Numbering, deadline: Deadline): void {
  arena.scratch((shared) => {
    const finder = new SeparatorFinder(shared, numbering.firstDense, deadline);
    const haloNode = shared.indices(numbering.pattern.cols);

    /** Puts parts with no edge between them at the start of the range, and returns their sizes, if it finds any. */
    const split = (range: Range): number[] =>
      shared.scratch((scratch) => {
        const graph = graphOf(scratch, numbering, range, deadline);
        const connected = finder.searchFrom(graph, 0);
        if (!connected) return splitComponents(scratch, numbering, range.first, graph, finder.search);
        const separator = finder.find(scratch, graph);
        if (!separator) return [];
        scratch.kernels.arrangeBySide(numbering.ref, range.first, separator.ref, scratch.indices(range.size));
        return [separator.left, separator.right];
      });

    const pending: Range[] = [{ first: 0, size: numbering.firstDense }];
    for (let range; (range = pending.pop());) {
      const sizes = range.size > LEAF_SIZE ? split(range) : [];
      if (sizes.length === 0) minimumDegree(shared, numbering, range, deadline, haloNode);
      let { first } = range;
      for (const size of sizes) {
        pending.push({ first, size });
        first += size;
      }
    }
  });
}
