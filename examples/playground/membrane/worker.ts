import type { Status } from "qpwasm";
import { failure } from "../job.js";
import { membraneProblem, type ObstacleName } from "./problem.js";

export type Engine = "wasm" | "js";

export interface Request {
  engine: Engine;
  obstacle: ObstacleName;
  side: number;
}

export interface Reply {
  kind: "iterate";
  x: Float64Array;
  iteration: number;
  objective: number;
  seconds: number;
  /** Only on the last one. */
  status?: Status;
}

function send(reply: Omit<Reply, "kind">): void {
  postMessage({ kind: "iterate", ...reply }, { transfer: [reply.x.buffer] });
}

onmessage = async ({ data: { engine, obstacle, side } }: MessageEvent<Request>) => {
  try {
    const { solve } = await (engine === "wasm" ? import("qpwasm") : import("qpwasm/js"));
    const { x, iterations, objective, seconds, status } = solve(membraneProblem(obstacle, side), {
      onProgress: (p) => send({ x: p.x(), iteration: p.iteration, objective: p.objective, seconds: p.seconds }),
    });
    send({ x, iteration: iterations, objective, seconds, status });
  } catch (error) {
    postMessage(failure(error));
  }
};
