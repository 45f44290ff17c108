// Helper threads for the factorization. They share one memory with an engine of their own, and sleep inside a kernel.
import { Crew } from "../generated/kernels.js";
import type { Arena } from "./arena.js";
import { Engine } from "./engine.js";
import { instantiateWasm, LIMIT_BYTES, wasmEngine } from "./wasm.js";

/** Threads wait for each other by spinning, so more of them than cores would slow all down. */
const coreCount = (): number =>
  builtIn("node:os")?.availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1;

/** Reached at run time, so that no bundler meets a Node built-in. */
const builtIn = ((name: string) => globalThis.process?.getBuiltinModule?.(name)) as <
  Name extends "node:os" | "node:worker_threads",
>(
  name: Name,
) => (Name extends "node:os" ? typeof import("node:os") : typeof import("node:worker_threads")) | undefined;

const HELP = `(port, { module, memory, crew, thread }) => {
  const { helpCrew } = new WebAssembly.Instance(module, { env: { memory } }).exports;
  port.postMessage("ready");
  for (;;) helpCrew(crew, thread);
}`;

interface Helper {
  /** Whether it came up. */
  ready(): Promise<boolean>;
  terminate(): void;
}

function spawnInNode(workerData: object): Helper {
  const source = `const { parentPort, workerData } = process.getBuiltinModule("node:worker_threads"); (${HELP})(parentPort, workerData);`;
  const worker = new (builtIn("node:worker_threads")!.Worker)(source, { eval: true, workerData, execArgv: [] });
  const up = new Promise<boolean>((resolve) =>
    worker
      .once("message", () => resolve(true))
      .on("error", () => resolve(false))
      .once("exit", () => resolve(false)),
  );
  worker.unref();
  const ready = (): Promise<boolean> => {
    worker.ref();
    return up.finally(() => worker.unref());
  };
  return { ready, terminate: () => void worker.terminate() };
}

function spawnInBrowser(data: object): Helper {
  const url = URL.createObjectURL(
    new Blob([`onmessage = ({ data }) => (${HELP})(self, data);`], { type: "text/javascript" }),
  );
  const worker = new Worker(url);
  const up = new Promise<boolean>((resolve) => {
    worker.onmessage = () => resolve(true);
    worker.onerror = () => resolve(false);
  }).finally(() => URL.revokeObjectURL(url));
  worker.postMessage(data);
  return { ready: () => up, terminate: () => worker.terminate() };
}

class SharedEngine {
  readonly engine: Engine;
  readonly helpers: Helper[] = [];
  /** Held open, so that the engine keeps the memory that the helpers are in. */
  private readonly arena: Arena;
  private readonly module: WebAssembly.Module;

  constructor(private readonly spawn: (data: object) => Helper) {
    const { instance, module } = instantiateWasm(true);
    this.module = module;
    this.engine = new Engine(() => instance, LIMIT_BYTES);
    this.arena = this.engine.open();
    this.arena.heap.crew = { ref: new Crew(this.arena).ref, threads: 1 };
  }

  use(threads: number): void {
    const { helpers, module } = this;
    const { kernels, crew } = this.arena.heap;
    while (helpers.length + 1 < threads)
      helpers.push(this.spawn({ module, memory: kernels.memory, crew: crew!.ref, thread: helpers.length + 1 }));
    crew!.threads = threads;
  }
}

let shared: SharedEngine | undefined;

function share(wanted: number): SharedEngine | undefined {
  const threads = Math.min(Math.floor(wanted), coreCount());
  const spawn = builtIn("node:worker_threads")
    ? spawnInNode
    : globalThis.crossOriginIsolated
      ? spawnInBrowser
      : undefined;
  if (!(threads > 1) || !spawn) return undefined;
  try {
    (shared ??= new SharedEngine(spawn)).use(threads);
    return shared;
  } catch {
    return undefined; // No shared memory or no workers: one thread gives the same answer.
  }
}

/** @internal The engine for these options, which are not validated yet. */
export function engineFor(options?: { threads?: number }): Engine {
  const threads = options?.threads;
  return (typeof threads === "number" && share(threads)?.engine) || wasmEngine;
}

/**
 * Starts the helpers for `threads` ahead of a solve, and says how many threads can run. A browser starts a worker only
 * while its parent is idle, so without this call the first solve there runs alone.
 */
export async function startThreads(threads: number): Promise<number> {
  const helpers = share(threads)?.helpers.slice(0, threads - 1) ?? [];
  return 1 + (await Promise.all(helpers.map((helper) => helper.ready()))).filter(Boolean).length;
}

/** Ends the helpers, and lets go of their memory once no `Solver` uses it. */
export function stopThreads(): void {
  shared?.helpers.forEach((helper) => helper.terminate());
  shared = undefined;
}
