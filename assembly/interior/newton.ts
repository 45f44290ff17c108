// The Newton system. Eliminating a side's slack and multiplier leaves dz = θ·(h − σ·dv), with 1/θ = s/z + t/w + δ.
// A constraint's sides add up to one weight Θ, so a bound is a diagonal entry and a two-sided row is one row:
//
//     [ P + ρ + Θ   A'   ] [dx]
//     [ A          −1/Θ  ] [dy]      with −δ in place of −1/Θ on an equality.
//
// The loops take LANES at a time, and may run into a spare side of zeros, or a spare constraint.
import { Vector } from "../pointer";
import { addScaled, at, clamp, clear, copy, gather, larger, multiplyEntries, put, scale } from "../vector";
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
  /** For each side: θ; σθ, over Θ on a row; h; 1/s; and 1/z. */
  readonly theta: Vector;
  readonly gain: Vector;
  readonly h: Vector;
  readonly inverseS: Vector;
  readonly inverseZ: Vector;
  /** n + m entries each: Θ, or for a row 1/Θ, which is 0 without sides; dv; and the right side. */
  readonly weight: Vector;
  readonly dv: Vector;
  readonly b: Vector;
}

/** Sets θ and Θ for the iterate. */
export function weighSides(system: NewtonSystem, delta: f64): void {
  const it = system.it,
    count = it.count,
    n = it.problem.n,
    size = n + it.problem.m;
  const weight = system.weight,
    theta = system.theta,
    gain = system.gain,
    inverseS = system.inverseS,
    inverseZ = system.inverseZ,
    s = it.s,
    z = it.z,
    owner = it.owner;
  const one = lanes.splat(1),
    deltas = lanes.splat(delta);
  for (let c = 0; c < count; c += LANES) {
    put(inverseS, c, lanes.div(one, at(s, c)));
    put(inverseZ, c, lanes.div(one, at(z, c)));
    put(theta, c, lanes.div(at(z, c), lanes.addProduct(at(s, c), at(z, c), deltas)));
  }
  theta[count] = inverseS[count] = inverseZ[count] = 0;
  for (let c = 0; c < it.softCount; c++) theta[c] = z[c] / (s[c] + z[c] * (delta + it.t[c] / it.w[c]));
  clear(size, weight);
  for (let c = 0; c < count; c++) weight[owner[c]] += theta[c];
  for (let k = n; k < size; k += LANES)
    put(weight, k, lanes.ifGreater(at(weight, k), lanes.splat(0), lanes.div(one, at(weight, k))));
  multiplyEntries(count, 1, it.sign, theta, gain);
  for (let c = 0, end = it.softCount; c < end; c++) gain[c] *= weight[owner[c]];
  for (let c = it.firstHardRow; c < count; c++) gain[c] *= weight[owner[c]];
}

/** The system's diagonal, with at least `primal` added to P and at least `dual` taken from the rows. */
export function newtonShift(system: NewtonSystem, primal: f64, dual: f64, shift: Vector): void {
  const n = system.it.problem.n,
    size = n + system.it.problem.m,
    mask = system.it.scale,
    weight = system.weight,
    one = lanes.splat(1);
  // What is out of the system has no weight, and gets ±1.
  for (let j = 0, least = lanes.splat(primal); j < n; j += LANES)
    put(shift, j, lanes.add(lanes.add(least, at(weight, j)), lanes.sub(one, at(mask, j))));
  for (let k = n, least = lanes.splat(dual); k < size; k += LANES)
    put(shift, k, lanes.sub(lanes.sub(at(mask, k), one), lanes.larger(at(weight, k), least)));
}

