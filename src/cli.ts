#!/usr/bin/env node
import { parseArgs } from "node:util";
import { InputError, OutOfMemoryError, type Problem, type Progress, type Result, solve } from "./index.js";
import { readProblem } from "./io.js";

const USAGE = `Usage: qpwasm FILE [--progress]

Solves the quadratic program in FILE (JSON, plain or gzipped).

  --progress   print each iteration on standard error
  --help       print this text`;

const SHOWN_VALUES = 6;
const EXIT_BAD_INPUT = 2;
const EXIT_CODES: Partial<Record<Result["status"], number>> = {
  optimal: 0,
  "local-optimum": 0,
  infeasible: 3,
  unbounded: 4,
};
const EXIT_UNFINISHED = 5;

function showResiduals({ primal, dual, gap }: Result["residuals"]): string {
  return `primal ${primal.toExponential(1)}, dual ${dual.toExponential(1)}, gap ${gap.toExponential(1)}`;
}

function showProgress({ iteration, objective, residuals }: Progress): void {
  console.error(
    `${String(iteration).padStart(4)}  ${objective.toExponential(10).padStart(17)}  ${showResiduals(residuals)}`,
  );
}

function report(problem: Problem, result: Result): string {
  const { x, y } = result;
  const values = Array.from(x.subarray(0, SHOWN_VALUES), (value) => Number(value.toPrecision(8))).join(", ");
  return [
    `problem    ${problem.q.length} variables, ${y.length} rows`,
    `status     ${result.status}: ${result.message}`,
    `objective  ${result.objective}`,
    `residuals  ${showResiduals(result.residuals)}`,
    `method     ${result.method}, ${result.iterations} iterations, ${result.seconds.toFixed(3)} s`,
    `x          ${values}${x.length > SHOWN_VALUES ? ", …" : ""}`,
  ].join("\n");
}

async function main(): Promise<number> {
  const options = { help: { type: "boolean" }, progress: { type: "boolean" } } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (values.help) {
    console.log(USAGE);
    return 0;
  }
  if (positionals.length !== 1) throw new InputError("Name one problem file; see qpwasm --help.");
  const problem = await readProblem(positionals[0]);
  const result = solve(problem, { onProgress: values.progress ? showProgress : undefined });
  console.log(report(problem, result));
  return EXIT_CODES[result.status] ?? EXIT_UNFINISHED;
}

process.exitCode = await main().catch((error: NodeJS.ErrnoException) => {
  if (!(error instanceof InputError || error instanceof OutOfMemoryError || error.code?.startsWith("ERR_PARSE_ARGS")))
    throw error;
  console.error(`qpwasm: ${error.message}`);
  return EXIT_BAD_INPUT;
});
