// Node's entries compile little before the first answer, and the rest when it is needed.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { nodeFileTrace } from "@vercel/nft";
import { build } from "esbuild";
import { Linter } from "eslint";
import globals from "globals";
import { describe, expect, onTestFinished, test } from "vitest";
import strings from "../../dist/cjs/node/later.js";

const ENTRY = "dist/node/index.js";
const DATA = `dist/node/${readdirSync("dist/node").find((file) => file.endsWith(".bin"))}`;
const CJS_ENTRY = "dist/cjs/node/index.js";
const STRINGS = "dist/cjs/node/later.js";

const node = (args, options) => execFileSync(process.execPath, args, { encoding: "utf8", stdio: "pipe", ...options });
const run = (input, flags = [], cwd) => node([...flags, "--input-type=module"], { input, cwd });

function newFolder() {
  const folder = mkdtempSync(join(tmpdir(), "qpwasm-startup-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** A folder that holds a copy of the package, and the tour. */
function installed() {
  const folder = newFolder();
  for (const file of ["package.json", "dist", "test/package/tour.js"])
    cpSync(file, join(folder, file), { recursive: true });
  return folder;
}

test("the entry has under 35 kB of code, and reads under 500 kB", () => {
  expect(statSync(ENTRY).size).toBeLessThan(35_000);
  expect(statSync(DATA).size).toBeLessThan(500_000);
});

/** The status of a new process's first solve, and how much it compiles. */
function firstSolve(args) {
  const printed = run(`
    const compiled = { characters: 0, wasmBytes: 0 };
    Function = new Proxy(Function, {
      apply: (make, _, texts) => ((compiled.characters += texts.at(-1).length), make(...texts)),
    });
    WebAssembly.Module = new Proxy(WebAssembly.Module, {
      construct: (Module, [bytes]) => ((compiled.wasmBytes += bytes.length), new Module(bytes)),
    });
    const { status } = (await import("qpwasm")).solve(${args});
    console.log(JSON.stringify({ status, ...compiled }));`);
  return JSON.parse(printed);
}

const DIAGONAL = "rows: 2, cols: 2, values: [2, 3]";

test.each([
  [0, "{ P: [[4, 1], [1, 2]], q: [1, 1], A: [[1, 1]], l: [1], u: [1], lb: 0, ub: 0.7 }"],
  [0, "{ P: [[0.2, 0], [0, 0.6]], q: [20, 10], A: [[1, 1]], l: 100, u: 100, lb: 0, ub: [80, Infinity] }"],
  [0, "{ P: [[2, 1, 0], [1, 2, 1], [0, 1, 2]], q: [1, -5, 2], A: [[1, 1, 1], [1, -1, 0]], l: [3, 0] }"],
  [3000, "{ P: [[2]], q: [1], lb: 0 }, { iterationLimit: 9 }"],
  [3000, "{ P: { rows: 1, cols: 1, values: Float64Array.of(2) }, q: Float64Array.of(1), lb: 0 }"],
  [3000, `{ P: { ${DIAGONAL}, rowIdx: [0, 1], colIdx: [0, 1] }, q: [1, -1], lb: 0 }`],
  [3000, `{ P: { ${DIAGONAL}, rowIdx: [0, 1], colPtr: [0, 1, 2] }, triangle: "upper", q: [1, -1], lb: 0 }`],
  [3000, `{ P: { ${DIAGONAL}, colIdx: [0, 1], rowPtr: [0, 1, 2] }, q: [1, -1], lb: 0 }`],
])("a small definite problem compiles up to %i characters of chunks, and under 42 kB of Wasm: %s", (most, args) => {
  const { status, characters, wasmBytes } = firstSolve(args);
  expect(status).toBe("optimal");
  expect(characters).toBeLessThanOrEqual(most);
  expect(wasmBytes).toBeLessThan(42_000);
});

test.each([
  ["optimal", "{ q: [1, -2, 1], A: [[1, 2, 1], [1, -1, 0]], l: [1, 0], u: [3, 1], lb: 0, ub: 2 }"],
  ["optimal", "{ P: [[1, 1], [1, 1]], q: [1, -2], A: [[1, 2]], u: 3, lb: 0 }"],
  ["local-optimum", "{ P: [[1, 3], [3, 1]], q: [1, -2], A: [[1, 2]], u: 3, lb: 0 }"],
])("another small problem is %s after compiling under 95 kB of Wasm: %s", (expected, args) => {
  const { status, wasmBytes } = firstSolve(args);
  expect(status).toBe(expected);
  expect(wasmBytes).toBeLessThan(95_000);
});

const chunks = strings.texts.map((text) => text());

test("every name in the entries and in each chunk is declared, given or global, and no constant is assigned", () => {
  const rules = { "no-undef": "error", "no-const-assign": "error" };
  const config = { languageOptions: { globals: { ...globals.builtin, ...globals.node, Worker: false } }, rules };
  const programs = chunks.map(
    (text) => `${text.replace(/.*/, (head) => `const {${JSON.parse(head)[0]}} = {}; () => {`)}};`,
  );
  expect(programs.length).toBeGreaterThan(10);
  const entries = [ENTRY, CJS_ENTRY].map((file) => readFileSync(file, "utf8"));
  expect([...entries, ...programs].flatMap((program) => new Linter().verify(program, config))).toEqual([]);
});

test("each chunk loads when it is the first to be asked for", () => {
  const each = `Array.from({ length: ${chunks.length} }, (_, k) => ((laterValues.length = 0), later(k).includes(undefined)))`;
  const printed = run(`${readFileSync(ENTRY, "utf8")}\nconsole.log(${each}.indexOf(true));`, [], "dist/node");
  expect(printed).toBe("-1\n");
});

const REQUIRING = 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);';
const LOADING = {
  import: (entry) => `import * as qpwasm from "${entry}";`,
  require: (entry) => `const qpwasm = require("${entry}");`,
};
const TOURING = 'import { tour } from "./test/package/tour.js"; console.log(await tour(qpwasm));';
const expected = run(LOADING.import("./dist/index.js") + TOURING);
const toured = (how, { flags, cwd, first = "" } = {}) =>
  run(REQUIRING + LOADING[how]("qpwasm") + first + TOURING, flags, cwd);

const NO_EVAL = "--disallow-code-generation-from-strings";
/** As in Node before 20.16. */
const OLDER = ["--import", "data:text/javascript,delete process.getBuiltinModule"];

test.each([
  ["import", []],
  ["import", [NO_EVAL]],
  ["import", [...OLDER, NO_EVAL]],
  ["require", []],
  ["require", [NO_EVAL]],
])("%s gives the bits of the plain entry %j", (how, flags) => expect(toured(how, { flags })).toBe(expected));

test.each([
  [ENTRY, "import.meta"],
  [CJS_ENTRY, "require"],
])("the models and the drop-in lie beside %s", (entry, resolver) => {
  const paths = `["", "/model", "/quadprog"].map((name) => ${resolver}.resolve("qpwasm" + name))`;
  const printed = JSON.parse(run(`${REQUIRING} console.log(JSON.stringify(${paths}));`));
  expect(printed[0].replaceAll("\\", "/")).toContain(entry);
  expect(new Set(printed.map(dirname)).size).toBe(1);
});

test.each([
  ["import", undefined, ["dist/index.js"]],
  ["import", ["production"], ["dist/index.js"]],
  ["import", [], [STRINGS, ENTRY]],
  ["require", undefined, [CJS_ENTRY, STRINGS]],
])("a bundle for Node by %s, with the conditions %j, works with no file beside it", async (how, conditions, taken) => {
  const outfile = join(newFolder(), "main.mjs");
  const stdin = { contents: LOADING[how]("qpwasm") + TOURING, resolveDir: process.cwd() };
  const options = { bundle: true, minify: true, platform: "node", format: "esm", metafile: true };
  const { metafile, warnings } = await build({ ...options, stdin, conditions, outfile });
  expect(warnings).toEqual([]);
  const included = Object.keys(Object.values(metafile.outputs)[0].inputs);
  expect(included.filter((file) => file.startsWith("dist/")).sort()).toEqual(taken);
  expect(node([outfile])).toBe(expected);
});

describe.each([
  ["import", "main.mjs"],
  ["require", "main.cjs"],
])("by %s", (how, main) => {
  test.each(["qpwasm", "qpwasm/model", "qpwasm/quadprog"])("the files traced from %s are enough", async (entry) => {
    const [source, deployed] = [installed(), newFolder()];
    writeFileSync(join(source, main), `${LOADING[how](entry)} console.log(Object.keys(qpwasm).length > 0);`);
    const { fileList } = await nodeFileTrace([join(source, main)], { base: source });
    for (const file of fileList) cpSync(join(source, file), join(deployed, file));
    expect(node([join(deployed, main)])).toBe("true\n");
  });

  test("the strings are not loaded, and no solve reads from the disk", () => {
    const cwd = installed();
    rmSync(join(cwd, STRINGS));
    expect(toured(how, { cwd, first: 'require("fs").rmSync("dist", { recursive: true });' })).toBe(expected);
  });

  test.each([
    ["missing", rmSync],
    ["cut short", (file) => truncateSync(file, 50_000)],
    ["copied as text", (file) => writeFileSync(file, readFileSync(file, "utf8"))],
  ])("the strings serve if the file is %s", (_, damage) => {
    const cwd = installed();
    damage(join(cwd, DATA));
    expect(toured(how, { cwd })).toBe(expected);
  });
});
