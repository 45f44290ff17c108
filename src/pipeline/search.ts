import { decideStatus } from "../check/verdict.js";
import type { Start, Suspicion } from "../methods/task.js";
import type { Status } from "../types.js";
import { chooseMethods } from "./auto.js";
import { METHODS } from "./methods.js";
import type { Session } from "./session.js";
import { searchAgain } from "./starts.js";

/** "conflict" stands for a stall at a point that is not feasible, where the smallest shift is worth looking for. */
export type Finding = Status | "conflict";

/** In typical lengths. */
const FAR = 10;

function judge(session: Session, suspicion: Suspicion, start: Start): Finding {
  if (session.serves && session.measure() > 1) return "stalled";
  const status = decideStatus(session.candidate());
  // Far along a ray, a relative tolerance would pass almost any violation. A ray is given with a near point instead.
  const far = session.problem.m > 0 && session.check.measures.scaledPrimalSize > FAR;
  if (status === "unbounded" && far && !start.feasible) return "conflict";
  return status === "stalled" && !session.wasFeasible && (suspicion === "conflict" || session.ray)
    ? "conflict"
    : status;
}

/** Runs methods on the session's problem until the check accepts an answer, and leaves the best point there. */
export function search(session: Session, start: Start): Finding {
  const { method: asked = "auto", starts = 1 } = session.options;
  const names = asked === "auto" ? chooseMethods(session, start) : [asked];
  for (let k = 0; k < names.length; k++) {
    const name = names[k];
    // Without an interior the multipliers are unbounded, and large ones leave rounding behind: try again from none.
    const afresh = k > 0 && name === names[k - 1];
    if (afresh) session.arena.kernels.fill(session.problem.m, 0, session.point.y);
    session.method = name;
    session.ray = undefined;
    const method = session.methodOnce(name, METHODS[name]);
    const suspicion = method.run(k === 0 ? start : { x: true, y: !afresh, feasible: start.feasible });
    let finding = judge(session, suspicion, start);
    if ((finding === "stalled" || finding === "conflict") && session.settle())
      finding = judge(session, suspicion, start);
    if (finding === "local-optimum" && starts > 1) {
      session.arena.scratch((scratch) => searchAgain(scratch, session, method));
      finding = judge(session, "none", start);
    }
    if (finding !== "stalled") return finding;
  }
  return "stalled";
}
