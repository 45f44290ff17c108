// The Newton system. Eliminating a side's slack and multiplier leaves dz = θ·(h − σ·dv), with 1/θ = s/z + t/w + δ.
// A constraint's sides add up to one weight Θ, so a bound is a diagonal entry and a two-sided row is one row:
//
//     [ P + ρ + Θ   A'   ] [dx]
//     [ A          −1/Θ  ] [dy]      with −δ in place of −1/Θ on an equality.
import { Vector } from "../pointer";
import { addScaled, clamp, clear, larger } from "../vector";
import { Interior } from "./sides";

@unmanaged
export class NewtonStep {
  readonly it: Interior;
  /** n + m entries: dx, then dy. */
  readonly solution: Vector;
  /** For each side, and for each soft side. */
  readonly ds: Vector;
  readonly dz: Vector;
  readonly dt: Vector;
  /** What the linearized products s·z and t·w should change by. */
  readonly change: Vector;
  readonly softChange: Vector;
  /** The longest steps that keep the slacks, and the multipliers, positive. */
  primalRoom: f64;
  dualRoom: f64;
}

@unmanaged
export class NewtonSystem {
  readonly it: Interior;
  /** For each side: θ, and h. */
  readonly theta: Vector;
  readonly h: Vector;
  /** n + m entries each: Θ; Σσθh; and the right side. */
  readonly weight: Vector;
  readonly pull: Vector;
  readonly b: Vector;
}

/** Sets θ and Θ for the iterate. */
export function weighSides(system: NewtonSystem, delta: f64): void {
  const it = system.it,
    weight = system.weight,
    theta = system.theta,
    s = it.s,
    z = it.z,
    owner = it.owner;
  clear(it.problem.n + it.problem.m, weight);
  for (let c = 0, count = it.count, softCount = it.softCount; c < count; c++) {
    theta[c] = z[c] / (s[c] + z[c] * (c < softCount ? delta + it.t[c] / it.w[c] : delta));
    weight[owner[c]] += theta[c];
  }
}

/** The system's diagonal, with at least `primal` added to P and at least `dual` taken from the rows. */
export function newtonShift(system: NewtonSystem, primal: f64, dual: f64, shift: Vector): void {
  const it = system.it,
    n = it.problem.n,
    weight = system.weight;
  for (let j = 0; j < n; j++) shift[j] = it.scale[j] == 0 ? 1 : primal + weight[j];
  for (let k = n; k < n + it.problem.m; k++)
    shift[k] = it.scale[k] == 0 ? -1 : weight[k] == 0 ? -dual : -larger(dual, 1 / weight[k]);
}

/** Aims every product at `target`, less the share `second` of the second-order term of the step `last`. */
export function aimProducts(step: NewtonStep, last: NewtonStep, target: f64, second: f64): void {
  const it = step.it,
    s = it.s,
    z = it.z,
    ds = last.ds,
    dz = last.dz,
    change = step.change;
  for (let c = 0, count = it.count; c < count; c++)
    change[c] = target - s[c] * z[c] - (second == 0 ? 0 : second * ds[c] * dz[c]);
  for (let c = 0; c < it.softCount; c++)
    step.softChange[c] = target - it.t[c] * it.w[c] + (second == 0 ? 0 : second * last.dt[c] * dz[c]);
}

/** The products may end within this factor of the target; Gondzio's β. */
const CENTRAL: f64 = 10;

function recentre(product: f64, target: f64): f64 {
  return larger(clamp(product, target / CENTRAL, target * CENTRAL) - product, -target * CENTRAL);
}

/** Gondzio's corrector: aims as `last` did, and also pulls in the products that longer steps along it would leave outlying. */
export function aimOutliers(step: NewtonStep, last: NewtonStep, target: f64, primal: f64, dual: f64): void {
  const it = step.it;
  for (let c = 0; c < it.count; c++) {
    step.change[c] = last.change[c] + recentre((it.s[c] + primal * last.ds[c]) * (it.z[c] + dual * last.dz[c]), target);
  }
  for (let c = 0; c < it.softCount; c++) {
    step.softChange[c] =
      last.softChange[c] + recentre((it.t[c] + primal * last.dt[c]) * (it.w[c] - dual * last.dz[c]), target);
  }
}

export function newtonRightSide(system: NewtonSystem, step: NewtonStep): void {
  const it = system.it,
    n = it.problem.n,
    pull = system.pull,
    b = system.b,
    residual = it.residual;
  const change = step.change,
    z = it.z,
    theta = system.theta,
    owner = it.owner;
  clear(n + it.problem.m, pull);
  for (let c = 0, count = it.count, softCount = it.softCount; c < count; c++) {
    let h = change[c] / z[c] - it.sideResidual[c];
    if (c < softCount) h -= step.softChange[c] / it.w[c];
    system.h[c] = h;
    pull[owner[c]] += it.sign[c] * theta[c] * h;
  }
  for (let j = 0; j < n; j++) b[j] = pull[j] - residual[j];
  for (let k = n; k < n + it.problem.m; k++) b[k] = system.weight[k] == 0 ? -residual[k] : pull[k] / system.weight[k];
}

/** Completes the step from its `solution`. */
export function recoverStep(system: NewtonSystem, step: NewtonStep): void {
  const it = system.it,
    n = it.problem.n,
    solution = step.solution,
    s = it.s,
    z = it.z,
    owner = it.owner;
  let primalRate: f64 = 0,
    dualRate: f64 = 0;
  for (let c = 0, count = it.count, softCount = it.softCount; c < count; c++) {
    // A row's dv comes from its dy, not from A·dx, so that an error in the solve is not magnified by Θ.
    const k = owner[c],
      dv = k < n ? solution[k] : (solution[k] + system.pull[k]) / system.weight[k];
    const dz = system.theta[c] * (system.h[c] - it.sign[c] * dv),
      ds = (step.change[c] - s[c] * dz) / z[c];
    step.dz[c] = dz;
    step.ds[c] = ds;
    if (-ds > primalRate * s[c]) primalRate = -ds / s[c];
    if (-dz > dualRate * z[c]) dualRate = -dz / z[c];
    if (c >= softCount) continue;
    step.dt[c] = (step.softChange[c] + it.t[c] * dz) / it.w[c];
    primalRate = larger(primalRate, -step.dt[c] / it.t[c]);
    dualRate = larger(dualRate, dz / it.w[c]);
  }
  step.primalRoom = 1 / primalRate;
  step.dualRoom = 1 / dualRate;
}

/** μ after steps of these lengths. */
export function meanProduct(step: NewtonStep, primal: f64, dual: f64): f64 {
  const it = step.it,
    s = it.s,
    z = it.z,
    ds = step.ds,
    dz = step.dz;
  let sum: f64 = 0;
  for (let c = 0, count = it.count; c < count; c++) sum += (s[c] + primal * ds[c]) * (z[c] + dual * dz[c]);
  for (let c = 0; c < it.softCount; c++) sum += (it.t[c] + primal * step.dt[c]) * (it.w[c] - dual * dz[c]);
  return sum / (it.count + it.softCount);
}

export function takeNewtonStep(step: NewtonStep, primal: f64, dual: f64): void {
  const it = step.it,
    n = it.problem.n;
  addScaled(n, primal, step.solution, it.value);
  addScaled(it.problem.m, dual, step.solution.from(n), it.multiplier.from(n));
  addScaled(it.count, primal, step.ds, it.s);
  addScaled(it.count, dual, step.dz, it.z);
  addScaled(it.softCount, primal, step.dt, it.t);
  addScaled(it.softCount, -dual, step.dz, it.w);
}
