// The built command, as its users run it.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { gunzipSync, gzipSync } from "node:zlib";
import { afterAll, expect, test } from "vitest";

const CLI = resolve("dist/cli.js");
const cwd = mkdtempSync(join(tmpdir(), "qpwasm-"));
afterAll(() => rmSync(cwd, { recursive: true }));

const run = (args, input) => spawnSync(process.execPath, [CLI, ...args], { cwd, input, encoding: "utf8" });
const start = (args) => spawn(process.execPath, [CLI, ...args], { cwd });
const solve = (problem, ...args) => run(["-", ...args], JSON.stringify(problem));
const read = (name) => readFileSync(join(cwd, name), "utf8");
function file(name, contents, options) {
  writeFileSync(join(cwd, name), contents, options);
  return name;
}

function expectRefusal({ status, stdout, stderr }, message) {
  expect(stderr).toMatch(message);
  expect(stderr).toMatch(/^qpwasm: .*\n$/);
  expect([status, stdout]).toEqual([2, ""]);
}

const JSON_TEXT = JSON.stringify({ P: [[2]], q: [-4], lb: [null], ub: [1] });
const MPS = `NAME small
ROWS
 N cost
 L cap
COLUMNS
 steel cost -4 cap 1
RHS
 rhs cap 1
QUADOBJ
 steel steel 2
ENDATA
`;
file("small.mps", MPS);
file("small.json", JSON_TEXT);
symlinkSync("small.json", join(cwd, "link.json"));

test.each([
  ["plain.json", JSON_TEXT],
  ["packed.json.gz", gzipSync(JSON_TEXT)],
  ["marked.json", `\ufeff${JSON_TEXT}`],
  ["wide.json", Buffer.from(`\ufeff${JSON_TEXT}`, "utf16le")],
  ["no-extension", MPS],
])("solves %s, from a file and from standard input", (name, contents) => {
  for (const { status, stdout, stderr } of [run([file(name, contents)]), run(["-"], contents)]) {
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(/status +optimal.*\nobjective +-3\n/);
    expect(stdout).toMatch(/\n(steel|x\[0\]) +1\n/);
  }
});

test.each([
  ["cut.json", JSON_TEXT.slice(0, 30), /JSON/],
  ["cut.json.gz", gzipSync(JSON_TEXT).subarray(0, 30), /gzip|Cannot read/],
  ["future.json", '{"version": 3, "q": [1]}', /version 3/],
  ["wrong.json", '{"q": [1], "lb": [1, 2]}', /lb has 2 entries/],
])("refuses %s in one line", (name, contents, message) => expectRefusal(run([file(name, contents)]), message));

test.each([
  ["", /Name a problem file/],
  ["-", /empty/],
  ["absent.mps", /absent\.mps/],
  ["covnert a b", /Did you mean qpwasm convert/],
  ["small.mps --time-limt 1", /Did you mean --time-limit\?/],
  ["small.mps -output a.csv", /Did you mean --output\?/],
  ["small.mps --time-limit -1", /--time-limit is -1, but must be/],
  ["small.mps --output --json", /--output needs a value/],
  ["small.mps --method simplex", /--method .* "interior-point"/],
  ["small.mps --set polish", /METHOD\.KEY=VALUE/],
  ["small.mps --set augmented-lagrangian.step-rul=exact", /Did you mean augmented-lagrangian\.step-rule/],
  ["small.mps --threads 0", /--threads is 0/],
  ["small.mps --to csv", /--to belongs to --output/],
  ["small.mps --output a.txt", /\.json or \.csv/],
  ["small.mps --progress --output absent/a.csv", /Cannot write absent\/a\.csv: no such file/],
  ["small.json --output link.json", /is the input/],
  ["convert small.mps ./small.mps", /is the input/],
  ["convert small.mps -", /--to/],
])("refuses qpwasm %s in one line", (line, message) => expectRefusal(run(line.split(" ").filter(Boolean)), message));

test("prints its help and its version", () => {
  expect(run(["--help"]).stdout).toMatch(/^Usage: qpwasm/);
  expect(run(["--version"]).stdout).toBe(`${JSON.parse(readFileSync("package.json", "utf8")).version}\n`);
});

test("lists the rows that conflict", () => {
  const { status, stdout } = solve({ q: [0], A: [[1], [1]], l: [3, null], u: [null, 1], rowNames: ["need", "have"] });
  expect(status).toBe(3);
  expect(stdout).toMatch(/need +1 below its lower side/);
  expect(stdout).toMatch(/have +1 above its upper side/);
});

test("shows the direction of an unbounded problem", () => {
  const { status, stdout } = solve({ q: [-1], lb: 0 });
  expect(status).toBe(4);
  expect(stdout).toMatch(/variable +direction\nx\[0\] +\d/);
  expect(stdout).not.toMatch(/^objective/m);
});

test("prints JSON with the names, or CSV, in place of the report", () => {
  for (const flags of [["--json"], ["-o", "-"], ["-o", "-", "--threads", "2"]]) {
    const { status, stdout } = run(["small.mps", ...flags]);
    expect([status, JSON.parse(stdout)]).toMatchObject([0, { x: [1], variableNames: ["steel"], rowNames: ["cap"] }]);
  }
  expect(run(["small.mps", "-o", "-", "--to", "csv"]).stdout).toMatch(
    /^kind,name,.*\nvariable,steel,1,.*\nrow,cap,1,.*\n$/,
  );
});

