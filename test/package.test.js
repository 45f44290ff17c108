// The built package, as its users run it.
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";

const node = (...args) => spawnSync(process.execPath, args, { encoding: "utf8" });

test("without WebAssembly, qpwasm/js solves and qpwasm points to it", () => {
  const script = (entry) =>
    `delete globalThis.WebAssembly; console.log((await import("${entry}")).solve({ q: [1], lb: 2 }).objective)`;
  expect(node("--input-type=module", "-e", script("qpwasm/js")).stdout).toBe("2\n");
  expect(node("--input-type=module", "-e", script("qpwasm")).stderr).toMatch(/Import from "qpwasm\/js"/);
});
