// Solves problems from the queue until it is told to stop. Run one on each machine.
import { availableParallelism } from "node:os";
import { UnrecoverableError, Worker } from "bullmq";
import { createPool, InputError } from "qpwasm/pool";
import { connection, QUEUE } from "./queue.js";

const threads = Number(process.env.THREADS ?? availableParallelism());
/** A dead worker's jobs go to another after about this long. */
const lockDuration = Number(process.env.LOCK_MILLISECONDS ?? 30_000);

// Solving on other threads leaves this one free to renew its locks, however long a solve takes.
const pool = createPool({ workers: threads });

async function solveJob({ data }) {
  try {
    // The queue stores JSON. A missing side arrives as `null`, which the solver takes for infinite.
    return await pool.solve(data.problem, data.options);
  } catch (error) {
    // Bad input would fail again, so it is not retried.
    throw error instanceof InputError ? new UnrecoverableError(error.message) : error;
  }
}

const worker = new Worker(QUEUE, solveJob, {
  connection,
  concurrency: 4 * threads,
  lockDuration,
  stalledInterval: lockDuration,
  maxStalledCount: 3,
});
worker.on("active", (job) => console.log(`started ${job.id}`));
worker.on("completed", (job) => console.log(`finished ${job.id}`));
worker.on("error", (error) => console.error(error.message));

for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => worker.close().then(() => pool.close()));
