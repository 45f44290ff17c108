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

test("each error has one class, whichever entry point and module system it comes from", () => {
  const script = `(async () => {
    const entries = ["qpwasm", "qpwasm/js", "qpwasm/io", "qpwasm/pool"];
    const modules = [...entries.map(require), ...(await Promise.all(entries.map((entry) => import(entry))))];
    const classes = new Set(modules.flatMap(Object.values).filter((value) => value.prototype instanceof Error));
    console.log([...classes].map(({ name }) => name).sort().join(" "));
  })()`;
  expect(node("-e", script).stdout).toBe("InputError OutOfMemoryError WorkerError\n");
});

test("with a global object that takes no property, the package loads and throws its own InputError", () => {
  const script = `Object.preventExtensions(globalThis);
    const { InputError, solve } = require("qpwasm");
    try { solve({}); } catch (error) { console.log(error instanceof InputError); }`;
  expect(node("-e", script).stdout).toBe("true\n");
});

test("an uncaught error is short, and names the functions on its stack", () => {
  const { stderr } = node("-e", 'require("qpwasm").solve({ q: [1], lb: 1, ub: 0 })');
  expect(stderr).toMatch(/^InputError: lb\[0\][^]*at requireValidSides /m);
  expect(stderr.length).toBeLessThan(4000);
});
