import type { Result } from "../types.js";
import { Batch } from "./batch.js";
import { Job, type JobSettings } from "./job.js";
import { solveInPieces } from "./pieces.js";
import { Scheduler } from "./scheduler.js";
import { readSettings, readWorkers } from "./settings.js";
import { whenAborted } from "./signal.js";
import type { Spawn } from "./thread.js";
import type { Pool } from "./types.js";

/** Where the symbol is missing, compilers of `await using` look for this one. */
const ASYNC_DISPOSE: typeof Symbol.asyncDispose = (Symbol.asyncDispose ?? Symbol.for("Symbol.asyncDispose")) as never;

const closedError = (): Error => new Error("The pool is closed. Make another with createPool().");

function solveOne(scheduler: Scheduler, problem: unknown, options: unknown): Promise<Result> {
  return new Promise((resolve, reject) => {
    const settings = readSettings(options);
    const { signal } = settings;
    signal?.throwIfAborted();
    const job = new Job(scheduler.slabs, problem, settings as JobSettings, (outcome) => {
      stopListening();
      if (outcome instanceof Error) reject(outcome);
      else resolve(outcome as Result);
    });
    const stopListening = whenAborted(signal, () => {
      stopListening();
      scheduler.cancel([job]);
      reject(signal!.reason);
    });
    scheduler.submit(job);
  });
}

async function collect(batch: Batch): Promise<(Result | Error)[]> {
  const outcomes = [];
  try {
    do for (let outcome = batch.take(); outcome; outcome = batch.take()) outcomes.push(outcome);
    while (await batch.more());
  } finally {
    batch.end();
  }
  return outcomes;
}

export function openPool(spawn: Spawn, cores: number, poolOptions: unknown): Pool {
  const scheduler = new Scheduler(spawn, readWorkers(poolOptions) ?? cores);
  const streams = new Set<Batch>();
  let calls = 0;
  let onIdle = (): void => {};
  let closing: Promise<void> | undefined;

  async function call<T>(work: () => Promise<T>): Promise<T> {
    if (closing) throw closedError();
    calls++;
    try {
      return await work();
    } finally {
      if (--calls === 0) onIdle();
    }
  }

  async function shutDown(): Promise<void> {
    for (const batch of streams) batch.interrupt(closedError());
    if (calls > 0) await new Promise<void>((resolve) => (onIdle = resolve));
    await scheduler.stop();
  }

  const close = (): Promise<void> => (closing ??= shutDown());

  return {
    solve: (problem, options) => call(() => solveOne(scheduler, problem, options)),
    solveMany: (problems, options) => call(() => collect(new Batch(scheduler, problems, readSettings(options)))),
    solveBatch: (problem, items, options) =>
      call(() => solveInPieces(scheduler, problem, items, readSettings(options))),
    async *stream(problems, options) {
      if (closing) throw closedError();
      const batch = new Batch(scheduler, problems, readSettings(options));
      streams.add(batch);
      try {
        do for (let outcome = batch.take(); outcome; outcome = batch.take()) yield outcome;
        while (await batch.more());
      } finally {
        streams.delete(batch);
        batch.end();
      }
    },
    close,
    [ASYNC_DISPOSE]: close,
  };
}
