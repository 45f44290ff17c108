// The built readers, in a process whose heap is smaller than what a careless reader would make of the text.
import { spawnSync } from "node:child_process";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { formatProblem, parseProblem } from "../../src/io.js";
import { fixture } from "../support/formats.js";
import { seededRandom } from "../support/random.js";

const SCALE = Number(process.env.PROPERTY_SCALE ?? 1);
/** Only a reader that is not linear in its input comes near it. */
const CAP_MILLISECONDS = 120_000 * SCALE;
const bakery = parseProblem(fixture("bakery.mps"));
const TEXTS = {
  mps: fixture("bakery.mps"),
  lp: formatProblem(bakery, "lp"),
  qplib: fixture("pair.qplib"),
  json: formatProblem(bakery, "json"),
};

function readUnderCap(megabytes, cases) {
  const args = [`--max-old-space-size=${megabytes}`, "test/support/read-under-cap.js"];
  const options = { input: JSON.stringify(cases), encoding: "utf8", timeout: CAP_MILLISECONDS };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, options);
  const outcomes = stdout.split("\n").slice(0, -1);
  expect(status, `${JSON.stringify(cases[outcomes.length])}\n${stderr}`).toBe(0);
  return outcomes;
}

test.each([
  ["mps", "\r\n", "5 variables"],
  ["mps", "* a comment, at €5\r\n", "5 variables"],
  ["mps", " ", "5 variables"],
  ["mps", "* ", /^"Line 2: .*limit is 1048576 characters in a line/],
  ["lp", "\\ a comment\r", "5 variables"],
  ["lp", " + 0 bread".padEnd(60), "5 variables"],
  ["lp", "a", /^"Line 2: .*limit is 1048576 characters in a line/],
  ["qplib", "\r\n", "2 variables"],
])(
  "%s with 20 MB of %j after its first line needs no heap of that size",
  { timeout: CAP_MILLISECONDS },
  (format, unit, outcome) => {
    const [, before, after] = /^(.*\n)([^]*)/.exec(TEXTS[format]);
    expect(readUnderCap(16, [{ before, unit, after, bytes: 2e7 }])[0]).toMatch(outcome);
  },
);

test.each([
  ["", "[", /limit is 200 levels/],
  ['{"q": [1], "mine": [', "{},", /limit is 1000000 values outside/],
  ['{"q": [', "[],", /limit is 1000000 values outside/],
  ['{"q": [', "0,", /limit is 5000000 variables/],
  ['{"q": [1], "A": [', "[],", /limit is 5000000 rows/],
  ['{"q": [1], ', "\r\n", /^"Line 1: .*cut off/],
])(
  "JSON that starts with %j and goes on with 30 MB of %j is refused",
  { timeout: CAP_MILLISECONDS },
  (before, unit, outcome) => {
    expect(readUnderCap(64, [{ before, unit, after: "", bytes: 3e7 }])[0]).toMatch(outcome);
  },
);

test.each(Object.keys(TEXTS))(
  "%s with any part repeated at length gives a problem or an InputError",
  { timeout: CAP_MILLISECONDS },
  (format) => {
    const random = seededRandom(Number(process.env.PROPERTY_SEED ?? 1));
    const text = TEXTS[format];
    const cases = Array.from({ length: 15 * SCALE }, () => {
      const at = random.integer(0, text.length - 1);
      const line = /.*\n/.exec(text.slice(at))[0];
      const unit = random.next() < 0.6 ? text.slice(at, at + random.integer(1, 12)) : line;
      return { before: text.slice(0, at), unit, after: text.slice(at), bytes: random.next() < 0.5 ? 5e5 : 2e6 };
    });
    expect(readUnderCap(64, cases)).toHaveLength(cases.length);
  },
);

test("gzip data that never yields, or comes in countless members, is refused", { timeout: CAP_MILLISECONDS }, () => {
  const endlessName = Buffer.concat([Buffer.from([31, 139, 8, 8, 0, 0, 0, 0, 0, 3]), Buffer.alloc(1e8, "a")]);
  expect(() => parseProblem(endlessName)).toThrow(/gzip data is damaged/);
  expect(() => parseProblem(Buffer.concat(Array(70_000).fill(gzipSync(" "))))).toThrow(/limit is 65536 gzip members/);
});
