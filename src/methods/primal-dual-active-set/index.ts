// The primal-dual active-set method (Hintermüller, Ito and Kunisch, 2002), also known as block principal pivoting:
// solve a face, hold every constraint that its point violates, let go of every one with a wrong multiplier, and
// repeat. It often ends after a few factorizations, but nothing promises that, so it gives up when it stops gaining.
import { completeMultipliers } from "../../model/problems.js";
import { newtonWork } from "../cost.js";
import type { Ending, Method, Start, Task } from "../task.js";

/** A start's multipliers say more of the face than its slacks, which a change of the data has moved. */
const WARM_WEIGHT = 1e6;
/** Without multipliers, a constraint within this share of the shortest length is taken to be on its side. */
const ON_SIDE = 1e-9;
const UNSEEN_WEIGHT = 1e-30;
/**
 * A face of a dense P costs the cube of its free variables. From this many variables on, it starts with all held, and
 * an iteration frees the second number of them, or that share of those that are free.
 */
const WIDE = 80;
const LEAST_RELEASES = 16;
const RELEASED_SHARE = 0.5;
/** An iteration takes about this share of an interior point's: it has one solve, and no slacks. */
const ITERATION_SHARE = 0.3;
/** An iteration gains if it leaves at most this share of the fewest offences so far. */
const GAIN = 0.9;
/** Iterations in a row without a gain, before it gives up; and with so few offences that a cycle is the likely cause. */
const PATIENCE = 4;
const LONG_PATIENCE = 8;
const FEW = 8;
const FACES_WITHOUT_SOLUTION = 3;
/** Past its budget, each iteration must leave at most this share. */
const CLOSING_IN = 0.7;

export class PrimalDualActiveSet implements Method {
  readonly outlivesMatrices = true;

  constructor(private readonly task: Task) {}

  run(start: Start, budget = Infinity): Ending {
    const { task } = this;
    const { arena, problem, point, faces } = task;
    const wide = problem.P.dense && problem.n >= WIDE;
    const affordable = budget / (ITERATION_SHARE * newtonWork(arena, problem));
    this.guessFace(start, wide);
    let [fewest, mostFree, idle, unsolved] = [Infinity, 0, 0, 0];
    for (let k = 1; ; k++) {
      task.startIteration();
      const finding = faces.solve();
      if (finding === "adopted") return "done";
      if (finding === "wrong") arena.kernels.publishFace(faces.face.ref, point.ref);
      else if (finding === "curves-down" || ++unsolved === FACES_WITHOUT_SOLUTION) return "over-budget";
      const free = wide ? arena.kernels.dot(problem.n, faces.face.scale, faces.face.scale) : 0;
      const releases = wide ? Math.max(LEAST_RELEASES, RELEASED_SHARE * free) : Infinity;
      // Changing a random half breaks a cycle (Gu and Gao, 2021).
      const offences = faces.revise(releases, idle > 1 && fewest <= FEW ? k : 0);
      idle = offences <= GAIN * fewest || GAIN * free > mostFree ? 0 : idle + 1;
      if (offences === 0 || idle > (fewest <= FEW ? LONG_PATIENCE : PATIENCE)) return "over-budget";
      if (k >= affordable && offences > CLOSING_IN * fewest) return "over-budget";
      fewest = Math.min(fewest, offences);
      mostFree = Math.max(mostFree, free);
    }
  }

  private guessFace(start: Start, wide: boolean): void {
    const { arena, problem, point, faces, shortestLength } = this.task;
    if (!start.resume) completeMultipliers(arena, problem, point, point.z);
    if (start.y) faces.guess(point, WARM_WEIGHT, 0);
    else if (start.x || wide) faces.guess(point, UNSEEN_WEIGHT, ON_SIDE * shortestLength);
    else faces.guess(point, 1, 0);
  }
}
