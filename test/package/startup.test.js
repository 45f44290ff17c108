// Node's entry compiles little before the first answer, and the rest when it is needed.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { Linter } from "eslint";
import globals from "globals";
import { expect, onTestFinished, test } from "vitest";

const ENTRY = "dist/node/index.js";
const text = readFileSync(ENTRY, "utf8");

const node = (...args) => execFileSync(process.execPath, args, { encoding: "utf8", stdio: "pipe" });
const run = (script, ...flags) => node(...flags, "--input-type=module", "-e", script);

/** Each chunk's string, with the names that it is given. */
const CHUNK = /laterRun\(\{(.*)\},\n(".*")\n/g;
const chunks = [...text.matchAll(CHUNK)].map(([, names, body]) => ({ names, body: JSON.parse(body) }));

// A kilobyte of code delays the first answer about ten times as much as one of a string.
test("the entry has under 56 kB of code and 500 kB in all", () => {
  const code = text.replace(CHUNK, "").replace(/^.{10000,}$/gm, "");
  expect(code.length).toBeLessThan(56_000);
  expect(text.length).toBeLessThan(500_000);
});

test.each([
  "{ P: [[4, 1], [1, 2]], q: [1, 1], A: [[1, 1]], l: [1], u: [1], lb: 0, ub: 0.7 }",
  "{ P: [[0.2, 0], [0, 0.6]], q: [20, 10], A: [[1, 1]], l: 100, u: 100, lb: 0, ub: [80, Infinity] }",
  "{ P: [[2, 1, 0], [1, 2, 1], [0, 1, 2]], q: [1, -5, 2], A: [[1, 1, 1], [1, -1, 0]], l: [3, 0] }",
])("a small solve compiles no chunk, and under 42 kB of Wasm: %s", (problem) => {
  const printed = run(`
    const compiled = { chunks: 0, wasmBytes: 0 };
    Function = new Proxy(Function, { apply: (...call) => (compiled.chunks++, Reflect.apply(...call)) });
    WebAssembly.Module = new Proxy(WebAssembly.Module, {
      construct: (Module, [bytes]) => ((compiled.wasmBytes += bytes.length), new Module(bytes)),
    });
    const { status } = (await import("qpwasm")).solve(${problem});
    console.log(JSON.stringify({ status, ...compiled }));`);
  const { wasmBytes, ...rest } = JSON.parse(printed);
  expect(rest).toEqual({ status: "optimal", chunks: 0 });
  expect(wasmBytes).toBeLessThan(42_000);
});

test("every name in the entry and in each chunk is declared, given or global, and no constant is assigned", () => {
  const rules = { "no-undef": "error", "no-const-assign": "error" };
  const config = { languageOptions: { globals: { ...globals.builtin, ...globals.node, Worker: false } }, rules };
  const programs = chunks.map(({ names, body }) => `const {${names}} = {}; () => {${body}};`);
  expect(programs.length).toBeGreaterThan(10);
  expect([text, ...programs].flatMap((program) => new Linter().verify(program, config))).toEqual([]);
});

test("each chunk loads when it is the first to be asked for", () => {
  const each = "laterChunks.every((_, k) => ((laterValues.length = 0), !later(k).includes(undefined)))";
  const input = `${text}\nconsole.log(${each});`;
  expect(execFileSync(process.execPath, ["--input-type=module"], { input, encoding: "utf8" })).toBe("true\n");
});

const touring = (entry) =>
  `import * as qpwasm from "${entry}"; import { tour } from "./test/package/tour.js"; console.log(await tour(qpwasm));`;
const expected = run(touring("./dist/index.js"));

test.each([[[]], [["--disallow-code-generation-from-strings"]]])("it gives the bits of the plain entry %j", (flags) => {
  expect(run(touring("qpwasm"), ...flags)).toBe(expected);
});

test.each([
  ["dist/index.js", undefined],
  [ENTRY, []],
])("a bundle for Node that takes %s works with no file beside it", async (taken, conditions) => {
  const folder = mkdtempSync(join(tmpdir(), "qpwasm-bundle-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const outfile = join(folder, "main.mjs");
  const stdin = { contents: touring("qpwasm"), resolveDir: process.cwd() };
  const options = { bundle: true, minify: true, platform: "node", format: "esm", metafile: true };
  const { metafile, warnings } = await build({ ...options, stdin, conditions, outfile });
  expect(warnings).toEqual([]);
  expect(Object.keys(metafile.inputs)).toContain(taken);
  expect(node(outfile)).toBe(expected);
});

test.each(["qpwasm/model", "qpwasm/quadprog"])("%s shares Node's entry", (entry) => {
  const printed = run(`console.log(new URL("index.js", import.meta.resolve("${entry}")).href);`);
  expect(printed).toBe(run('console.log(import.meta.resolve("qpwasm"));'));
});
