// Memory and symbolic analysis for the two parts of L: its short columns, and its panels.
import {
  Assembly,
  Columns,
  EliminationTree,
  type Matrix,
  Numbering,
  Panels,
  PanelWork,
  Split,
  Supernodal,
  Supernodes,
  type System,
  Waiting,
} from "../generated/kernels.js";
import type { Arena } from "../runtime/arena.js";
import { storedEntries } from "./matrix.js";
import type { Ordering } from "./ordering/index.js";

/** One operand of an update, this many rows square, stays in the second-level cache. */
const PANEL_WIDTH = 128;
/** The kernels read a whole 4 × 4 block even where the last panel has fewer columns. */
const BLOCK = 16;
/** Up to this many updates, a supernode is quicker column by column. Measured on grids and on KKT matrices. */
const SHORT_UPDATES = 300;
/** Their addresses may take this many integers for each nonzero of L, and a million besides. */
const ADDRESSES_A_NONZERO = 6;
const SPARE_ADDRESSES = 1e6;

/** An ordering in which the first `columns` are short. */
export interface SplitOrdering extends Pick<Ordering, "permutation" | "position" | "parent" | "counts"> {
  columns: number;
  entries: number;
  updates: number;
}

/** Leaves the given ordering as it is. The permutations are in `arena`, and the tree is in `scratch`. */
export function splitOrdering(arena: Arena, scratch: Arena, pattern: Matrix, ordering: Ordering): SplitOrdering {
  if (pattern.dense) {
    const { permutation, position, parent, counts } = ordering;
    return { permutation, position, parent, counts, columns: 0, entries: 0, updates: 0 };
  }
  const { kernels } = arena;
  const n = pattern.cols;
  const [permutation, position] = [arena.copyIndices(ordering.permutation, n), arena.indices(n)];
  const [parent, counts] = [scratch.copyIndices(ordering.parent, n), scratch.copyIndices(ordering.counts, n)];
  const split = new Split(scratch, { level: scratch.indices(n) });
  for (let limit = SHORT_UPDATES; ; limit /= 2) {
    kernels.findShortColumns(split.ref, n, parent, counts, limit);
    if (split.updates <= ADDRESSES_A_NONZERO * ordering.nonzeros + SPARE_ADDRESSES) break;
  }
  const numbering = new Numbering(scratch, { pattern, permutation, position });
  const tree = new EliminationTree(scratch, { numbering, parent, counts });
  kernels.putShortColumnsFirst(split.ref, tree.ref, scratch.indices(2 * n + 14));
  const { columns, entries, updates } = split;
  return { permutation, position, parent, counts, columns, entries, updates };
}

export function analyseColumns(arena: Arena, scratch: Arena, system: System, ordering: SplitOrdering): Columns {
  const { columns: count, entries, updates, parent, counts } = ordering;
  const L = new Columns(arena, {
    system,
    count,
    values: arena.vector(entries),
    colPtr: arena.indices(count + 1),
    rowIdx: arena.indices(entries),
    targetPtr: arena.indices(count + 1),
    targets: arena.indices(updates),
  });
  if (count > 0) arena.kernels.listColumnRows(L.ref, parent, counts, scratch.indices(count));
  return L;
}

/** For a sparse matrix. It also completes the short columns, which needs the panels' places. */
export function analyseAssembly(arena: Arena, scratch: Arena, columns: Columns, L: Supernodal): Assembly {
  const { n, matrix } = L.system;
  const lowerEntries = Math.ceil((storedEntries(arena, matrix) + n) / 2);
  const assembly = new Assembly(arena, { diagonals: arena.indices(n), entries: arena.indices(4 * lowerEntries) });
  const waiting = new Waiting(scratch, {
    head: scratch.indices(n),
    next: scratch.indices(columns.count),
    done: scratch.indices(columns.count),
  });
  arena.kernels.listAddresses(assembly.ref, columns.ref, L.ref, waiting.ref);
  return assembly;
}

export function newPanelWork(arena: Arena, n: number, widest: number, tallest: number): PanelWork {
  return new PanelWork(arena, {
    widest,
    tallest,
    packed: arena.vector(widest * widest),
    products: arena.vector(4 * tallest),
    discard: arena.vector(4 * widest),
    columnOffsets: arena.indices(widest),
    rowOffsets: arena.indices(n),
  });
}

export function analysePanels(arena: Arena, scratch: Arena, system: System, ordering: SplitOrdering): Supernodal {
  const { columns, parent, counts } = ordering;
  const { kernels } = arena;
  const { n } = system;
  const supernodes = new Supernodes(scratch, {
    first: scratch.indices(n - columns + 1),
    rowStart: scratch.indices(n - columns + 1),
    owner: scratch.indices(n),
  });
  kernels.findSupernodes(supernodes.ref, columns, n, parent, counts);
  kernels.measureSupernodes(supernodes.ref, counts, PANEL_WIDTH);
  // The values come first: if they fit in memory, no 32-bit offset below can overflow.
  const values = arena.vector(supernodes.entries + BLOCK);
  const { panels: count, tallest, widest } = supernodes;
  const panels = new Panels(arena, {
    count,
    first: arena.indices(count + 1),
    height: arena.indices(count),
    rowStart: arena.indices(count),
    valueStart: arena.indices(count + 1),
    updateStart: arena.indices(count + 1),
    idle: arena.indices(count),
    owner: arena.indices(n),
    rows: arena.indices(arena.getIndex(supernodes.rowStart, supernodes.count)),
  });
  const cursor = scratch.indices(count);
  kernels.listSupernodeRows(supernodes.ref, system.ref, parent, panels.rows, cursor);
  kernels.layOutPanels(supernodes.ref, counts, PANEL_WIDTH, panels.ref);
  const updates = kernels.countUpdates(panels.ref);
  panels.updateSource = arena.indices(updates);
  panels.updateRow = arena.indices(updates);
  kernels.listUpdates(panels.ref, cursor);
  return new Supernodal(arena, { system, panels, values, work: newPanelWork(arena, n, widest, tallest) });
}
