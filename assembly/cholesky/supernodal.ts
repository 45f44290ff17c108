// LDL' one panel at a time, left-looking: gather the matrix's entries, subtract the updates from earlier panels,
// factor. A panel is written only while it is the target, and its updates come in a fixed order.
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

/** Makes panel s the target: places its rows, and fills it with the system's entries. */
function assemblePanel(L: Supernodal, s: i32): void {
  const system = L.system,
    M = system.matrix,
    scale = system.scale,
    position = system.position;
  const first = L.panels.first[s],
    width = L.width(s),
    panel = L.valuesOf(s),
    rows = L.rowsOf(s),
    offsets = L.work.rowOffsets;
  for (let i = 0, height = L.panels.height[s]; i < height; i++) offsets[rows[i]] = rowOffset(i, width);
  const discard = L.work.discard;
  clear(L.panels.valueStart[s + 1] - L.panels.valueStart[s], panel);
  for (let k = first; k < first + width; k++) {
    const j = system.pivots.permutation[k],
      entries = M.rowsOf(j),
      values = M.valuesOf(j),
      sj = scale[j];
    const column = panel.from(TILE * (k - first));
    for (let p = 0, length = M.length(j); p < length; p++) {
      const i = entries[p],
        row = position[i];
      // A select, not a branch: which side of the diagonal an entry falls on cannot be predicted.
      select<Vector>(column.from(offsets[row]), discard, row >= k)[0] = scale[i] * values[p] * sj;
    }
    column[offsets[k]] += system.shift[j];
  }
}

/** Subtracts from panel s all that earlier panels owe it, and returns the flops. */
function applyUpdates(L: Supernodal, s: i32): f64 {
  const panels = L.panels,
    first = panels.first[s],
    next = panels.first[s + 1];
  let flops: f64 = 0;
  for (let u = panels.updateStart[s]; u < panels.updateStart[s + 1]; u++) {
    const source = panels.updateSource[u],
      start = panels.updateRow[u];
    const rows = L.rowsOf(source),
      height = panels.height[source],
      width = L.width(source);
    let end = start + 1;
    while (end < height && rows[end] < next) end++;
    const D = L.system.pivots.values.from(panels.first[source]);
    updatePanel(height, width, L.valuesOf(source), D, rows, start, end, L.valuesOf(s), first, L.work);
    flops += 2.0 * (height - start) * (end - start) * width;
  }
  return flops;
}

/** Factors panels from `start` on until about `flops` are spent. Returns the next, or the count if done or stopped. */
export function factorPanels(L: Supernodal, start: i32, flops: f64): i32 {
  const panels = L.panels;
  let s = start;
  for (; s < panels.count && flops > 0; s++) {
    const height = panels.height[s],
      width = L.width(s);
    assemblePanel(L, s);
    flops -= applyUpdates(L, s) + <f64>height * width * width;
    if (!factorPanel(height, width, L.valuesOf(s), L.system.pivots, panels.first[s], L.work)) return panels.count;
  }
  return s;
}

/** Solves LD·v = work, in place. */
export function forwardPanels(L: Supernodal): void {
  const x = L.system.work,
    inverses = L.system.pivots.inverses,
    panels = L.panels;
  for (let s = 0; s < panels.count; s++) {
    forwardPanel(panels.height[s], L.width(s), L.valuesOf(s), L.rowsOf(s), x, L.work.products);
    for (let k = panels.first[s], end = panels.first[s + 1]; k < end; k++) x[k] *= inverses[k];
  }
}

/** Solves L'v = work in place, in the rows and columns up to `last`; work is zero after it. */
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
