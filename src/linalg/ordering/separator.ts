import { GainQueue, type Graph, RefinementWorkspace, Search, Separator, Side } from "../../generated/kernels.js";
import type { Arena } from "../../runtime/arena.js";
import type { Deadline } from "../../runtime/deadline.js";
import type { Indices } from "../../runtime/handles.js";
import { coarsen, graphEntries } from "./graph.js";

// The values were measured on 2-D and 3-D meshes, geometric and random graphs, and KKT matrices.

/**
 * The flops at stake in a separator go as the cube of its size, and the cost of a multilevel attempt as the graph's
 * entries. Each attempt is made only if their ratio is above its threshold.
 */
const ATTEMPT_THRESHOLDS = [20, 2000];
/** Where the first attempt costs this many times what level sets do, the next few depths make none. */
const CLEAR_LOSS = 1.05;
const TRUSTED_DEPTHS = 2;
/** Searches that start a separator of the coarsest graph. A fourth does not lower the fill. */
const COARSE_ROOTS = 3;
/** Later passes of refinement gain under one per cent of the flops. */
const MAX_PASSES = 6;
/** Moves without gain before a pass gives up: enough to shift a small separator by a few layers. */
const PATIENCE_PER_MEMBER = 3;
const MAX_PATIENCE = 400;

function newSeparator(arena: Arena, size: number): Separator {
  const separator = new Separator(arena, { side: arena.indices(size), members: arena.indices(size) });
  separator.cost = Infinity;
  return separator;
}

/** Finds vertex separators of graphs with up to `capacity` vertices. */
export class SeparatorFinder {
  readonly search: Search;
  private readonly refinement: RefinementWorkspace;
  private readonly trial: Separator;

  constructor(
    private readonly arena: Arena,
    capacity: number,
    private readonly deadline: Deadline,
  ) {
    const array = (): Indices => arena.indices(capacity);
    this.search = new Search(arena, { order: array(), rank: array(), reach: array() });
    const queue = new GainQueue(arena, { vertices: array(), gains: array(), slot: array() });
    this.refinement = new RefinementWorkspace(arena, { queue, moved: array() });
    this.trial = newSeparator(arena, capacity);
  }

  /** Searches from `root`. True if that finds every vertex. */
  searchFrom(graph: Graph, root: number): boolean {
    this.deadline.check();
    return this.arena.kernels.searchBreadthFirst(graph.ref, this.search.ref, root) === graph.size;
  }

  /**
   * A separator, in `arena`, of the connected graph that was searched last. Nothing if none found is balanced.
   * @param trust For how many depths, this one included, level sets are taken without a multilevel attempt.
   */
  find(arena: Arena, graph: Graph, trust: number): { separator: Separator; trust: number } | undefined {
    const best = newSeparator(arena, graph.size);
    const balanced = (): boolean => best.cost < 2 * graph.size;
    // Level sets are cheap, and on meshes often better than what coarsening finds.
    this.tryCut(graph, best);
    this.searchFrom(graph, arena.getIndex(this.search.order, graph.size - 1));
    this.tryCut(graph, best);
    const levelCost = best.cost;
    for (const [seed, threshold] of ATTEMPT_THRESHOLDS.entries()) {
      const stake = (best.middle * best.middle * best.middle) / graphEntries(arena, graph);
      if (balanced() && (trust > 0 || stake <= threshold)) break;
      arena.scratch((scratch) => {
        const candidate = this.multilevel(scratch, graph, seed);
        if (seed === 0 && candidate.cost > CLEAR_LOSS * levelCost) trust = 1 + TRUSTED_DEPTHS;
        this.keepBetter(graph, candidate, best);
      });
    }
    return balanced() ? { separator: best, trust: trust - 1 } : undefined;
  }

  /** Separates a contraction of the graph, and refines the result on the graph itself. */
  private multilevel(scratch: Arena, graph: Graph, seed: number): Separator {
    const separator = newSeparator(scratch, graph.size);
    const level = coarsen(scratch, graph, seed, this.deadline);
    if (level) {
      const coarse = this.multilevel(scratch, level.coarse, seed);
      scratch.kernels.projectSeparator(graph.ref, level.image, coarse.ref, separator.ref);
      this.refine(graph, separator);
    } else {
      for (let k = 0; k < COARSE_ROOTS; k++) {
        this.searchFrom(graph, Math.floor((k * graph.size) / COARSE_ROOTS));
        this.tryCut(graph, separator);
      }
    }
    return separator;
  }

  /** Offers the cheapest cut of the last search, refined. */
  private tryCut(graph: Graph, best: Separator): void {
    this.arena.kernels.cutSearch(graph.ref, this.search.ref, this.trial.ref);
    this.refine(graph, this.trial);
    this.keepBetter(graph, this.trial, best);
  }

  private keepBetter(graph: Graph, candidate: Separator, best: Separator): void {
    if (candidate.cost < best.cost) this.arena.kernels.copySeparator(graph.ref, candidate.ref, best.ref);
  }

  /** Passes towards each side in turn, the lighter first, until neither helps. */
  private refine(graph: Graph, separator: Separator): void {
    let to = separator.left < separator.right ? Side.Left : Side.Right;
    for (let pass = 0, failures = 0; pass < MAX_PASSES && failures < 2; pass++) {
      this.deadline.check();
      const patience = Math.min(PATIENCE_PER_MEMBER * separator.count, MAX_PATIENCE);
      const improved = this.arena.kernels.refineSeparator(graph.ref, separator.ref, this.refinement.ref, to, patience);
      failures = improved ? 0 : failures + 1;
      to = to === Side.Left ? Side.Right : Side.Left;
    }
  }
}
