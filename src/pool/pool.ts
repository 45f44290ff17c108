import type { Result } from "../types.js";
import { Job, type JobSettings } from "./job.js";
import { solveInPieces } from "./pieces.js";
import { Scheduler } from "./scheduler.js";
import { Sequence } from "./sequence.js";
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

async function collect(sequence: Sequence): Promise<(Result | Error)[]> {
  const outcomes = [];
  try {
    do for (let outcome = sequence.take(); outcome; outcome = sequence.take()) outcomes.push(outcome);
    while (await sequence.more());
  } finally {
    sequence.end();
  }
  return outcomes;
}

export function openPool(spawn: Spawn, cores: number, poolOptions: unknown): Pool {
  const scheduler = new Scheduler(spawn, readWorkers(poolOptions) ?? cores);
  const streams = new Set<Sequence>();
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
    for (const sequence of streams) sequence.interrupt(closedError());
    if (calls > 0) await new Promise<void>((resolve) => (onIdle = resolve));
    await scheduler.stop();
  }

  const close = (): Promise<void> => (closing ??= shutDown());

  return {
    solve: (problem, options) => call(() => solveOne(scheduler, problem, options)),
    solveMany: (problems, options) => call(() => collect(new Sequence(scheduler, problems, readSettings(options)))),
    solveBatch: (problem, items, options) =>
      call(() => solveInPieces(scheduler, problem, items, readSettings(options))),
    async *stream(problems, options) {
      if (closing) throw closedError();
      const sequence = new Sequence(scheduler, problems, readSettings(options));
      streams.add(sequence);
      try {
        do for (let outcome = sequence.take(); outcome; outcome = sequence.take()) yield outcome;
        while (await sequence.more());
      } finally {
        streams.delete(sequence);
        sequence.end();
      }
    },
    close,
    [ASYNC_DISPOSE]: close,
  };
}
