// The LDL' factorization of a dense matrix whose size may change from one factorization to the next. The lower
// triangle is assembled in place, in the panels that the factorization works on.
import { Indices, Vector } from "../pointer";
import { clear } from "../vector";
import { factorPanel, PanelWork, updatePanel } from "./panel";
import { Pivots } from "./pivots";
import { backwardPanel, forwardPanel } from "./substitute";
import { BLOCK, rowOffset, TILE, tileCount } from "./tile";

/** One operand of an update, this many rows square, stays in the second-level cache. */
const WIDTH: i32 = 128;

@unmanaged
export class DenseLdl {
  readonly values: Vector;
  readonly pivots: Pivots;
  readonly work: PanelWork;
  /** 0, 1, 2 and so on, to a whole tile. */
  readonly rows: Indices;
  /** The right side and then the solution, padded with zeros to a whole tile. */
  readonly x: Vector;
  size: i32;

  /** Of the panel that column j is in. */
  @inline width(j: i32): i32 {
    return min(WIDTH, this.size - (j & -WIDTH));
  }
  /** The panel whose first column is `first`. */
  @inline panel(first: i32): Vector {
    return this.values.from(first * TILE * tileCount(this.size) - ((first * (first - WIDTH)) >> 1));
  }
  /** Entry (i, j), for i ≥ j, is at `rowOffset(i, width(j))` from here. */
  @inline column(j: i32): Vector {
    const first = j & -WIDTH;
    return this.panel(first).from(TILE * (j - first) - first * this.width(j));
  }
}

export function densePanelWidth(): i32 {
  return WIDTH;
}

/** The length of `values` that a matrix of up to this size needs. */
export function denseLdlEntries(size: f64): f64 {
  return 0.5 * (size + TILE) * (size + min(size, WIDTH) + TILE) + BLOCK;
}

/** Makes the matrix one of zeros. */
export function openDense(L: DenseLdl, size: i32): void {
  L.size = size;
  for (let i = 0; i < TILE * tileCount(size); i++) L.rows[i] = i;
  clear(<i32>denseLdlEntries(size), L.values);
}

function placeRows(L: DenseLdl, first: i32): void {
  for (let i = first, width = L.width(first); i < L.size; i++) L.work.rowOffsets[i] = rowOffset(i - first, width);
}

/** Subtracts B·diag(D)·B' from the rows and columns from `start` on. B is a panel with `depth` columns and those rows. */
export function subtractGram(L: DenseLdl, start: i32, depth: i32, B: Vector, D: Vector): void {
  const rows = L.rows.from(start),
    height = L.size - start;
  for (let first = start & -WIDTH; first < L.size; first += WIDTH) {
    const end = first + L.width(first) - start;
    placeRows(L, first);
    updatePanel(height, depth, B, D, rows, max(first - start, 0), end, L.panel(first), first, L.work);
  }
}

/** Factors the panel whose first column is `first`, after those before it. False means that a pivot stopped it. */
export function factorDensePanel(L: DenseLdl, first: i32): bool {
  const size = L.size,
    width = L.width(first),
    target = L.panel(first);
  if (first > 0) placeRows(L, first);
  for (let source = 0; source < first; source += WIDTH) {
    const D = L.pivots.values.from(source),
      rows = L.rows.from(source),
      start = first - source;
    updatePanel(size - source, WIDTH, L.panel(source), D, rows, start, start + width, target, first, L.work);
  }
  return factorPanel(size - first, width, target, L.pivots, first, L.work);
}

/** Solves in `x`. */
export function solveDense(L: DenseLdl): void {
  const size = L.size,
    x = L.x,
    sums = L.work.products;
  for (let i = size; i < TILE * tileCount(size); i++) x[i] = 0;
  for (let first = 0; first < size; first += WIDTH)
    forwardPanel(size - first, L.width(first), L.panel(first), L.rows.from(first), x, sums);
  for (let i = 0; i < size; i++) x[i] *= L.pivots.inverses[i];
  for (let first = (size - 1) & -WIDTH; first >= 0; first -= WIDTH)
    backwardPanel(size - first, L.width(first), L.width(first), L.panel(first), L.rows.from(first), x, sums);
}
