// A leaf is a node with nothing left to split. If its relaxation has not settled it, the caller's own problem does:
// that has the rows in their own units, where a miss that is tiny beside a large coefficient still shows.
import { isRay } from "../../check/ray.js";
import type { Problem } from "../../generated/kernels.js";
import { withBounds } from "../../model/problems.js";
import type { Arena } from "../../runtime/arena.js";
import type { Outcome } from "../planner/phases.js";
import type { Clock } from "../session/clock.js";
import type { Switch } from "./draft.js";
import type { Incumbent } from "./incumbent.js";
import type { Relaxation } from "./relaxation.js";
import { provenBound, solveAside } from "./subproblem.js";

export class Leaf {
  constructor(
    private readonly problem: Problem,
    private readonly relaxation: Relaxation,
    private readonly switches: Switch[],
    private readonly clock: Clock,
  ) {}

  /** Solves the leaf at hand and offers its point. Returns the bound that this proves. */
  settle(incumbent: Incumbent): number {
    const { n, m } = this.problem;
    return this.relaxation.arena.scratch((arena) => {
      const { status, session, shift } = solveAside(arena, this.confined(arena), this.clock);
      if (shift) return Infinity;
      const { iterate } = session;
      iterate.measure();
      incumbent.offer(arena.read(iterate.answer.x, n), arena.read(iterate.answer.y, m), status !== "optimal");
      return status === "optimal" ? provenBound(iterate.check.measures) : -Infinity;
    });
  }

  /** For a leaf whose relaxation is unbounded: a ray from its allowed point x, if the check confirms one. */
  rayFrom(arena: Arena, x: Float64Array): Outcome | undefined {
    const problem = this.confined(arena);
    const outcome = solveAside(arena, problem, this.clock);
    if (outcome.status !== "unbounded") return undefined;
    const { iterate } = outcome.session;
    iterate.moveTo(arena.vectorOf(x));
    const { answer, direction, check } = iterate.candidate();
    const feasible = check.measures.primalExcess <= check.allowance;
    return feasible && isRay(arena, problem, answer.x, direction!) ? outcome : undefined;
  }

  /** The caller's problem with the leaf's whole numbers and switches. Every switch is fixed in a leaf. */
  private confined(arena: Arena): Problem {
    const { problem, relaxation } = this;
    const { box } = relaxation;
    const [lb, ub] = [arena.read(problem.lb, problem.n), arena.read(problem.ub, problem.n)];
    for (let j = 0; j < problem.n; j++) {
      if (box.grains[j] === 0) continue;
      lb[j] = relaxation.unscale(j, box.lower(j));
      ub[j] = relaxation.unscale(j, box.upper(j));
    }
    for (const { variable, control } of this.switches)
      if (relaxation.unscale(control, box.upper(control)) === 0) lb[variable] = ub[variable] = 0;
    return withBounds(arena, problem, arena.vectorOf(lb), arena.vectorOf(ub));
  }
}
