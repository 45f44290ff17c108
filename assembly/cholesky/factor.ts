// Solves with L, whose short columns come first and whose panels follow.
import { backwardPanel, forwardPanel } from "../dense/substitute";
import { Vector } from "../pointer";
import { clear } from "../vector";
import { backwardColumns, Columns, forwardColumns } from "./columns";
import { backwardPanels, forwardPanels, Supernodal } from "./supernodal";
import { System } from "./system";

@unmanaged
export class Factor {
  readonly system: System;
  readonly columns: Columns;
  readonly supernodal: Supernodal;
}

function substituteBack(F: Factor, last: i32, x: Vector): void {
  const n = F.system.n,
    position = F.system.position,
    work = F.system.work,
    short = F.columns.count;
  if (n == 0) return;
  if (last >= short) backwardPanels(F.supernodal, last);
  backwardColumns(F.columns, min(last, short));
  for (let j = 0; j < n; j++) x[j] = work[position[j]];
}

/** The same steps as below, without the loops over parts, which would cost a small solve as much as its arithmetic. */
function solveOnePanel(F: Factor, x: Vector): void {
  const system = F.system,
    L = F.supernodal,
    n = system.n,
    work = system.work,
    rows = L.rowsOf(0);
  forwardPanel(n, n, L.values, rows, work, L.work.products);
  for (let k = 0, inverses = system.pivots.inverses; k < n; k++) work[k] *= inverses[k];
  backwardPanel(n, n, n, L.values, rows, work, L.work.products);
  for (let j = 0, position = system.position; j < n; j++) x[j] = work[position[j]];
}

/** Solves with the factor; x may be b. */
export function solveFactored(F: Factor, b: Vector, x: Vector): void {
  const n = F.system.n,
    permutation = F.system.pivots.permutation,
    work = F.system.work;
  for (let k = 0; k < n; k++) work[k] = b[permutation[k]];
  work[n] = 0;
  if (F.columns.count == 0 && F.supernodal.panels.count == 1) return solveOnePanel(F, x);
  forwardColumns(F.columns);
  forwardPanels(F.supernodal);
  substituteBack(F, n - 1, x);
}

/** w ← L⁻ᵀeₖ, for the pivot k that stopped the factorization. */
export function failedDirection(F: Factor, w: Vector): void {
  const system = F.system;
  clear(system.n + 1, system.work);
  system.work[system.pivots.failed] = 1;
  substituteBack(F, system.pivots.failed, w);
}
