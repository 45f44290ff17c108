// LDL' one panel at a time, left-looking: subtract the updates from earlier panels, then factor.
// A panel is written only while it is the target, and its updates come in a fixed order.
import { factorPanel, PanelWork, updatePanel } from "../dense/panel";
import { backwardPanel, forwardPanel } from "../dense/substitute";
import { rowOffset, TILE } from "../dense/tile";
import { Indices, Vector } from "../pointer";
import { clear } from "../vector";
import { Panels } from "./supernodes";
import { System } from "./system";

@unmanaged
export class Supernodal {
  readonly system: System;
  readonly panels: Panels;
  readonly values: Vector;
  readonly work: PanelWork;

  @inline width(s: i32): i32 {
    return this.panels.first[s + 1] - this.panels.first[s];
  }
  @inline rowsOf(s: i32): Indices {
    return this.panels.rows.from(this.panels.rowStart[s]);
  }
  @inline valuesOf(s: i32): Vector {
    return this.values.from(this.panels.valueStart[s]);
  }
}

export function placeRows(L: Supernodal, s: i32): void {
  const width = L.width(s),
    rows = L.rowsOf(s),
    offsets = L.work.rowOffsets;
  for (let i = 0, height = L.panels.height[s]; i < height; i++) offsets[rows[i]] = rowOffset(i, width);
}

/** Fills panel s from a dense matrix, whose pivots are in their natural order. */
function loadDensePanel(L: Supernodal, s: i32): void {
  const system = L.system,
    first = L.panels.first[s],
    width = L.width(s),
    height = L.panels.height[s],
    scale = system.scale.from(first),
    panel = L.valuesOf(s);
  clear(L.panels.valueStart[s + 1] - L.panels.valueStart[s], panel);
  for (let j = 0; j < width; j++) {
    const values = system.matrix.valuesOf(first + j).from(first),
      column = panel.from(TILE * j),
      sj = scale[j];
    for (let i = j; i < height; i++) column[rowOffset(i, width)] = scale[i] * values[i] * sj;
    column[rowOffset(j, width)] += system.shift[first + j];
  }
}

/** Makes panel s the target. */
export function openPanel(L: Supernodal, s: i32): void {
  const system = L.system,
    panels = L.panels;
  let k = panels.first[s];
  while (k < panels.first[s + 1] && system.scale[system.pivots.permutation[k]] == 0) k++;
  panels.idle[s] = i32(k == panels.first[s + 1]);
  if (system.matrix.dense) loadDensePanel(L, s);
  if (panels.updateStart[s + 1] > panels.updateStart[s]) placeRows(L, s);
}

/** The end of the source's rows that are columns of panel s, in its update u. */
export function updateEnd(L: Supernodal, s: i32, u: i32): i32 {
  const panels = L.panels,
    source = panels.updateSource[u],
    rows = L.rowsOf(source),
    height = panels.height[source],
    next = panels.first[s + 1];
  let end = panels.updateRow[u] + 1;
  while (end < height && rows[end] < next) end++;
  return end;
}

/** Subtracts update u from panel s, the target, and returns the flops. */
export function applyUpdate(L: Supernodal, s: i32, u: i32): f64 {
  const panels = L.panels,
    source = panels.updateSource[u];
  if (panels.idle[s] | panels.idle[source]) return 0;
  const start = panels.updateRow[u],
    end = updateEnd(L, s, u),
    height = panels.height[source],
    width = L.width(source),
    D = L.system.pivots.values.from(panels.first[source]);
  updatePanel(
    height,
    width,
    L.valuesOf(source),
    D,
    L.rowsOf(source),
    start,
    end,
    L.valuesOf(s),
    panels.first[s],
    L.work,
  );
  return 2.0 * (height - start) * (end - start) * width;
}

/** Factors panel s once it has all its updates. */
export function closePanel(L: Supernodal, s: i32): bool {
  return factorPanel(L.panels.height[s], L.width(s), L.valuesOf(s), L.system.pivots, L.panels.first[s], L.work);
}

/** Returns the flops, or −1 if a pivot stopped it. */
export function factorWholePanel(L: Supernodal, s: i32): f64 {
  const panels = L.panels;
  let flops = <f64>panels.height[s] * L.width(s) * L.width(s);
  openPanel(L, s);
  for (let u = panels.updateStart[s]; u < panels.updateStart[s + 1]; u++) flops += applyUpdate(L, s, u);
  return closePanel(L, s) ? flops : -1;
}

/** Factors panels from `start` on until about `flops` are spent. Returns the next, or the count if done or stopped. */
export function factorPanels(L: Supernodal, start: i32, flops: f64): i32 {
  let s = start;
  for (; s < L.panels.count && flops > 0; s++) {
    const spent = factorWholePanel(L, s);
    if (spent < 0) return L.panels.count;
    flops -= spent;
  }
  return s;
}

/** The panels' part of solving LD·v = work, in place. */
export function forwardPanels(L: Supernodal): void {
  const x = L.system.work,
    inverses = L.system.pivots.inverses,
    panels = L.panels;
  for (let s = 0; s < panels.count; s++) {
    forwardPanel(panels.height[s], L.width(s), L.valuesOf(s), L.rowsOf(s), x, L.work.products);
    for (let k = panels.first[s], end = panels.first[s + 1]; k < end; k++) x[k] *= inverses[k];
  }
}

/** Solves L'v = work in place, in the panels' rows and columns up to `last`; work is zero after it. */
export function backwardPanels(L: Supernodal, last: i32): void {
  const x = L.system.work,
    panels = L.panels,
    top = panels.owner[last],
    columns = last - panels.first[top];
  backwardPanel(columns + 1, L.width(top), columns, L.valuesOf(top), L.rowsOf(top), x, L.work.products);
  for (let s = top - 1; s >= 0; s--) {
    backwardPanel(panels.height[s], L.width(s), L.width(s), L.valuesOf(s), L.rowsOf(s), x, L.work.products);
  }
}
