import { decideStatus } from "../../check/verdict.js";
import { type Fit, readFit } from "../../input/least-squares.js";
import { readOptions } from "../../input/options.js";
import { listOf } from "../../input/values.js";
import { copyPoint } from "../../model/problems.js";
import type { Arena } from "../../runtime/arena.js";
import { Interrupt } from "../../runtime/deadline.js";
import type { Engine } from "../../runtime/engine.js";
import type { Numbers, Result } from "../../types.js";
import { report, type Watcher } from "../result/progress.js";
import { writeResult } from "../result/result.js";
import { Clock } from "../session/clock.js";
import { Session } from "../session/session.js";
import { loadStart, solveLoaded } from "../solve.js";
import { FitRefinement } from "./refine.js";

/** The result at the refined point, if the check accepts that too. */
function refine(arena: Arena, session: Session, fit: Fit): Result | undefined {
  try {
    const refined = new FitRefinement(arena, session, fit).run();
    if (!refined) return undefined;
    copyPoint(arena, session.problem, refined, session.point);
    const status = decideStatus(session.iterate.candidate());
    return status === "optimal" ? writeResult({ status, session }, fit.canonical) : undefined;
  } catch (error) {
    if (error instanceof Interrupt) return undefined;
    throw error;
  }
}

function padded(field: string, start: Numbers | undefined, length: number, total: number): Numbers | undefined {
  return (
    start &&
    ([
      ...Array.from(listOf(field, start, length, "the size of the result's")),
      ...new Float64Array(total - length),
    ] as number[])
  );
}

/** The point that a report gives has the caller's variables only. */
function withoutResiduals(onProgress: Watcher, n: number): Watcher {
  return (progress) => report(onProgress, { ...progress }, () => progress.x().slice(0, n));
}

export function solveLeastSquaresOn(engine: Engine, source: unknown, givenOptions: unknown): Result {
  const given = readOptions(givenOptions);
  const clock = new Clock().restart(given);
  return engine.run((arena) => {
    const fit = readFit(arena, source);
    const { canonical, n, m } = fit;
    const { problem } = canonical;
    const options = {
      ...given,
      presolve: false,
      onProgress: given.onProgress && withoutResiduals(given.onProgress, n),
      x0: padded("x0", given.x0, n, problem.n),
      y0: padded("y0", given.y0, m, problem.m),
      z0: padded("z0", given.z0, n, problem.n),
    };
    const session = new Session(arena, problem, options, clock);
    const first = solveLoaded(session, canonical, options, loadStart(session, options));
    const refinable =
      problem.n > n &&
      first.nodes === undefined &&
      !first.shift &&
      (first.status === "optimal" || first.status === "stalled");
    const result = (refinable && refine(arena, session, fit)) || first;
    if (result.shift) result.shift = result.shift.slice(0, m);
    return Object.assign(result, {
      x: result.x.slice(0, n),
      y: result.y.slice(0, m),
      z: result.z.slice(0, n),
      rowValues: result.rowValues?.slice(0, m),
      seconds: clock.seconds,
    });
  });
}