test("passes the solver's options on, and prints each iteration", () => {
  const flags = "--method interior-point --no-presolve --iteration-limit 1 --set interior-point.polish=false";
  const { status, stdout, stderr } = run(["small.mps", "--json", "--progress", ...flags.split(" ")]);
  expect(status).toBe(5);
  expect(JSON.parse(stdout)).toMatchObject({ status: "iteration-limit", method: "interior-point", iterations: 1 });
  expect(stderr).toMatch(/^( +\d+ .* gap \S+\n)+$/);
});

test("convexifies on request", () => {
  const { stdout } = run(["-", "--json", "--convexify"], '{"P": [[1, 2], [2, 1]]}');
  expect(JSON.parse(stdout)).toMatchObject({ status: "optimal", convexified: expect.closeTo(1, 5) });
});

test("shortens the table unless asked", () => {
  const problem = { q: Array(25).fill(1), lb: 0 };
  expect(solve(problem).stdout).toMatch(/and 15 more/);
  expect(solve(problem, "--show", "all").stdout).toMatch(/x\[24\] +0\n$/);
});

test("replaces a result, keeps its permissions and leaves nothing else", () => {
  run(["small.mps", "-o", file("result.json", "old", { mode: 0o600 })]);
  expect(JSON.parse(read("result.json"))).toMatchObject({ status: "optimal" });
  expect(statSync(join(cwd, "result.json")).mode & 0o777).toBe(0o600);
  expect(readdirSync(cwd).filter((name) => name.startsWith("."))).toEqual([]);
});

test("keeps names as text in CSV", () => {
  const variableNames = ["=1+1", "007", "1E5", "MARCH1", "true", 'a,"b"', "market1"];
  solve({ q: variableNames.map(() => 1), lb: -2, variableNames }, "--output", "names.csv");
  const fields = ["'=1+1", "'007", "'1E5", "'MARCH1", "'true", '"a,""b"""', "market1"];
  expect(read("names.csv").split("\n").slice(1, -1)).toEqual(fields.map((name) => `variable,${name},-2,-1,,`));
});

test("lets no name steer the terminal", () => {
  const name = "a\x1b[2J\x9b\u202e";
  const problem = { q: [0], A: [[1]], l: 2, ub: 1, variableNames: [name], rowNames: [name] };
  for (const { status, stdout } of [solve(problem), solve(problem, "--json")]) {
    expect(status).toBe(3);
    for (const character of "\x1b\x9b\u202e") expect(stdout).not.toContain(character);
  }
});

test("plots three residuals under an escaped title", () => {
  run([file("<b>&.mps", MPS), "--plot", "plot.svg", "--method", "interior-point", "--no-presolve"]);
  expect(read("plot.svg").match(/<polyline/g)).toHaveLength(3);
  expect(read("plot.svg")).not.toMatch(/<b>|NaN|Infinity/);
});

test("shows a tree's bound in the report, its gap in the progress, and both closing in the plot", () => {
  const problem = { q: [9, 7, 8, 3], A: [[6, 5, 5, 2]], u: 9, variableTypes: "binary", maximize: true };
  const { stdout, stderr } = solve(problem, "--progress", "--plot", "tree.svg");
  expect(stdout).toMatch(/objective +12\nbound +12, after \d+ nodes/);
  expect(stderr).toMatch(/best none yet, bound 1\d/);
  expect(stderr).toMatch(/best \d+, bound [\d.]+, gap [\d.]+%/);
  expect(read("tree.svg").match(/<polyline points="\d/g)).toHaveLength(2);
  expect(read("tree.svg")).not.toMatch(/NaN|Infinity/);
  expect(solve(problem, "--set", "branch-and-bound.node-limit=1").status).toBe(5);
});

test("converts by extension and through the standard streams", () => {
  expect(run(["convert", "small.mps", "out.json.gz"]).status).toBe(0);
  const packed = readFileSync(join(cwd, "out.json.gz"));
  expect(JSON.parse(gunzipSync(packed)).variableNames).toEqual(["steel"]);
  const { stdout } = run(["convert", "-", "-", "--to", "mps"], packed);
  expect(run(["-"], stdout).stdout).toMatch(/objective +-3\n/);
});

test("takes a closed pipe calmly", async () => {
  const child = start(["-", "--output", "piped.csv"]);
  child.stdout.destroy();
  child.stdin.end(MPS);
  const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, "exit")]);
  expect([status, stderr]).toEqual([0, ""]);
  expect(read("piped.csv")).toMatch(/variable,steel,/);
});

test("prints the best point so far at Ctrl-C", async ({ onTestFinished }) => {
  const endless = JSON.stringify({
    P: [
      [-2, 1],
      [1, -3],
    ],
    q: [0.1, 0.2],
    lb: -1,
    ub: 1,
  });
  const child = start([file("endless.json", endless), "--starts", "1e15", "--progress", "--json"]);
  onTestFinished(() => child.kill("SIGKILL"));
  child.stderr.once("data", () => child.kill("SIGINT"));
  const [stdout, [status]] = await Promise.all([text(child.stdout), once(child, "exit")]);
  expect(JSON.parse(stdout)).toMatchObject({ status: "aborted", x: [expect.any(Number), expect.any(Number)] });
  expect(status).toBe(5);
});
