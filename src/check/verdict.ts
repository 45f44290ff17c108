// Decides the status of whatever a method leaves behind.
import type { Point, Problem, Units } from "../generated/kernels.js";
import type { Arena } from "../runtime/arena.js";
import type { Vector } from "../runtime/handles.js";
import type { Status } from "../types.js";
import type { CurvatureCheck } from "./curvature.js";
import type { FirstOrderCheck } from "./first-order.js";
import { isRay } from "./ray.js";
import { isSmallestShift } from "./shift.js";

/** What a method left behind, in the caller's units unless it says otherwise. */
export interface Candidate {
  arena: Arena;
  problem: Problem;
  units: Units;
  answer: Point;
  scaledX: Vector;
  direction: Vector | undefined;
  check: FirstOrderCheck;
  curvature: CurvatureCheck;
}

/** A shift of the rows, and a point whose violation it is said to be. */
export interface Conflict {
  shift: Vector;
  witness: Vector;
}

export function decideStatus(candidate: Candidate, conflict?: Conflict): Status {
  const { arena, problem, units, answer, scaledX, direction, check, curvature } = candidate;
  const stationary = check.measure(answer) <= check.allowance;
  if (direction && check.measures.primalExcess <= check.allowance && isRay(arena, problem, answer.x, direction))
    return "unbounded";
  if (stationary && curvature.convex) return "optimal";
  if (stationary && curvature.secondOrder(scaledX)) return "local-optimum";
  return conflict && isSmallestShift(arena, problem, units, conflict.witness, conflict.shift)
    ? "infeasible"
    : "stalled";
}
