// The pool on Node's worker threads. Elsewhere, package.json leads to pool/web.ts.
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { openPool } from "./pool/pool.js";
import { type Spawn, workerScript } from "./pool/thread.js";
import type { Pool, PoolOptions } from "./pool/types.js";

export * from "./pool/public.js";

const START = `
const { parentPort } = require("node:worker_threads");
parentPort.on("message", qpwasm.serve((message, transfer) => parentPort.postMessage(message, transfer)));`;

const spawn: Spawn = (onReply, onDeath) => {
  // The parent's flags, such as --input-type or --import, are not meant for this script.
  const worker = new Worker(workerScript(START), { eval: true, execArgv: [] });
  let cause: unknown;
  worker.on("message", onReply);
  worker.on("error", (error) => (cause = error));
  worker.on("exit", (code) => onDeath(cause ?? new Error(`The thread exited with code ${code}.`)));
  return {
    post: (request, transfer) => worker.postMessage(request, transfer),
    keepAlive: (wanted) => (wanted ? worker.ref() : worker.unref()),
    terminate() {
      // Bun lets the process end while a worker does, before the caller's `await` has returned.
      const awake = setInterval(() => {}, 1000);
      return worker.terminate().finally(() => clearInterval(awake));
    },
  };
};

/** A pool of worker threads. They start when there is work for them. */
export function createPool(options?: PoolOptions): Pool {
  return openPool(spawn, availableParallelism(), options);
}
