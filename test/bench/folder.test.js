import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { obstacleBelow } from "../../bench/problems.ts";

test("a folder's run shows a time limit, a problem with no answer and a broken file, and goes on", () => {
  const folder = mkdtempSync(join(tmpdir(), "qpwasm-bench-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const files = {
    "a.json": JSON.stringify(obstacleBelow(250)),
    "b.json": JSON.stringify({ q: [1], A: [[1]], l: [2], ub: 1 }),
    "c.json": "{",
    "d.lp": "Minimize\n obj: x + 2 y\nSubject To\n c: x + y >= 3\nEnd\n",
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const options = ["--solvers", "qpwasm/js", "--time-limit", "0.1", "--out", join(folder, "out")];

  const report = execFileSync(process.execPath, ["--import", "tsx", "bench/main.ts", folder, ...options]).toString();

  const { outcomes, skipped } = JSON.parse(readFileSync(/verdict in (.*)\.$/m.exec(report)[1], "utf8"));
  const [late, infeasible, solved] = outcomes.map(({ verdicts }) => verdicts["qpwasm/js"]);
  expect(late.failure).toBe("time limit");
  expect(infeasible.failure).toMatch(/^primal.*infeasible/);
  expect(solved.objective).toBeCloseTo(3, 4);
  expect(skipped.map(({ name }) => name)).toEqual(["c.json"]);
  expect(report).toContain("1 of 3");
});
