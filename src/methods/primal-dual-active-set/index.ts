// The search of model/face-search.ts as an attempt of its own. docs/methods/primal-dual-active-set.md describes it.
import { isWide, searchFaces } from "../../model/face-search.js";
import { completeMultipliers } from "../../model/problems.js";
import { newtonWork } from "../cost.js";
import type { Ending, Method, Start, Task } from "../task.js";

/** A start's multipliers say more of the face than its slacks, which a change of the data has moved. */
const WARM_WEIGHT = 1e6;
/** An iteration takes about this share of an interior point's: it has one solve, and no slacks. */
const ITERATION_SHARE = 0.3;

export class PrimalDualActiveSet implements Method {
  readonly outlivesMatrices = true;

  constructor(private readonly task: Task) {}

  run(start: Start, budget = Infinity): Ending {
    const { task } = this;
    const { arena, problem, point, faces } = task;
    if (!start.resume) completeMultipliers(arena, problem, point, point.z);
    if (!start.y && (start.x || isWide(problem))) faces.guessFromSlacks(point);
    else faces.guess(point, start.y ? WARM_WEIGHT : 1);
    const affordable = (): number => {
      // The budget leaves out the fill, which only the first face shows, and which this method pays for in full.
      const work = newtonWork(arena, problem);
      const fill = Math.max(0, faces.sparseFactorTime - work);
      return ((budget / work) * (work + fill)) / (ITERATION_SHARE * work + fill);
    };
    const found = searchFaces(faces, affordable, () => {
      task.startIteration();
      const finding = faces.solve();
      if (finding === "wrong") arena.kernels.publishFace(faces.face.ref, point.ref);
      return finding;
    });
    return found ? "passed" : "over-budget";
  }
}