/** Aims every product at `target`, less the share `second` of the second-order term of the step `last`. */
export function aimProducts(step: NewtonStep, last: NewtonStep, target: f64, second: f64): void {
  const it = step.it,
    s = it.s,
    z = it.z,
    ds = last.ds,
    dz = last.dz,
    change = step.change;
  const targets = lanes.splat(target),
    share = lanes.splat(-second);
  for (let c = 0, count = it.count; c < count; c += LANES) {
    const first = lanes.sub(targets, lanes.mul(at(s, c), at(z, c)));
    put(change, c, second == 0 ? first : lanes.addProduct(first, lanes.mul(share, at(ds, c)), at(dz, c)));
  }
  change[it.count] = 0;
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
    m = it.problem.m,
    count = it.count;
  const b = system.b,
    h = system.h,
    gain = system.gain,
    inverseZ = system.inverseZ,
    change = step.change,
    sideResidual = it.sideResidual,
    owner = it.owner;
  for (let c = 0; c < count; c += LANES)
    put(h, c, lanes.sub(lanes.mul(at(change, c), at(inverseZ, c)), at(sideResidual, c)));
  for (let c = 0; c < it.softCount; c++) h[c] -= step.softChange[c] / it.w[c];
  scale(n + m, -1, it.residual, b);
  for (let c = 0; c < count; c++) b[owner[c]] += gain[c] * h[c];
}

/** Completes the step from its `solution`. */
export function recoverStep(system: NewtonSystem, step: NewtonStep): void {
  const it = system.it,
    n = it.problem.n,
    solution = step.solution,
    weight = system.weight,
    dv = system.dv;
  // A row's dv comes from its dy, not from A·dx, so that an error in the solve is not magnified by Θ.
  copy(n, solution, dv);
  for (let k = n, size = n + it.problem.m, b = system.b; k < size; k += LANES)
    put(dv, k, lanes.addProduct(at(b, k), at(solution, k), at(weight, k)));
  const theta = system.theta,
    h = system.h,
    inverseS = system.inverseS,
    inverseZ = system.inverseZ,
    change = step.change;
  const s = it.s,
    sign = it.sign,
    owner = it.owner,
    ds = step.ds,
    dz = step.dz;
  const zero = lanes.splat(0);
  let primalRates = zero,
    dualRates = zero;
  for (let c = 0, count = it.count; c < count; c += LANES) {
    const dzc = lanes.mul(at(theta, c), lanes.sub(at(h, c), lanes.mul(at(sign, c), gather(dv, owner, c))));
    const dsc = lanes.mul(lanes.sub(at(change, c), lanes.mul(at(s, c), dzc)), at(inverseZ, c));
    put(dz, c, dzc);
    put(ds, c, dsc);
    primalRates = lanes.smaller(primalRates, lanes.mul(dsc, at(inverseS, c)));
    dualRates = lanes.smaller(dualRates, lanes.mul(dzc, at(inverseZ, c)));
  }
  let primalRate = lanes.largest(lanes.abs(primalRates)),
    dualRate = lanes.largest(lanes.abs(dualRates));
  for (let c = 0; c < it.softCount; c++) {
    step.dt[c] = (step.softChange[c] + it.t[c] * dz[c]) / it.w[c];
    primalRate = larger(primalRate, -step.dt[c] / it.t[c]);
    dualRate = larger(dualRate, dz[c] / it.w[c]);
  }
  step.primalRoom = 1 / abs(primalRate);
  step.dualRoom = 1 / abs(dualRate);
}

/** μ after steps of these lengths. */
export function meanProduct(step: NewtonStep, primal: f64, dual: f64): f64 {
  const it = step.it,
    s = it.s,
    z = it.z,
    ds = step.ds,
    dz = step.dz;
  const primals = lanes.splat(primal),
    duals = lanes.splat(dual);
  let sums = lanes.splat(0);
  for (let c = 0, count = it.count; c < count; c += LANES) {
    const slack = lanes.addProduct(at(s, c), primals, at(ds, c));
    sums = lanes.addProduct(sums, slack, lanes.addProduct(at(z, c), duals, at(dz, c)));
  }
  let sum = lanes.sum(sums);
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
