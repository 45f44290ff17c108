// The one place that decides a status.
import type { Point, Problem } from "../generated/kernels.js";
import type { Arena } from "../runtime/arena.js";
import type { Vector } from "../runtime/handles.js";
import type { Status } from "../types.js";
import type { CurvatureCheck } from "./curvature.js";
import type { FirstOrderCheck } from "./first-order.js";
import { isRay } from "./ray.js";

/** What a method left behind, in the caller's units unless it says otherwise. */
export interface Evidence {
  arena: Arena;
  problem: Problem;
  answer: Point;
  scaledX: Vector;
  direction: Vector | undefined;
  check: FirstOrderCheck;
  curvature: CurvatureCheck;
}

export function decideStatus({ arena, problem, answer, scaledX, direction, check, curvature }: Evidence): Status {
  const excess = check.measure(answer);
  if (direction && check.excess.primal <= 1 && isRay(arena, problem, answer.x, direction)) return "unbounded";
  if (excess > 1) return "stalled";
  if (curvature.convex) return "optimal";
  return curvature.secondOrder(scaledX) ? "local-optimum" : "stalled";
}
