// Many local searches on one set-up, for a nonconvex problem.
import type { Method } from "../methods/task.js";
import { copyPoint, newPoint } from "../model/problems.js";
import type { Arena } from "../runtime/arena.js";
import type { Session } from "./session.js";

/** In turn, a start redraws all of x, or one of these shares of the best point so far. */
const SHARES = [1, 0.3, 1, 0.15];
/** How far a variable without bounds is sent, in typical lengths. */
const REACH = 3;

/** After one search has ended at the session's point, runs the others, and leaves the best point there. */
export function searchAgain(arena: Arena, session: Session, method: Method): void {
  const { problem, point, check } = session;
  const { starts = 1, seed = 0 } = session.options;
  const best = newPoint(arena, problem);
  let lowest = Infinity;
  const keepIfLower = (): void => {
    if (!(session.measure() <= 1 && check.measures.objective < lowest)) return;
    lowest = check.measures.objective;
    copyPoint(arena, problem, point, best);
  };
  copyPoint(arena, problem, point, best);
  keepIfLower();
  try {
    for (let k = 1; k < starts && !session.ray; k++) {
      session.deadline.check();
      session.moveTo(undefined);
      arena.kernels.copy(problem.n, best.x, point.x);
      arena.kernels.redrawStart(problem.ref, Math.imul(seed, 1_000_003) + k, SHARES[k % SHARES.length], REACH, point.x);
      // Each variable in turn is the first that a first phase releases.
      method.run({ x: true, y: false, feasible: true, turn: (Math.abs(seed) + k) % problem.n });
      keepIfLower();
    }
  } finally {
    if (!session.ray) {
      session.moveTo(undefined);
      copyPoint(arena, problem, best, point);
    }
  }
}
