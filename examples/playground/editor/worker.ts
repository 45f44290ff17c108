import { type Result, solve } from "qpwasm";
import { parseProblem } from "qpwasm/io";
import { failure } from "../job.js";

/** A variable or a constraint of the answer. */
export interface Entry {
  name: string;
  value: number;
  /** The objective's rate as the side that holds it grows. */
  price: number;
  /** For a constraint in a conflict: how far its side must move. */
  move?: number;
  /** For a variable of an unbounded model: its part in the direction that improves the objective for ever. */
  direction?: number;
}

export interface Reply {
  kind: "solved";
  result: Result;
  /** What the reader found doubtful. */
  warnings: string[];
  variables: Entry[];
  constraints: Entry[];
}

/** A model with whole numbers can take for ever. This ends it with the best point found. */
const TIME_LIMIT = 10;

function run(text: string): Reply {
  const problem = parseProblem(text, { format: "lp" });
  const result = solve(problem, { timeLimit: TIME_LIMIT });
  const { x, y, z, rowValues, shift } = result;
  const sign = problem.maximize ? 1 : -1;
  const variables = problem.variableNames!.map((name, j) => ({
    name,
    value: x[j],
    price: sign * z[j],
    direction: result.status === "unbounded" ? result.direction![j] : undefined,
  }));
  const constraints = (problem.rowNames ?? []).map((name, i) => ({
    name,
    value: rowValues![i],
    price: sign * y[i],
    move: shift && -shift[i],
  }));
  return { kind: "solved", result, warnings: problem.warnings ?? [], variables, constraints };
}

onmessage = ({ data }: MessageEvent<string>) => {
  try {
    postMessage(run(data));
  } catch (error) {
    postMessage(failure(error));
  }
};
