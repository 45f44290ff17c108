import { Problem } from "../model/problem";
import { Units } from "../model/units";
import { Vector } from "../pointer";
import { clamp, larger } from "../vector";

/**
 * How well s proves that the rows conflict. For any x' within the bounds that meets the rows,
 * `separation` ≤ (A's)'(x' − x), and only the part of A's that no bound blocks can make that positive.
 */
@unmanaged
export class ShiftMeasures {
  /** Σ sᵢ·(sideᵢ − (Ax)ᵢ), which is ‖s‖² for the smallest shift, and the size of its terms. */
  separation: f64;
  separationSize: f64;
  /** What the unblocked part of A's gains over a move of each variable by its own size plus its unit. */
  leak: f64;
  /** The largest entry of that part and of |A|'|s|, in the caller's units and in the equilibrated ones. */
  pull: f64;
  pullSize: f64;
  scaledPull: f64;
  scaledPullSize: f64;
  /** The largest difference between s and the violation at x, beyond rounding, and the largest entry of s. */
  mismatch: f64;
  size: f64;
}

/** Workspace: pulls[n] and sizes[n], zeroed. A row is known to within the share `rounding` of its terms. */
export function measureShift(
  problem: Problem,
  units: Units,
  x: Vector,
  s: Vector,
  rounding: f64,
  pulls: Vector,
  sizes: Vector,
  out: ShiftMeasures,
): void {
  const At = problem.At;
  for (let i = 0; i < problem.m; i++) {
    if (problem.penalty[i] < Infinity && s[i] == 0) continue;
    const columns = At.rowsOf(i),
      values = At.valuesOf(i);
    let Ax: f64 = 0,
      terms: f64 = 0;
    for (let p = 0, length = At.length(i); p < length; p++) {
      const j = columns[p];
      Ax += values[p] * x[j];
      terms += abs(values[p] * x[j]);
      pulls[j] += values[p] * s[i];
      sizes[j] += abs(values[p] * s[i]);
    }
    const violation = problem.penalty[i] < Infinity ? 0 : clamp(Ax, problem.l[i], problem.u[i]) - Ax;
    out.mismatch = larger(out.mismatch, abs(violation - s[i]) - rounding * terms);
    if (s[i] == 0) continue;
    out.size = larger(out.size, abs(s[i]));
    out.separation += s[i] * ((s[i] > 0 ? problem.l[i] : problem.u[i]) - Ax);
    out.separationSize += abs(s[i]) * terms;
  }
  for (let j = 0; j < problem.n; j++) {
    const d = units.variables[j],
      room = pulls[j] > 0 ? problem.ub[j] - x[j] : x[j] - problem.lb[j];
    // A variable all but on its bound, as an interior point leaves it, can use only that share of its pull.
    const pull = abs(pulls[j]) * clamp(room / (abs(x[j]) + d), 0, 1);
    out.leak += pull * (abs(x[j]) + d);
    out.pull = larger(out.pull, pull);
    out.pullSize = larger(out.pullSize, sizes[j]);
    out.scaledPull = larger(out.scaledPull, pull * d);
    out.scaledPullSize = larger(out.scaledPullSize, sizes[j] * d);
  }
}
