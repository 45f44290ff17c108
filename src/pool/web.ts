// The pool on Web Workers.
import { openPool } from "./pool.js";
import { type Spawn, workerScript } from "./thread.js";
import type { Pool, PoolOptions } from "./types.js";

export * from "./public.js";

/** A browser starts a worker only while its parent is idle, so a request waits for its threads, and later ones for it. */
const START = `
const handle = qpwasm.serve((message, transfer) => self.postMessage(message, transfer));
let turn = Promise.resolve();
self.onmessage = ({ data }) => {
  turn = turn
    .then(() => data.threads > 1 && qpwasm.startThreads(data.threads))
    .then(() => handle(data))
    .catch((error) => setTimeout(() => { throw error; }));
};
self.onmessageerror = () => { throw new Error("A request could not be read."); };`;

let scriptUrl: string | undefined;

const spawn: Spawn = (onReply, onDeath) => {
  scriptUrl ??= URL.createObjectURL(new Blob([workerScript(START)], { type: "text/javascript" }));
  const worker = new Worker(scriptUrl, { type: "module", name: "qpwasm" });
  worker.onmessage = (event) => onReply(event.data);
  worker.onmessageerror = () => onDeath(new Error("A reply could not be read."));
  worker.onerror = (event) => {
    event.preventDefault();
    onDeath(new Error(event.message || "The worker did not start. A content security policy needs worker-src blob:."));
  };
  return {
    post: (request, transfer) => worker.postMessage(request, transfer),
    keepAlive: () => {},
    terminate: async () => worker.terminate(),
  };
};

/** A pool of Web Workers. They start when there is work for them. */
export function createPool(options?: PoolOptions): Pool {
  return openPool(spawn, globalThis.navigator?.hardwareConcurrency || 2, options);
}
