// What a Solver holds in kernel memory, and when it lets go of it.
import type { Solved } from "../../derivatives/index.js";
import { applyChanges, readChanges } from "../../input/changes.js";
import { givesStart } from "../../input/options.js";
import { type CanonicalProblem, convexifyIf, readProblem } from "../../input/problem.js";
import { exportProblem } from "../../input/export.js";
import type { Start } from "../../methods/task.js";
import { problemOn } from "../../model/problems.js";
import type { Arena } from "../../runtime/arena.js";
import type { Engine } from "../../runtime/engine.js";
import type { Options, Problem, Result } from "../../types.js";
import { Clock } from "../session/clock.js";
import { Session } from "../session/session.js";
import { loadStart, solveLoaded } from "../solve.js";

/**
 * The collector reports a forgotten solver only between turns of the event loop, and a loop may forget any number in
 * one turn. So beyond these limits the least recently used ones move to ordinary arrays, which need no report.
 */
const MOST_RESIDENT = 2000;
const MOST_RESIDENT_BYTES = 2 ** 30;

const RESUME: Start = { x: true, y: true, feasible: false, resume: true };

const residents = new Set<SolverState>();
/** Absent in workerd under an older compatibility date. There the limits above do all the work. */
const forgotten =
  typeof FinalizationRegistry === "function"
    ? new FinalizationRegistry<SolverState>((state) => state.dispose())
    : undefined;
let latest: SolverState | undefined;

interface Resident {
  arena: Arena;
  canonical: CanonicalProblem;
  session: Session;
  /** Where an update waits until it has been validated. */
  spare: CanonicalProblem["problem"];
}

/** The last answer, in ordinary arrays. */
type Answer = Record<"x0" | "y0", Float64Array>;

/** Completes a problem that has just been read. */
type Finish = (arena: Arena, canonical: CanonicalProblem) => void;

/** Puts back what exporting a problem loses. */
function restoring({ problem, warnings, convexified }: CanonicalProblem): Finish {
  const { single } = problem.P;
  return (_, canonical) => {
    canonical.problem.P.single = single;
    Object.assign(canonical, { warnings, convexified });
  };
}

export class SolverState {
  private resident: Resident | undefined;
  private readonly presolve: boolean;
  private stored: { problem: Problem; restore: Finish } | undefined;
  /** Whether the session's point is the last answer; if not, `storedAnswer` may be. */
  private warm = false;
  private storedAnswer: Answer | undefined;
  private busy = false;
  /** As first given, for later updates of P. */
  private triangle: CanonicalProblem["triangle"] | undefined;

  /** @param owner The object whose collection frees this. No reference to it is kept. */
  constructor(
    private readonly engine: Engine,
    problem: unknown,
    { presolve = false, convexify }: Options,
    owner: object,
  ) {
    this.presolve = presolve;
    this.load(owner, problem, (arena, canonical) => convexifyIf(convexify, arena, canonical));
  }

  solve(owner: object, options: Options): Result {
    const { canonical, session } = this.use(owner);
    const given = givesStart(options);
    const resume = this.warm && !given;
    session.clock.restart(options);
    const start = resume ? RESUME : loadStart(session, given ? options : (this.storedAnswer ?? options));
    this.storedAnswer = undefined;
    this.warm = false;
    this.busy = true;
    try {
      const result = solveLoaded(session, canonical, options, start);
      // The multipliers of a conflict and the points along a ray are no start for the next problem.
      this.warm = !result.shift && !result.direction && result.status !== "stalled";
      return result;
    } finally {
      this.busy = false;
    }
  }

  update(owner: object, source: unknown): void {
    const { canonical, session, spare } = this.use(owner);
    // Between solves, a session's passing memory is free.
    const scratch = session.passing;
    try {
      const { next, matrices, samePattern } = readChanges(scratch, source, canonical, spare);
      if (!samePattern) {
        const changed = { ...canonical, ...next };
        return this.load(owner, exportProblem(scratch, changed), restoring(changed));
      }
      applyChanges(scratch, next, canonical);
      // If presolve no longer fits, the next use sets the problem up anew.
      if (!session.reload(matrices, this.warm)) this.moveOut();
    } finally {
      scratch.clear();
    }
  }

  solved(owner: object): Solved {
    const { arena, canonical, session } = this.use(owner);
    const answer: Solved["answer"] = () => {
      const { x0, y0 } = this.lastAnswer()!;
      return { x: x0, y: y0 };
    };
    return { arena, canonical, units: session.form.units, answer };
  }

  dispose(): void {
    if (this.resident) this.engine.close(this.resident.arena);
    this.resident = this.stored = this.storedAnswer = undefined;
    residents.delete(this);
    forgotten?.unregister(this);
    if (latest === this) latest = undefined;
  }

  private use(owner: object): Resident {
    if (!this.resident) this.load(owner, this.stored!.problem, this.stored!.restore);
    else if (latest !== this) this.touch();
    return this.resident!;
  }

  private touch(): void {
    residents.delete(this);
    residents.add(this);
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    latest = this;
  }

  private lastAnswer(): Answer | undefined {
    if (!this.warm || !this.resident) return this.storedAnswer;
    const { arena, iterate, form } = this.resident.session;
    const [{ answer }, { original }] = [iterate, form];
    return { x0: arena.read(answer.x, original.n), y0: arena.read(answer.y, original.m) };
  }

  /** Sets up anew. What was there is let go only when that has worked. */
  private load(owner: object, problem: unknown, finish: Finish): void {
    const arena = this.engine.open();
    let resident: Resident;
    try {
      const canonical = readProblem(arena, problem);
      finish(arena, canonical);
      canonical.triangle = this.triangle ??= canonical.triangle;
      resident = {
        arena,
        canonical,
        session: new Session(arena, canonical.problem, { presolve: this.presolve }, new Clock()),
        spare: problemOn(arena, canonical.problem.P, canonical.problem.At),
      };
    } catch (error) {
      this.engine.close(arena);
      throw error;
    }
    const answer = this.lastAnswer();
    this.dispose();
    [this.resident, this.storedAnswer, this.warm] = [resident, answer, false];
    forgotten?.register(owner, this, this);
    this.touch();
    for (const oldest of residents) {
      if (oldest === this || (residents.size <= MOST_RESIDENT && arena.heap.usedBytes <= MOST_RESIDENT_BYTES)) break;
      if (!oldest.busy) oldest.moveOut();
    }
  }

  private moveOut(): void {
    const { arena, canonical } = this.resident!;
    const stored = { problem: exportProblem(arena, canonical), restore: restoring(canonical) };
    const answer = this.lastAnswer();
    this.dispose();
    [this.stored, this.storedAnswer, this.warm] = [stored, answer, false];
  }
}
