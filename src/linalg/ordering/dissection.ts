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

interface Part extends Range {
  /** As in `SeparatorFinder.find`. */
  trust: number;
}

/** Consecutive parts of the given sizes. */
function partsOf(first: number, sizes: number[], trust: number): Part[] {
  return sizes.map((size) => {
    first += size;
    return { first: first - size, size, trust };
  });
}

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

    /** Puts parts with no edge between them at the start of the range and returns them, if it finds any. */
    const split = (part: Part): Part[] =>
      shared.scratch((scratch) => {
        const { first, size, trust } = part;
        const graph = graphOf(scratch, numbering, part, deadline);
        const connected = finder.searchFrom(graph, 0);
        if (!connected) return partsOf(first, splitComponents(scratch, numbering, first, graph, finder.search), trust);
        const found = finder.find(scratch, graph, trust);
        if (!found) return [];
        const { separator } = found;
        scratch.kernels.arrangeBySide(numbering.ref, first, separator.ref, scratch.indices(size));
        return partsOf(first, [separator.left, separator.right], found.trust);
      });

    const pending = partsOf(0, [numbering.firstDense], 0);
    for (let part; (part = pending.pop());) {
      const pieces = part.size > LEAF_SIZE ? split(part) : [];
      if (pieces.length === 0) minimumDegree(shared, numbering, part, deadline, haloNode);
      for (const piece of pieces) pending.push(piece);
    }
  });
}
