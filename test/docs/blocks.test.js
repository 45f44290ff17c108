// Every block of the README and the docs is run against the built package: here, or for a browser in e2e/docs.test.js.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { solve } from "qpwasm";
import { formatProblem, parseProblem } from "qpwasm/io";
import { afterAll, beforeAll, expect, test } from "vitest";
import { BLOCKS, blocksIn, commandsOf, MODEL, shownOutput } from "../support/markdown.js";

const { bin, scripts } = JSON.parse(readFileSync("package.json", "utf8"));
const folder = mkdtempSync(join(tmpdir(), "qpwasm-docs-"));
const write = (name, contents) => writeFileSync(join(folder, name), contents);

beforeAll(() => {
  mkdirSync(join(folder, "node_modules/.bin"), { recursive: true });
  symlinkSync(resolve("."), join(folder, "node_modules/qpwasm"));
  symlinkSync(resolve(bin.qpwasm), join(folder, "node_modules/.bin/qpwasm"));
  symlinkSync(resolve("examples"), join(folder, "examples"));
  write("package.json", '{ "type": "module" }');
  for (const format of ["mps", "lp"]) {
    write(`model.${format}`, formatProblem(MODEL, format));
    write(`model.${format}.gz`, gzipSync(formatProblem(MODEL, format)));
  }
});

afterAll(() => rmSync(folder, { recursive: true }));

/** The lines printed by a command that must succeed in silence on standard error. */
function run(command, ...args) {
  const env = { ...process.env, FORCE_COLOR: undefined, npm_config_yes: "false", npm_config_update_notifier: "false" };
  const { status, stdout, stderr } = spawnSync(command, args, { cwd: folder, env, encoding: "utf8" });
  expect({ status, stderr }, stdout).toEqual({ status: 0, stderr: "" });
  return stdout.split("\n").slice(0, -1);
}

test("every block is in a language that a test runs", () => {
  const tested = blocksIn("js", "ts", "json", "sh", "html", "http");
  expect(BLOCKS.filter((block) => !tested.includes(block))).toEqual([]);
});

test.each(blocksIn("js"))("$name prints what it shows", ({ text }) => {
  const file = /^import /m.test(text) ? "block.js" : "block.cjs";
  write(file, text);
  expect(run(process.execPath, file)).toEqual(shownOutput(text));
});

test.each(blocksIn("ts"))("$name compiles, and prints what it shows", ({ text }) => {
  write("typed.ts", text);
  const flags = ["--strict", "--target", "es2022", "--module", "nodenext"];
  run(process.execPath, resolve("node_modules/typescript/bin/tsc"), ...flags, "typed.ts");
  expect(run(process.execPath, "typed.js")).toEqual(shownOutput(text));
});

test.each(blocksIn("json"))("$name is a problem that solves", ({ text }) => {
  expect(solve(parseProblem(text)).status).toBe("optimal");
});

/** e2e/install.test.js installs, and e2e/queue.test.js starts the queue beside a Redis server. */
const RUN_END_TO_END = [
  "npm install qpwasm",
  "node examples/queue/worker.js &",
  "node examples/queue/producer.js examples/queue/problems.json",
];

/** e2e/quadprog-override.test.js runs that one. */
const SHELL_BLOCKS = blocksIn("sh").filter(({ text }) => !text.startsWith("mkdir quadprog"));

test.each([...new Set(SHELL_BLOCKS.flatMap(commandsOf))])("%s", (command) => {
  // A clone's scripts are too long to run from a test, and one of them is this suite.
  const script = command.match(/^npm (?:run (?:-s )?(\S+)|(start|test))/);
  if (script) return expect(scripts).toHaveProperty([script[1] ?? script[2]]);
  if (RUN_END_TO_END.includes(command)) return;
  expect(command, "No test runs such a command").toMatch(/^(npx qpwasm|node examples\/)/);
  const output = command.match(/(?:-o|convert \S+) (\S+)/)?.[1];
  if (output) rmSync(join(folder, output), { force: true });
  const lines = run("sh", "-c", command);
  if (output) expect(existsSync(join(folder, output))).toBe(true);
  else expect(lines).not.toEqual([]);
});
