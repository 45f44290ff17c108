import { ESLint } from "eslint";
import { expect, test } from "vitest";

const eslint = new ESLint({ ruleFilter: ({ ruleId }) => ruleId.startsWith("imports/") });

async function brokenRules(filePath, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  return messages.map(({ ruleId }) => ruleId);
}

test.each([
  ["layers", "src/linalg/new.ts", 'import "../model/kkt.js";'],
  ["layers", "src/linalg/new.ts", 'import "./ordering/../../model/kkt.js";'],
  ["layers", "src/linalg/new.ts", 'export * from "../model/kkt.js";'],
  ["layers", "src/linalg/new.ts", 'export { Kkt } from "../model/kkt.js";'],
  ["layers", "src/linalg/new.ts", 'await import("../model/kkt.js");'],
  ["layers", "src/linalg/new.ts", 'type Kkt = import("../model/kkt.js").Kkt;'],
  ["layers", "src/methods/active-set/new.ts", 'import "../interior-point/index.js";'],
  ["layers", "src/methods/active-set/new.ts", 'import type { Session } from "../../pipeline/session/session.js";'],
  ["layers", "src/pipeline/new.ts", 'import "../index.js";'],
  ["layers", "src/pipeline/new.ts", 'import "../../bench/problems.js";'],
  ["layers", "src/io/new.ts", 'import "../pool/pool.js";'],
  ["layers", "src/pool/new.ts", 'import "../cli/main.js";'],
  ["layers", "src/quadprog.ts", 'import "./io.js";'],
  ["layers", "src/unplaced/new.ts", "export {};"],
  ["layers", "assembly/dense/new.ts", 'import "../cholesky";'],
  ["layers", "assembly/dual/new.ts", 'import "../active/state";'],
  ["no-node", "src/pool/new.ts", 'import "node:os";'],
  ["no-node", "src/io/new.ts", 'import "fs";'],
  ["no-cycle", "src/runtime/heap.ts", 'import "./engine.js";'],
  ["no-cycle", "assembly/nullspace/space.ts", 'import "./basis";'],
])("%s refuses in %s: %s", async (rule, file, code) => {
  expect(await brokenRules(file, code)).toEqual([`imports/${rule}`]);
});

test.each([
  ["src/methods/active-set/new.ts", 'import "./direction.js"; import "../task.js"; import "../../linalg/matrix.js";'],
  ["src/cli/new.ts", 'import "node:fs"; import "../index.js"; import "../io.js";'],
  ["assembly/dual/new.ts", 'import "../cholesky"; import "../vector";'],
])("%s may have: %s", async (file, code) => {
  expect(await brokenRules(file, code)).toEqual([]);
});
