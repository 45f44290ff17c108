import { InputError } from "../../errors.js";
import type { CanonicalProblem } from "../../input/problem.js";
import { Interrupt } from "../../runtime/deadline.js";
import type { LiveProgress, Options, Progress } from "../../types.js";
import type { Observer } from "../session/session.js";

export type Watcher = Required<Options>["onProgress"];

/** Calls `onProgress`, and throws an `Interrupt` if that asks to stop. */
export function report(onProgress: Watcher, progress: Progress, point: () => Float64Array): void {
  let live = true;
  const x = (): Float64Array => {
    if (!live) throw new InputError("progress.x() can be called only while onProgress runs.");
    return point();
  };
  try {
    // Not enumerable, so that a report can be posted to another thread or stored as it is.
    if (onProgress(Object.defineProperty(progress as LiveProgress, "x", { value: x })) === false)
      throw new Interrupt("aborted");
  } finally {
    live = false;
  }
}

/** Turns `onProgress` into what a session calls. */
export function observe(onProgress: Watcher, { problem, sense, offset }: CanonicalProblem): Observer {
  return (session) => {
    const { iterate, clock } = session;
    const { check } = iterate;
    iterate.measure();
    const objective = sense * check.measures.objective + offset;
    const progress: Progress = {
      iteration: clock.iterations,
      objective,
      residuals: check.residuals(),
      method: clock.method,
      seconds: clock.seconds,
    };
    report(onProgress, progress, () => session.arena.read(iterate.answer.x, problem.n));
  };
}
