// The built package, as its users run it.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, expect, test } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "qpwasm-"));
afterAll(() => rmSync(folder, { recursive: true }));

const node = (...args) => spawnSync(process.execPath, args, { encoding: "utf8" });

function command(name, contents) {
  writeFileSync(join(folder, name), contents);
  return node("dist/cli.js", join(folder, name));
}

const stored = JSON.stringify({
  P: { rows: 1, cols: 1, colPtr: [0, 1], rowIdx: [0], values: [2] },
  q: [-4],
  lb: [null],
  ub: [1],
});

test.each([
  ["plain.json", stored],
  ["packed.json.gz", gzipSync(stored)],
  ["marked.json", `\ufeff${stored}`],
  ["wide.json", Buffer.from(`\ufeff${stored}`, "utf16le")],
])("the command solves %s", (name, contents) => {
  const { status, stdout } = command(name, contents);
  expect(status).toBe(0);
  expect(stdout).toMatch(/status +optimal/);
  expect(stdout).toMatch(/objective +-3\n/);
});

test.each([
  ["cut.json", stored.slice(0, 30), /not valid JSON/],
  ["cut.json.gz", gzipSync(stored).subarray(0, 30), /Cannot read/],
  ["future.json", '{"version": 2, "q": [1]}', /format version 2/],
  ["wrong.json", '{"q": [1], "lb": [1, 2]}', /lb has 2 entries/],
])("the command refuses %s in one line", (name, contents, message) => {
  const { status, stderr } = command(name, contents);
  expect(status).toBe(2);
  expect(stderr).toMatch(message);
  expect(stderr.trim().split("\n")).toHaveLength(1);
});

test("without WebAssembly, qpwasm/js solves and qpwasm points to it", () => {
  const script = (entry) =>
    `delete globalThis.WebAssembly; console.log((await import("${entry}")).solve({ q: [1], lb: 2 }).objective)`;
  expect(node("--input-type=module", "-e", script("qpwasm/js")).stdout).toBe("2\n");
  expect(node("--input-type=module", "-e", script("qpwasm")).stderr).toMatch(/Import from "qpwasm\/js"/);
});
