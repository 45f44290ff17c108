// Further local searches on one set-up, for a nonconvex problem.
import type { Method } from "../../methods/task.js";
import { copyPoint, newPoint } from "../../model/problems.js";
import type { Arena } from "../../runtime/arena.js";
import type { Vector } from "../../runtime/handles.js";
import type { Session } from "../session/session.js";

/** In turn, a start redraws all of x, or one of these shares of the best point so far. */
const SHARES = [1, 0.3, 1, 0.15];
/** How far a variable without bounds is sent, in typical lengths. */
const REACH = 3;

/** Each lone move lowers the objective, so only rounding could make more than so many for each variable. */
const MOVES_A_VARIABLE = 3;

/** While one variable can descend from a stationary point, moves it and runs the method again. Returns whether any did. */
export function descendAlone(session: Session, method: Method): boolean {
  const { problem, point, iterate, arena, form } = session;
  const { n, lb, ub } = problem;
  const move = (direction: Vector): boolean => {
    const room = form.curvature.loneMove(point.x, direction);
    if (room === 0) return false;
    if (room === Infinity) return session.offerRay(direction, false);
    arena.kernels.addScaled(n, room, direction, point.x);
    arena.kernels.project(n, lb, ub, point.x);
    iterate.bestExcess = Infinity;
    method.run({ x: true, y: false, feasible: true });
    return true;
  };
  let moves = 0;
  while (moves < MOVES_A_VARIABLE * n && !iterate.ray && iterate.measure() <= iterate.check.allowance) {
    if (session.isConvex() || !arena.scratch((scratch) => move(scratch.vector(n)))) break;
    moves++;
  }
  return moves > 0;
}

/** After one search has ended at the session's point, runs the others, and leaves the best point there. */
export function searchAgain(arena: Arena, session: Session, method: Method): void {
  const { problem, point, iterate } = session;
  const { check } = iterate;
  const { starts = 1, seed = 0 } = session.options;
  const best = newPoint(arena, problem);
  let lowest = Infinity;
  const keepIfLower = (): void => {
    if (!(iterate.measure() <= 1 && check.measures.objective < lowest)) return;
    lowest = check.measures.objective;
    copyPoint(arena, problem, point, best);
  };
  copyPoint(arena, problem, point, best);
  keepIfLower();
  try {
    for (let k = 1; k < starts && !iterate.ray; k++) {
      session.deadline.check();
      iterate.moveTo(undefined);
      arena.kernels.copy(problem.n, best.x, point.x);
      arena.kernels.redrawStart(problem.ref, Math.imul(seed, 1_000_003) + k, SHARES[k % SHARES.length], REACH, point.x);
      // Each variable in turn is the first that a first phase releases.
      method.run({ x: true, y: false, feasible: true, turn: (Math.abs(seed) + k) % problem.n });
      descendAlone(session, method);
      keepIfLower();
    }
  } finally {
    if (!iterate.ray) {
      iterate.moveTo(undefined);
      copyPoint(arena, problem, best, point);
    }
  }
}
