// Runs the solvers on a set of problems, one at a time, and reports.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { machine, table } from "../measure.js";
import type { Settings } from "../settings.js";
import { geometricMean } from "../statistics.js";
import { Contender } from "./contender.js";
import { type Model, toModel } from "./model.js";
import { installPeers } from "./packages.js";
import { plotProfile } from "./plot.js";
import { ratiosTo, SHIFT_SECONDS, shiftedMean, type Times } from "./scores.js";
import type { ProblemSet } from "./sets.js";
import { judge, type Verdict } from "./verdicts.js";

interface Outcome {
  name: string;
  variables: number;
  rows: number;
  verdicts: Record<string, Verdict>;
}

async function solveAll(title: string, problems: ProblemSet["problems"], contenders: Contender[], tolerance: number) {
  const row = table(title, "Problem", "Variables", "  Rows", ...contenders.map(({ name }) => `${name} ms`));
  const outcomes: Outcome[] = [];
  const skipped: { name: string; reason: string }[] = [];
  for (const { name, make } of problems) {
    let model: Model;
    try {
      model = toModel(await make());
    } catch (error) {
      skipped.push({ name, reason: (error as Error).message });
      continue;
    }
    const attempts = [];
    for (const contender of contenders) attempts.push(await contender.measure(model));
    const verdicts = Object.fromEntries(judge(attempts, tolerance).map((verdict, k) => [contenders[k].name, verdict]));
    const { cols: variables, rows } = model.A;
    outcomes.push({ name, variables, rows, verdicts });
    const cells = Object.values(verdicts).map(({ seconds }) => (seconds === undefined ? "FAILED" : 1000 * seconds));
    row(name, variables, rows, ...cells);
  }
  return { outcomes, skipped };
}

function printFailures(outcomes: Outcome[]): void {
  const failures = outcomes.flatMap(({ name, verdicts }) =>
    Object.entries(verdicts).flatMap(([solver, { failure }]) =>
      failure !== undefined ? [[name, solver, failure]] : [],
    ),
  );
  if (failures.length === 0) return;
  const row = table("Failures", "Problem", "Solver   ", "Reason");
  for (const failure of failures) row(...failure);
}

function printScores(times: Times, timeLimit: number): void {
  const [reference] = Object.keys(times);
  const mean = `Geometric mean ms, shifted by ${1000 * SHIFT_SECONDS}`;
  const row = table("Scores", "Solver", "  Solved", "Share", mean, `Times ${reference}`, "Over those both solve");
  for (const [name, seconds] of Object.entries(times)) {
    const solved = seconds.filter(Number.isFinite).length;
    const ratios = ratiosTo(times[reference], seconds);
    row(
      name,
      `${solved} of ${seconds.length}`,
      `${Math.round((100 * solved) / seconds.length)}%`,
      1000 * shiftedMean(seconds, timeLimit),
      ratios.length > 0 ? geometricMean(ratios) : "",
      ratios.length,
    );
  }
}

export async function compareSolvers(set: ProblemSet, settings: Settings): Promise<void> {
  const { solvers = set.solvers, timeLimit = set.timeLimit, tolerance, only, out } = settings;
  const problems = set.problems.filter(({ name }) => only.test(name));
  if (solvers.some((name) => !name.startsWith("qpwasm"))) installPeers();
  mkdirSync(out, { recursive: true });
  const title = `${set.name}: tolerance ${tolerance.toExponential()}, time limit ${timeLimit} s`;
  const contenders = solvers.map((name) => new Contender(name, tolerance, timeLimit));
  const { outcomes, skipped } = await solveAll(title, problems, contenders, tolerance).finally(() =>
    Promise.all(contenders.map((contender) => contender.stop())),
  );
  for (const { name, reason } of skipped) console.log(`\n${name} is left out. ${reason}`);
  if (outcomes.length === 0) {
    console.error(`\nThere is no problem to solve in ${set.name}.`);
    process.exitCode = 1;
    return;
  }
  const times = Object.fromEntries(
    solvers.map((name) => [name, outcomes.map(({ verdicts }) => verdicts[name].seconds ?? Infinity)]),
  );
  printFailures(outcomes);
  printScores(times, timeLimit);
  const [svg, json] = ["svg", "json"].map((extension) => join(out, `${set.name}.${extension}`));
  writeFileSync(svg, plotProfile(title, times));
  writeFileSync(json, JSON.stringify({ machine, tolerance, timeLimit, outcomes, skipped }, null, 2) + "\n");
  console.log(`\nThe performance profile is in ${svg}, and every verdict in ${json}.`);
}
