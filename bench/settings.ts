// The command line of the benchmark.
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { SOLVER_NAMES, type SolverName } from "./peers/solvers.js";

export interface Settings {
  /** Sections and folders. */
  targets: string[];
  help: boolean;
  solvers?: SolverName[];
  only: RegExp;
  tolerance: number;
  timeLimit?: number;
  out: string;
}

export const OPTIONS_HELP = `  --solvers A,B     of ${SOLVER_NAMES.join(", ")}; ratios are to the first
  --only REGEX      only the problems whose names match
  --tolerance T     1e-6 by default
  --time-limit S    seconds for one solve
  --out FOLDER      for the profile and the verdicts; bench/results by default`;

/** npm runs a script in the project's root, but a path is meant from where the command was typed. */
export const fromCaller = (path: string): string => resolve(process.env.INIT_CWD ?? ".", path);

function positive(option: string, text: string): number {
  const value = Number(text);
  if (value > 0 && value < Infinity) return value;
  throw new Error(`--${option} must be a positive number, not ${text}.`);
}

function solverNamed(text: string): SolverName {
  const solver = SOLVER_NAMES.find((name) => name === text);
  if (solver) return solver;
  throw new Error(`There is no solver ${text}.`);
}

export function readSettings(args: string[]): Settings {
  const text = { type: "string" } as const;
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { solvers: text, only: text, tolerance: text, "time-limit": text, out: text, help: { type: "boolean" } },
  });
  const { solvers, only = "", tolerance = "1e-6", "time-limit": timeLimit, out, help = false } = values;
  return {
    targets: positionals,
    help,
    solvers: solvers === undefined ? undefined : [...new Set(solvers.split(","))].map(solverNamed),
    only: new RegExp(only),
    tolerance: positive("tolerance", tolerance),
    timeLimit: timeLimit === undefined ? undefined : positive("time-limit", timeLimit),
    out: out === undefined ? fileURLToPath(new URL("results", import.meta.url)) : fromCaller(out),
  };
}
