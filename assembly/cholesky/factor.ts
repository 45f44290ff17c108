// One interface to the two ways of holding L.
import { Vector } from "../pointer";
import { clear } from "../vector";
import { backwardColumns, Columns, factorColumns, forwardColumns } from "./columns";
import { backwardPanels, factorPanels, forwardPanels, Supernodal } from "./supernodal";
import { System } from "./system";

@unmanaged
export class Factor {
  readonly system: System;
  /** Which of the next two is set. */
  readonly byPanels: bool;
  supernodal: Supernodal;
  columns: Columns;
}

/** Factors from step `start`, a panel or a row, for about so many flops. Returns the next step, or −1 at the end. */
export function factorSlice(F: Factor, start: i32, flops: f64): i32 {
  const next = F.byPanels ? factorPanels(F.supernodal, start, flops) : factorColumns(F.columns, start, flops);
  return next < (F.byPanels ? F.supernodal.panels.count : F.system.n) ? next : -1;
}

function substituteBack(F: Factor, last: i32, x: Vector): void {
  const n = F.system.n,
    position = F.system.position,
    work = F.system.work;
  if (n == 0) return;
  if (F.byPanels) backwardPanels(F.supernodal, last);
  else backwardColumns(F.columns, last);
  for (let j = 0; j < n; j++) x[j] = work[position[j]];
}

/** Solves with the factor; x may be b. */
export function solveFactored(F: Factor, b: Vector, x: Vector): void {
  const n = F.system.n,
    permutation = F.system.pivots.permutation,
    work = F.system.work;
  for (let k = 0; k < n; k++) work[k] = b[permutation[k]];
  work[n] = 0;
  if (F.byPanels) forwardPanels(F.supernodal);
  else forwardColumns(F.columns);
  substituteBack(F, n - 1, x);
}

/** w ← L⁻ᵀeₖ, for the pivot k that stopped the factorization. */
export function failedDirection(F: Factor, w: Vector): void {
  const system = F.system;
  clear(system.n + 1, system.work);
  system.work[system.pivots.failed] = 1;
  substituteBack(F, system.pivots.failed, w);
}
