// The reports of `activeSet.onStep`, which are those that section 2.5.1 of the thesis prints for each iteration.
import { Place, type Step } from "../../generated/kernels.js";
import type { ActiveSetStep, WorkingConstraint } from "../../types.js";
import type { Task } from "../task.js";
import type { DirectionKind } from "./direction.js";

const CURVATURES = { newton: "positive", "zero-curvature": "zero", "negative-curvature": "negative" } as const;

export class Trace {
  private dropped: WorkingConstraint[] = [];

  constructor(
    private readonly task: Task,
    private readonly step: Step,
    private readonly onStep: (step: ActiveSetStep) => void,
  ) {}

  /** Call it while constraint k is still in the working set. */
  drop(k: number): void {
    this.dropped.push(this.constraint(k, this.place(k) === Place.AtUpper));
  }

  /** Call it when the step has a length, and before it is taken. */
  report(kind: Exclude<DirectionKind, "none">, length: number): void {
    const { task, step, dropped } = this;
    const { n, m } = task.problem;
    const workingSet: WorkingConstraint[] = [];
    for (let k = 0; k < n + m; k++) {
      if (Math.abs(this.place(k)) === 1) workingSet.push(this.constraint(k, this.place(k) === Place.AtUpper));
    }
    this.dropped = [];
    this.onStep({
      phase: step.working.firstPhase ? 1 : 2,
      x: task.inCallersUnits(task.point.x),
      dropped,
      workingSet,
      curvature: CURVATURES[kind],
      direction: task.inCallersUnits(step.d),
      length,
      added: step.blocker < 0 ? undefined : this.constraint(step.blocker >> 1, (step.blocker & 1) === 1),
    });
  }

  private place(k: number): Place {
    return this.task.arena.getIndex(this.step.working.places, k);
  }

  private constraint(k: number, upper: boolean): WorkingConstraint {
    const { n } = this.task.problem;
    return { kind: k < n ? "bound" : "row", index: k < n ? k : k - n, side: upper ? "upper" : "lower" };
  }
}
