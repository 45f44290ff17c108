// Many problems that differ only in their numbers. A kernel settles what it can, and the rest are solved one by one.
import { InputError } from "../../errors.js";
import { type BatchOutline, itemProblem, outlineBatch } from "../../input/batch.js";
import { readOptions } from "../../input/options.js";
import { convexifyIf, readProblem } from "../../input/problem.js";
import { now } from "../../runtime/clock.js";
import type { Engine } from "../../runtime/engine.js";
import { type BatchResult, type Options, STATUSES } from "../../types.js";
import { solveOn } from "../solve.js";
import { type Answers, batchResult, newAnswers } from "./answers.js";
import { QuickItems, suitsKernel } from "./quick.js";

class BatchRun {
  readonly answers: Answers;
  private readonly endsAt: number;

  constructor(
    private readonly engine: Engine,
    private readonly batch: BatchOutline,
    private readonly options: Options,
    private readonly firstNumber: number,
  ) {
    this.endsAt = now() + 1000 * (options.timeLimit ?? Infinity);
    this.answers = newAnswers(batch.count, batch.shared.A.cols, batch.shared.A.rows);
  }

  solveAll(quick: QuickItems | undefined): void {
    const { count } = this.batch;
    for (let first = 0, room = quick?.room ?? 1; first < count; first += room) {
      if (this.secondsLeft() <= 0) return this.giveUp(first, count);
      for (const k of quick?.solve(first, Math.min(room, count - first), this.answers) ?? [0]) this.solveOne(first + k);
    }
  }

  private secondsLeft(): number {
    return this.endsAt === Infinity ? Infinity : (this.endsAt - now()) / 1000;
  }

  private solveOne(k: number): void {
    const { answers, options } = this;
    const timeLimit = this.secondsLeft();
    if (timeLimit <= 0) return this.giveUp(k, k + 1);
    try {
      const item = itemProblem(this.batch, k);
      const { status, x, y, z, objective } = solveOn(
        this.engine,
        item,
        timeLimit < Infinity ? { ...options, timeLimit } : options,
      );
      answers.codes[k] = STATUSES.indexOf(status);
      answers.x.set(x, k * x.length);
      answers.y.set(y, k * y.length);
      answers.z.set(z, k * z.length);
      answers.objective[k] = objective;
    } catch (error) {
      throw error instanceof InputError ? new InputError(`In item ${this.firstNumber + k}: ${error.message}`) : error;
    }
  }

  /** Items that the time limit leaves unread have no point. */
  private giveUp(first: number, end: number): void {
    const { codes, x, y, z, objective } = this.answers;
    codes.fill(STATUSES.indexOf("time-limit"), first, end);
    for (const numbers of [x, y, z, objective]) {
      const stride = numbers.length / codes.length;
      numbers.fill(NaN, first * stride, end * stride);
    }
  }
}

/** For a piece of a larger batch, errors count the items from `firstNumber`. */
export function solveItemsOn(
  engine: Engine,
  problem: unknown,
  items: unknown,
  given: unknown,
  firstNumber = 0,
): Answers {
  const options = readOptions(given);
  const batch = outlineBatch(problem, items);
  const run = new BatchRun(engine, batch, options, firstNumber);
  return engine.run((arena) => {
    const canonical = readProblem(arena, batch.shared.source);
    const quick = batch.count > 0 && suitsKernel(canonical, options);
    if (!quick) arena.release();
    else if (!batch.varying.some(({ field }) => field === "P")) convexifyIf(options.convexify, arena, canonical);
    run.solveAll(quick ? new QuickItems(arena, batch, canonical, options) : undefined);
    if (canonical.warnings) run.answers.warnings = canonical.warnings;
    return run.answers;
  });
}

export const solveBatchOn = (engine: Engine, problem: unknown, items: unknown, options: unknown): BatchResult =>
  batchResult(solveItemsOn(engine, problem, items, options));
