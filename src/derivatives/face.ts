// Finds the constraints that bind at an answer, which make up its face. One is held if its multiplier exceeds its slack,
// each as a share of its own scale. That works whether the method ended exactly on the constraint or only near it.
import type { Problem, Units } from "../generated/kernels.js";
import type { Arena } from "../runtime/arena.js";
import { columnsOf, product } from "./matrices.js";

/** An answer has about eight digits, so a smaller share may be a zero. */
const NOISE = 1e-7;
/** A slack and its multiplier closer than this ratio are both really zero: that is how an interior point leaves them. */
const SEPARATION = 1e-2;
/** A variable's forces may all be noise. They count as at least this share of the largest on a variable off its bounds. */
const LEAST_FORCE = 1e-4;

export interface Face {
  x: Float64Array;
  /** Exactly 0 on what does not bind, and ±penalty on a soft row beyond a side. */
  y: Float64Array;
  z: Float64Array;
  /** 1 for what is held on its upper side, −1 on its lower one, and else 0. */
  variableSides: Int8Array;
  rowSides: Int8Array;
  /** The same for the soft rows that lie beyond a side, and how far they do. */
  beyond: Int8Array;
  excess: Float64Array;
  /** Whether a constraint is about to enter or leave. It counts as not held. */
  weak: boolean;
}

/** A slack is measured against a length, and a multiplier against a force. */
interface Scales {
  lengths: Float64Array;
  forces: Float64Array;
}

/**
 * The scales of the variables, and those of the rows. A length is the size of x in equilibrated units, taken back to the
 * caller's. A variable's force is the sum of the magnitudes of the terms in its entry of Px + q + A'y.
 */
function scalesOf(arena: Arena, problem: Problem, units: Units, x: Float64Array, y: Float64Array): [Scales, Scales] {
  const { n, m } = problem;
  const [d, e] = [arena.view(units.variables, n), arena.view(units.rows, m)];
  const [lb, ub] = [arena.view(problem.lb, n), arena.view(problem.ub, n)];
  const [P, At] = [columnsOf(arena, problem.P), columnsOf(arena, problem.At)];
  let size = 0;
  for (let j = 0; j < n; j++) if (lb[j] < ub[j]) size = Math.max(size, Math.abs(x[j]) / d[j]);
  size = Math.max(size, units.shortest);
  const lengths = d.map((unit) => unit * size);
  const forces = arena.read(problem.q, n).map(Math.abs);
  for (let j = 0; j < n; j++) {
    let [terms, reach] = [0, 0];
    for (let p = P.colPtr[j], end = P.colPtr[j + 1], first = j * P.skip; p < end; p++) {
      const k = P.rowIdx[p - first];
      terms += Math.abs(P.values[p] * x[k]);
      reach = Math.max(reach, Math.abs(P.values[p]) * lengths[k]);
    }
    // If x is nearly zero its terms are only rounding errors, so the force of an x of typical length is the floor.
    forces[j] += Math.max(terms, reach);
  }
  for (let i = 0; i < m; i++)
    for (let p = At.colPtr[i], end = At.colPtr[i + 1], first = i * At.skip; p < end; p++)
      forces[At.rowIdx[p - first]] += Math.abs(At.values[p] * y[i]);
  let largest = 0;
  for (let j = 0; j < n; j++)
    if (Math.min(x[j] - lb[j], ub[j] - x[j]) > NOISE * lengths[j]) largest = Math.max(largest, forces[j] * d[j]);
  for (let j = 0; j < n; j++) forces[j] = Math.max(forces[j], (LEAST_FORCE * largest) / d[j]) || 1 / d[j];
  // A row's force is the least multiplier with which it would match the whole force on one of its variables.
  const rowForces = e.map((unit, i) => {
    let share = 0;
    for (let p = At.colPtr[i], end = At.colPtr[i + 1], first = i * At.skip; p < end; p++)
      share = Math.max(share, Math.abs(At.values[p]) / forces[At.rowIdx[p - first]]);
    return share > 0 ? 1 / share : unit;
  });
  return [
    { lengths, forces },
    { lengths: e.map((unit) => size / unit), forces: rowForces },
  ];
}

export function findFace(arena: Arena, problem: Problem, units: Units, x: Float64Array, givenY: Float64Array): Face {
  const { n, m } = problem;
  const [variables, rows] = scalesOf(arena, problem, units, x, givenY);
  const [Ax, Px] = [product(arena, problem.At, x, true), product(arena, problem.P, x, true)];
  const Aty = product(arena, problem.At, givenY);
  const [q, lb, ub] = [problem.q, problem.lb, problem.ub].map((vector) => arena.view(vector, n));
  const [l, u, penalty] = [problem.l, problem.u, problem.penalty].map((vector) => arena.view(vector, m));
  const face: Face = {
    x,
    y: new Float64Array(m),
    z: new Float64Array(n),
    variableSides: new Int8Array(n),
    rowSides: new Int8Array(m),
    beyond: new Int8Array(m),
    excess: new Float64Array(m),
    weak: false,
  };
  const holds = (force: number, slack: number): boolean => {
    const larger = Math.max(force, slack);
    if (larger > NOISE && Math.min(force, slack) < SEPARATION * larger) return force > slack;
    face.weak = true;
    return false;
  };
  /** The side that the value is near or, where it is near both, that the multiplier pushes on. */
  const sideOf = (below: number, above: number, force: number): number => (force + below >= above ? 1 : -1);

  for (let j = 0; j < n; j++) {
    const z = -(Px[j] + q[j] + Aty[j]);
    const force = z / variables.forces[j];
    const below = (x[j] - lb[j]) / variables.lengths[j];
    const above = (ub[j] - x[j]) / variables.lengths[j];
    const side = sideOf(below, above, force);
    if (lb[j] !== ub[j] && !holds(side * force, side > 0 ? above : below)) continue;
    face.variableSides[j] = side;
    face.z[j] = z;
  }
  for (let i = 0; i < m; i++) {
    const force = givenY[i] / rows.forces[i];
    const below = (Ax[i] - l[i]) / rows.lengths[i];
    const above = (u[i] - Ax[i]) / rows.lengths[i];
    const side = sideOf(below, above, force);
    const slack = side > 0 ? above : below;
    // A soft row on its side can also leave it outwards. Then the penalty less the multiplier is what holds it back.
    if (slack >= -NOISE && l[i] !== u[i] && !holds(side * force, slack)) continue;
    if (penalty[i] === Infinity || holds(penalty[i] / rows.forces[i] - side * force, -slack)) {
      face.rowSides[i] = side;
      face.y[i] = givenY[i];
    } else {
      face.beyond[i] = side;
      face.y[i] = side * penalty[i];
      face.excess[i] = Math.max(-slack, 0) * rows.lengths[i];
    }
  }
  return face;
}
