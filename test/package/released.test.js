// The two promises of a release: its programs keep working, and what it stored opens whole.
// test/fixtures/released holds version 0.1.0's examples with what they printed, and files that it wrote.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { solve } from "qpwasm";
import { formatProblem, formatResult, parseProblem, parseResult } from "qpwasm/io";
import { expect, test } from "vitest";
import { distance } from "../support/dense.js";

const FOLDER = "test/fixtures/released";
const read = (path) => readFileSync(`${FOLDER}/${path}`, "utf8");
const named = (folder, ending) =>
  readdirSync(`${FOLDER}/${folder}`)
    .filter((file) => file.endsWith(ending))
    .map((file) => file.slice(0, -ending.length));

test.each(named("examples", ".js"))("the released example %s prints what it did", (name) => {
  const printed = execFileSync(process.execPath, [`${FOLDER}/examples/${name}.js`], { encoding: "utf8" });
  expect(printed).toBe(read(`examples/${name}.txt`));
});

test.each(named("stored", ".problem.json"))("the stored %s problem and its result open whole, and agree", (name) => {
  const [problemText, resultText] = [read(`stored/${name}.problem.json`), read(`stored/${name}.result.json`)];
  const [problem, stored] = [parseProblem(problemText), parseResult(resultText)];
  expect(JSON.parse(formatProblem(problem, { format: "json" }))).toEqual(JSON.parse(problemText));
  expect(JSON.parse(formatResult(stored))).toEqual(JSON.parse(resultText));
  const result = solve(problem);
  expect(result.status).toBe(name === "maximize" ? "optimal" : name);
  for (const field of ["x", "shift", "direction"])
    expect(distance(result[field] ?? [], stored[field] ?? [])).toBeLessThan(1e-8);
  expect(result.objective).toBeCloseTo(stored.objective, 8);
});
