// The published JSON Schemas, through a validator, against what qpwasm reads and writes.
import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import Ajv from "ajv/dist/2020.js";
import { solve } from "qpwasm";
import { formatProblem, formatResult, parseProblem, parseResult, readProblem } from "qpwasm/io";
import { expect, test } from "vitest";
import { range } from "../support/dense.js";
import { degenerateProblem } from "../support/small.js";

const require = createRequire(import.meta.url);
const ajv = new Ajv({ allowUnionTypes: true });
const [problemFaults, resultFaults] = ["problem", "result"].map((name) => {
  const validate = ajv.compile(require(`qpwasm/schema/${name}.json`));
  return (text) => (validate(JSON.parse(text)) ? [] : validate.errors);
});

const problems = range(200).map((seed) => degenerateProblem(seed, { indefinite: seed % 2 === 0, soft: true }));

test("every problem that is written fits the schema", async () => {
  const files = readdirSync("test/fixtures").filter((name) => /\.(mps|qplib)$/.test(name));
  const read = await Promise.all(files.map((name) => readProblem(`test/fixtures/${name}`)));
  for (const problem of [...read, ...problems]) expect(problemFaults(formatProblem(problem))).toEqual([]);
});

test("results fit the schema, with a shift, with a direction and at a limit", () => {
  const limits = [{}, { iterationLimit: 0 }, { timeLimit: 0 }, { onProgress: () => false }];
  const results = problems.flatMap((problem) => limits.map((options) => solve(problem, options)));
  for (const result of results) expect(resultFaults(formatResult(result))).toEqual([]);
  expect(results.map(({ status }) => status)).toEqual(
    expect.arrayContaining("optimal local-optimum infeasible unbounded iteration-limit time-limit aborted".split(" ")),
  );
});

const entry = { rows: 1, cols: 1, values: [2] };

test.each([
  [true, { P: [[2]], lb: 0, ub: [null] }],
  [true, { P: entry, triangle: "upper" }],
  [true, { P: { ...entry, colPtr: [0, 1], rowIdx: [0] } }],
  [true, { A: { ...entry, rowPtr: [0, 1], colIdx: [0] }, l: [1], penalty: 3 }],
  [true, { A: { ...entry, rowIdx: [0], colIdx: [0] }, rowNames: ["r"] }],
  [false, { q: undefined }],
  [false, { q: [null] }],
  [false, { version: 3 }],
  [false, { P: [2] }],
  [false, { P: { ...entry, colPtr: [0, 1] } }],
  [false, { A: { ...entry, rowIdx: [-1], colIdx: [0] } }],
  [false, { lb: "0" }],
  [false, { triangle: "both" }],
])("the schema and the reader agree that it is %s that %j is a problem", (valid, fields) => {
  const text = JSON.stringify({ q: [1], ...fields });
  expect(problemFaults(text).length === 0).toBe(valid);
  const reading = expect(() => parseProblem(text, { format: "json" }));
  (valid ? reading.not : reading).toThrow();
});

test.each([{ status: "solved" }, { x: [null] }, { residuals: { primal: 0 } }, { method: undefined }])(
  "the schema and the reader both refuse a result with %j",
  (fields) => {
    const text = JSON.stringify({ ...JSON.parse(formatResult(solve({ q: [1], lb: 0 }))), ...fields });
    expect(resultFaults(text)).not.toEqual([]);
    expect(() => parseResult(text)).toThrow();
  },
);
