// `pool.solveBatch`: the flat arrays are cut into pieces, and each piece is a job.
import { InputError } from "../errors.js";
import { type BatchOutline, outlineBatch, valuesOf } from "../input/batch.js";
import { type Answers, batchResult, newAnswers } from "../pipeline/batch/answers.js";
import type { BatchResult } from "../types.js";
import { Job } from "./job.js";
import { TAPED_NUMBERS } from "./packet.js";
import type { Scheduler } from "./scheduler.js";
import type { Settings } from "./settings.js";
import { whenAborted } from "./signal.js";

/** So that the workers finish together, although items differ in cost. */
const PIECES_A_WORKER = 8;

function itemsInPiece({ shared, varying, count }: BatchOutline, workers: number): number {
  // Every piece carries the problem, which should not outweigh its items.
  const numbers = Math.max(TAPED_NUMBERS, shared.P.entries + shared.A.entries);
  const fitting = Math.floor(numbers / varying.reduce((sum, { stride }) => sum + stride, 0));
  return Math.max(1, Math.min(fitting, Math.ceil(count / (PIECES_A_WORKER * workers))));
}

function place(piece: Answers, first: number, all: Answers): void {
  for (const field of ["codes", "x", "y", "z", "objective"] as const)
    all[field].set(piece[field], first && first * (piece[field].length / piece.codes.length));
  if (piece.warnings) all.warnings = piece.warnings;
}

export async function solveInPieces(
  scheduler: Scheduler,
  problem: unknown,
  items: unknown,
  { options, signal, onProgress }: Settings,
): Promise<BatchResult> {
  if (onProgress) throw new InputError("pool.solveBatch reports no progress. Use solveMany, or leave onProgress out.");
  signal?.throwIfAborted();
  const endsAt = Date.now() + 1000 * (options?.timeLimit ?? Infinity);
  const batch = outlineBatch(problem, items);
  const { shared, varying, count } = batch;
  const all = newAnswers(count, shared.A.cols, shared.A.rows);
  const jobs: Job[] = [];
  const failures: Promise<Error | void>[] = [];
  let stopListening!: () => void;
  const aborted = new Promise<void>((resolve) => (stopListening = whenAborted(signal, resolve)));
  try {
    // An empty batch is one piece too, so that its problem is validated.
    for (let first = 0, size = itemsInPiece(batch, scheduler.workers); first < count || first === 0; first += size) {
      const parts = varying.map((part) => [part.field, valuesOf(part, first, first + size)]);
      const piece = { items: count > 0 ? Object.fromEntries(parts) : items, first, endsAt };
      let settle!: (failure: Error | void) => void;
      failures.push(new Promise((resolve) => (settle = resolve)));
      jobs.push(
        new Job(scheduler.slabs, shared.source, { options, piece }, (outcome) =>
          settle(outcome instanceof Error ? outcome : place(outcome as Answers, first, all)),
        ),
      );
    }
    for (const job of jobs) scheduler.submit(job);
    // In order, so that the error is that of the first bad item.
    for (const next of failures) {
      const failure = await Promise.race([next, aborted]);
      signal?.throwIfAborted();
      if (failure) throw failure;
    }
    return batchResult(all);
  } finally {
    stopListening();
    scheduler.cancel(jobs);
  }
}
