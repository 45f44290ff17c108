// Coleman and Li (1992), whose H, c, l and u are P, q, lb and ub here.
import { Problem } from "../model/problem";
import { Vector } from "../pointer";
import { clamp, larger, smaller } from "../vector";

/** τ_g of (3.3), as in section 4. */
const DEGENERACY: f64 = 1e-12;

/** The iterate, and the scaled model (3.6) there: M̄ = D·P·D + diag(shift) and ḡ = D·g. */
@unmanaged
export class ScaledModel {
  readonly problem: Problem;
  readonly x: Vector;
  readonly g: Vector;
  readonly D: Vector;
  readonly shift: Vector;
  readonly gBar: Vector;
  /** ‖v‖ */
  vNorm: f64;
  /** Σ|v·g| = ‖Dg‖², which is the duality gap where every bound is finite. */
  optimality: f64;
}

/** The start of section 4: the middle of a box, one unit from a single bound, or zero. */
export function centralStart(problem: Problem, x: Vector): void {
  for (let j = 0; j < problem.n; j++) {
    const lb = problem.lb[j],
      ub = problem.ub[j];
    x[j] = lb > -Infinity ? (ub < Infinity ? 0.5 * (lb + ub) : lb + 1) : ub < Infinity ? ub - 1 : 0;
  }
}

/** Moves x at least `margin` inside its bounds, or that share of a narrower box. */
export function moveInside(problem: Problem, margin: f64, x: Vector): void {
  for (let j = 0; j < problem.n; j++) {
    const lb = problem.lb[j],
      ub = problem.ub[j],
      room = margin * smaller(1, ub - lb);
    x[j] = clamp(x[j], lb + room, ub - room);
  }
}

/**
 * From x and g: v of Figure 1, D of (3.4), and the diagonal J·g⁺ of (3.3) and (3.6), with `regularization` added to
 * P so that a singular P factors. A fixed variable gets D = 0 and never moves. z takes the multipliers that g implies.
 */
export function scaleModel(model: ScaledModel, regularization: f64, z: Vector): void {
  const problem = model.problem,
    x = model.x;
  let vSquared: f64 = 0,
    optimality: f64 = 0;
  for (let j = 0; j < problem.n; j++) {
    const g = model.g[j],
      room = g < 0 ? problem.ub[j] - x[j] : x[j] - problem.lb[j];
    const bounded = room < Infinity,
      v = bounded ? room : 1,
      D = sqrt(v);
    const extended = abs(g) + D <= DEGENERACY ? abs(g) + DEGENERACY : abs(g);
    model.D[j] = D;
    model.gBar[j] = D * g;
    model.shift[j] = v == 0 ? 1 : (bounded ? extended : 0) + regularization * v;
    z[j] = bounded ? 0 - g : 0;
    vSquared += v * v;
    optimality += v * g * g;
  }
  model.vNorm = sqrt(vSquared);
  model.optimality = optimality;
}

/** out ← D·sgn(g), with sgn(0) = 1. */
export function scaledSigns(model: ScaledModel, out: Vector): void {
  for (let j = 0; j < model.problem.n; j++) out[j] = model.g[j] < 0 ? -model.D[j] : model.D[j];
}

/** The largest |wⱼ|/|vⱼ| of (3.10), for w = D·w̄. */
export function incompatibility(model: ScaledModel, wBar: Vector): f64 {
  let most: f64 = 0;
  for (let j = 0; j < model.problem.n; j++) if (model.D[j] > 0) most = larger(most, abs(wBar[j]) / model.D[j]);
  return most;
}
