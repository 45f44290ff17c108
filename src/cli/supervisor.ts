import { Worker } from "node:worker_threads";
import { InputError } from "../errors.js";
import { LiveLine } from "./live-line.js";
import type { Answer, Job, Message } from "./protocol.js";
import { showIteration, showLive } from "./report.js";
import { warn } from "./terminal.js";

/** `npx` passes on a Ctrl-C that the terminal has already delivered, so one press can arrive twice. */
const ECHO_MILLISECONDS = 200;

/** Runs a job in a worker and shows its progress. One Ctrl-C stops the solve, and another quits. */
export function supervise(request: Omit<Job, "stop">, script: URL): Promise<Answer> {
  const job: Job = { ...request, stop: new Int32Array(new SharedArrayBuffer(4)) };
  const line = new LiveLine(!job.everyIteration);
  line.text = "reading";
  let solving = false;
  let stoppedAt: number | undefined;

  function release(): void {
    line.close();
    process.off("SIGINT", interrupt);
  }

  function interrupt(): void {
    if (solving && stoppedAt === undefined) {
      stoppedAt = performance.now();
      Atomics.store(job.stop, 0, 1);
      line.text = "stopping after this iteration; Ctrl-C again quits";
    } else if (stoppedAt === undefined || performance.now() - stoppedAt > ECHO_MILLISECONDS) {
      release();
      process.kill(process.pid, "SIGINT");
    }
  }

  process.on("SIGINT", interrupt);
  return new Promise<Answer>((resolve, reject) => {
    const worker = new Worker(script, { workerData: job });
    worker.on("message", (message: Message) => {
      switch (message.kind) {
        case "warning":
          line.clear();
          return warn(message.text);
        case "solving":
          solving = true;
          line.text = "setting up";
          return;
        case "progress":
          if (job.everyIteration) process.stderr.write(`${showIteration(message.progress)}\n`);
          else if (stoppedAt === undefined) line.text = showLive(message.progress);
          return;
        case "refusal":
          return reject(new InputError(message.text));
        case "answer":
          return resolve(message.answer);
      }
    });
    worker.on("error", (error: NodeJS.ErrnoException) => {
      const full = error.code === "ERR_WORKER_OUT_OF_MEMORY";
      reject(full ? new InputError("The problem does not fit in Node's heap; raise --max-old-space-size.") : error);
    });
    worker.on("exit", () => reject(new Error("The solver's thread ended without an answer.")));
  }).finally(() => {
    if (stoppedAt === undefined) return release();
    // The handler stays a little, or the echo of a Ctrl-C would end the process before it prints.
    line.close();
    setTimeout(release, ECHO_MILLISECONDS).unref();
  });
}
