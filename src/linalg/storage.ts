// Memory and symbolic analysis for the two ways to hold L.
import { Columns, Panels, PanelWork, Supernodal, Supernodes, type System } from "../generated/kernels.js";
import type { Arena } from "../runtime/arena.js";
import type { Ordering } from "./ordering/index.js";

/** One operand of an update, this many rows square, stays in the second-level cache. */
const PANEL_WIDTH = 128;
/** The kernels read a whole 4 × 4 block even where the last panel has fewer columns. */
const BLOCK = 16;

export function analyseColumns(
  arena: Arena,
  scratch: Arena,
  system: System,
  { nonzeros, parent, counts }: Ordering,
): Columns {
  const { n } = system;
  const upperEntries = Math.ceil((arena.getIndex(system.matrix.colPtr, n) + n) / 2);
  const L = new Columns(arena, {
    system,
    values: arena.vector(nonzeros - n),
    colPtr: arena.indices(n + 1),
    rowIdx: arena.indices(nonzeros - n),
    ends: arena.indices(n),
    rowPtr: arena.indices(n + 1),
    colIdx: arena.indices(nonzeros - n),
    entryPtr: arena.indices(n + 1),
    entryRows: arena.indices(upperEntries),
    entryPlaces: arena.indices(upperEntries),
    scale: arena.vector(n),
  });
  arena.kernels.analyseColumns(L.ref, parent, counts, scratch.indices(n));
  return L;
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

export function analysePanels(arena: Arena, scratch: Arena, system: System, { parent, counts }: Ordering): Supernodal {
  const { kernels } = arena;
  const { n } = system;
  const supernodes = new Supernodes(scratch, {
    first: scratch.indices(n + 1),
    rowStart: scratch.indices(n + 1),
    owner: scratch.indices(n),
  });
  kernels.findSupernodes(supernodes.ref, n, parent, counts);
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
