// What each status promises, recomputed from the problem as the test wrote it: rows or triplets, and any sides.
import { expect } from "vitest";
import { dot, eigenvalues, maxAbs, range, sum, table } from "./dense.js";

const clamp = (v, low, high) => Math.min(Math.max(v, low), high);

function entriesOf(M = []) {
  if (M.values instanceof Function) return M.flatMap((row, i) => Array.from(row, (v, j) => [i, j, v]));
  return M.values.map((v, p) => [M.rowIdx[p], M.colIdx[p], v]);
}

export function complete(problem) {
  const n = problem.q.length;
  const m = problem.A?.rows ?? problem.A?.length ?? 0;
  const side = (v, size, none) => range(size).map((i) => (typeof v === "number" ? v : (v?.[i] ?? none)));
  const [P, A] = [entriesOf(problem.P), entriesOf(problem.A)];
  const product = (entries, size, flip) => (x) => {
    const y = new Array(size).fill(0);
    for (const [i, j, v] of entries) y[flip ? j : i] += v * x[flip ? i : j];
    return y;
  };
  return {
    n,
    m,
    q: problem.q,
    timesP: product(P, n),
    timesA: product(A, m),
    timesAt: product(A, n, true),
    l: side(problem.l, m, -Infinity),
    u: side(problem.u, m, Infinity),
    penalty: side(problem.penalty, m, Infinity),
    lb: side(problem.lb, n, -Infinity),
    ub: side(problem.ub, n, Infinity),
  };
}

export function objective(problem, x) {
  const { q, timesP, timesA, l, u, penalty } = complete(problem);
  const penalties = timesA(x).map((v, i) =>
    penalty[i] < Infinity ? penalty[i] * Math.abs(v - clamp(v, l[i], u[i])) : 0,
  );
  return (problem.offset ?? 0) + dot(q, x) + dot(x, timesP(x)) / 2 + sum(penalties);
}

/** Stationarity, feasibility, and each multiplier a subgradient of its constraint's penalty. */
export function expectFirstOrder(problem, { x, y, z, objective: value }, tolerance = 1e-7) {
  const { q, timesP, timesA, timesAt, l, u, penalty, lb, ub } = complete(problem);
  const Aty = timesAt(y);
  const mismatch = (v, low, high, multiplier, cost) =>
    multiplier - clamp(v + multiplier - clamp(v + multiplier, low, high), -cost, cost);
  expect(maxAbs(timesP(x).map((v, j) => v + q[j] + Aty[j] + z[j]))).toBeLessThanOrEqual(tolerance);
  expect(maxAbs(timesA(x).map((v, i) => mismatch(v, l[i], u[i], y[i], penalty[i])))).toBeLessThanOrEqual(tolerance);
  expect(maxAbs(x.map((v, j) => mismatch(v, lb[j], ub[j], z[j], Infinity)))).toBeLessThanOrEqual(tolerance);
  expect(Math.abs(value - objective(problem, x))).toBeLessThanOrEqual(1e-10 * (1 + Math.abs(value)));
}

/** P has no negative eigenvalue on an orthonormal basis of the directions along the active constraints. */
export function expectSecondOrder(problem, { x }) {
  const { n, m, timesP, timesA, timesAt, l, u, lb, ub } = complete(problem);
  const unit = (size, k) => range(size).map((i) => Number(i === k));
  const on = (v, ...sides) => sides.some((side) => Math.abs(v - side) < 1e-8);
  const Ax = timesA(x);
  const basis = [];
  const extend = (v) => {
    for (const b of [...basis, ...basis]) {
      const along = dot(b, v);
      v = v.map((e, j) => e - along * b[j]);
    }
    const norm = Math.hypot(...v);
    if (norm > 1e-8) basis.push(v.map((e) => e / norm));
  };
  for (const j of range(n)) if (on(x[j], lb[j], ub[j])) extend(unit(n, j));
  for (const i of range(m)) if (on(Ax[i], l[i], u[i])) extend(timesAt(unit(m, i)));
  const normals = basis.length;
  for (const j of range(n)) extend(unit(n, j));
  const Z = basis.slice(normals);
  const PZ = Z.map(timesP);
  expect(eigenvalues(table(Z.length, Z.length, (i, j) => dot(Z[i], PZ[j])))[0] ?? 0).toBeGreaterThan(-1e-8);
}

/** Of the hard rows. The bounds must hold exactly. */
export function largestViolation(problem, x) {
  const { timesA, l, u, penalty, lb, ub } = complete(problem);
  expect(maxAbs(x.map((v, j) => v - clamp(v, lb[j], ub[j])))).toBe(0);
  return maxAbs(timesA(x).map((v, i) => (penalty[i] < Infinity ? 0 : v - clamp(v, l[i], u[i]))));
}

/** Walks far along the ray: the points stay feasible, and the objective curves down or keeps falling. */
export function expectRay(problem, { x, direction }) {
  const at = (t) => x.map((v, j) => v + t * direction[j]);
  const far = 1e3 * (1 + maxAbs(x));
  for (const t of [0, far]) expect(largestViolation(problem, at(t))).toBeLessThanOrEqual(1e-7 + 1e-10 * t);
  // Slight curvature may take longer than any walk to overcome a slope.
  if (dot(direction, complete(problem).timesP(direction)) < -1e-10) return;
  expect(objective(problem, at(2 * far))).toBeLessThan(objective(problem, at(far)) - 1e-4 * far);
}

/** The shift is the violation at x, no move within the bounds shrinks it, and x solves the shifted problem. */
export function expectClosestFeasible(problem, result, tolerance = 1e-7) {
  const { timesA, timesAt, l, u, penalty, lb, ub } = complete(problem);
  const { x, shift } = result;
  expect(maxAbs(shift)).toBeGreaterThan(0);
  const violation = timesA(x).map((v, i) => (penalty[i] < Infinity ? 0 : clamp(v, l[i], u[i]) - v));
  expect(maxAbs(violation.map((v, i) => v - shift[i]))).toBeLessThanOrEqual(tolerance);
  expect(maxAbs(timesAt(shift).map((v, j) => clamp(x[j] + v, lb[j], ub[j]) - x[j]))).toBeLessThanOrEqual(tolerance);
  const shifted = { ...problem, l: l.map((v, i) => v - shift[i]), u: u.map((v, i) => v - shift[i]) };
  if (result.direction) expectRay(shifted, result);
  else expectFirstOrder(shifted, result, tolerance);
}

/** The status is a claim, and the answer bears it out. */
export function expectProven(problem, result, tolerance = 1e-7) {
  expect(["optimal", "local-optimum", "unbounded", "infeasible"], result.message).toContain(result.status);
  if (result.status === "unbounded") return expectRay(problem, result);
  if (result.status === "infeasible") return expectClosestFeasible(problem, result, tolerance);
  expectFirstOrder(problem, result, tolerance);
  if (result.status === "local-optimum") expectSecondOrder(problem, result);
}
