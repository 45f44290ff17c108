import { parentPort, workerData } from "node:worker_threads";
import { InputError, OutOfMemoryError, type Progress, solve, startThreads, stopThreads } from "../index.js";
import { History } from "./history.js";
import type { Answer, Job, Message } from "./protocol.js";
import { loadProblem } from "./source.js";

/** An iteration can take microseconds, and a message for each would cost more than the solve. */
const SECONDS_BETWEEN_MESSAGES = 0.05;

const send = (message: Message): void => parentPort!.postMessage(message);

async function answer({ source, options, everyIteration, stop }: Job): Promise<Answer> {
  const problem = await loadProblem(source, (text) => send({ kind: "warning", text }));
  const history = new History();
  let sentAt = -Infinity;
  const onProgress = (progress: Progress): boolean => {
    history.add(progress);
    if (everyIteration || progress.seconds - sentAt >= SECONDS_BETWEEN_MESSAGES) {
      sentAt = progress.seconds;
      send({ kind: "progress", progress });
    }
    return Atomics.load(stop, 0) === 0;
  };
  if (options.threads) await startThreads(options.threads);
  send({ kind: "solving" });
  const result = solve(problem, { ...options, onProgress });
  return { result, history: history.points, variableNames: problem.variableNames, rowNames: problem.rowNames };
}

/** Reads and solves. Both block their thread, so they run here and leave the main one free for Ctrl-C. */
export async function work(): Promise<void> {
  try {
    send({ kind: "answer", answer: await answer(workerData as Job) });
  } catch (error) {
    if (!(error instanceof InputError || error instanceof OutOfMemoryError)) throw error;
    send({ kind: "refusal", text: error.message });
  } finally {
    stopThreads();
  }
}
