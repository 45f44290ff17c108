/// <reference lib="esnext.disposable" preserve="true" />
import type { BatchItems, BatchResult, Options, ProblemInput, Progress, Result } from "../types.js";

export interface PoolOptions {
  /** The most workers. By default, one for each core. */
  workers?: number;
}

export interface JobOptions extends Omit<Options, "onProgress"> {
  /** As in `solve`, but without `x()`: the iterate stays in the worker. */
  onProgress?: (progress: Progress) => boolean | void;
  /** Rejects the call with the signal's reason, and stops its solves, running or not. */
  signal?: AbortSignal;
  /** Move the problem's large typed arrays to the worker instead of copying them. The caller's become empty. */
  transfer?: boolean;
}

export interface BatchOptions extends Omit<JobOptions, "onProgress"> {
  /** As in `solve`, with the problem's place in the list. Returning `false` aborts that problem alone. */
  onProgress?: (progress: Progress, index: number) => boolean | void;
  /** The most problems read ahead of the results taken. By default, 512 for each worker. */
  window?: number;
}

export type Problems = Iterable<ProblemInput> | AsyncIterable<ProblemInput>;

export interface Pool extends AsyncDisposable {
  /** Rejects where `solve` would throw, and with a `WorkerError` if the worker dies. */
  solve(problem: ProblemInput, options?: JobOptions): Promise<Result>;
  /** The results in order. A job that fails leaves its error in its place. */
  solveMany(problems: Problems, options?: BatchOptions): Promise<(Result | Error)[]>;
  /** As `solveMany`, one result at a time and in bounded memory. Leaving the loop cancels the rest. */
  stream(problems: Problems, options?: BatchOptions): AsyncGenerator<Result | Error, void>;
  /** As `solveBatch`, with the items shared out among the workers. */
  solveBatch(
    problem: ProblemInput,
    items: BatchItems,
    options?: Omit<JobOptions, "onProgress" | "transfer">,
  ): Promise<BatchResult>;
  /** Refuses new calls, ends the streams, waits for the other calls under way, and ends the workers. */
  close(): Promise<void>;
}
