import { type Options, type Progress, type Result, solve } from "qpwasm";
import { formatResult, LIMITS, parseProblem } from "qpwasm/io";
import { failure } from "../job.js";

export interface Request {
  file: File;
  method: Options["method"];
}

export interface Solution {
  result: Result;
  names: readonly string[];
  /** The result as JSON, with the names. */
  download: Blob;
}

export type Reply =
  | { kind: "read"; variables: number; rows: number; warnings: string[] }
  | { kind: "progress"; steps: Progress[] }
  | ({ kind: "solved" } & Solution);

const send = (reply: Reply): void => postMessage(reply);

/** Iterations can take microseconds, so they are sent in batches. */
const BATCH_SECONDS = 0.05;

async function run({ file, method }: Request): Promise<void> {
  if (file.size > LIMITS.bytes) throw new Error(`The file is larger than ${LIMITS.bytes / 2 ** 20} MiB.`);
  const warnings: string[] = [];
  const problem = parseProblem(new Uint8Array(await file.arrayBuffer()), { onWarning: (text) => warnings.push(text) });
  const { A, q, rowNames } = problem;
  send({ kind: "read", variables: q.length, rows: !A ? 0 : "rows" in A ? A.rows : A.length, warnings });

  const steps: Progress[] = [];
  let sentAt = -Infinity;
  const result = solve(problem, {
    method,
    onProgress({ iteration, objective, residuals, method, seconds }) {
      steps.push({ iteration, objective, residuals: { ...residuals }, method, seconds });
      if (seconds - sentAt < BATCH_SECONDS) return;
      sentAt = seconds;
      send({ kind: "progress", steps: steps.splice(0) });
    },
  });
  const { iterations: iteration, objective, residuals, seconds } = result;
  send({ kind: "progress", steps: [...steps, { iteration, objective, residuals, method: result.method, seconds }] });

  const names = problem.variableNames ?? Array.from(result.x, (_, j) => `x${j + 1}`);
  const json = formatResult(result, { variableNames: names, rowNames });
  send({ kind: "solved", result, names, download: new Blob([json], { type: "application/json" }) });
}

onmessage = ({ data }: MessageEvent<Request>) => run(data).catch((error) => postMessage(failure(error)));
