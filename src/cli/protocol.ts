import type { Options, Problem, Progress, Result } from "../types.js";
import type { Source } from "./source.js";

/** What the main thread asks of the worker. */
export interface Job {
  source: Source;
  options: Options;
  /** Send each iteration, not a few a second. */
  everyIteration: boolean;
  /** Shared. Its entry becomes 1 to stop the solve. */
  stop: Int32Array;
}

export interface Answer extends Pick<Problem, "variableNames" | "rowNames"> {
  result: Result;
  /** The iterations, thinned evenly if there are very many. */
  history: Progress[];
}

export type Message =
  | { kind: "warning" | "refusal"; text: string }
  | { kind: "solving" }
  | { kind: "progress"; progress: Progress }
  | { kind: "answer"; answer: Answer };
