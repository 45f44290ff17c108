// The packed package in the runtimes other than Node.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { afterAll, describe, expect, test } from "vitest";
import { IMPORTING, MODEL, OPTIMUM, REQUIRING } from "../e2e/support/consumer.js";
import { createProject } from "../e2e/support/project.js";
import { findProgram } from "./programs.js";

const { folder, write, remove } = createProject();
afterAll(remove);
write("package.json", '{ "type": "module", "dependencies": { "qpwasm": "*" } }');
write("model.lp", MODEL);
write("main.mjs", IMPORTING);
write("main.cjs", REQUIRING);

const env = { ...process.env, NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };
const run = (name, args, input) =>
  spawnSync(findProgram(name), args, { cwd: folder, env, input, encoding: "utf8", timeout: 100_000 });

function outputOf({ status, stdout, stderr }) {
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

describe.each([
  ["deno", ["run", "--allow-read", "--allow-write", "--allow-env", "--allow-sys", "--no-remote"]],
  ["bun", ["--no-install"]],
])("%s", (name, flags) => {
  const command = (args, input) => run(name, [...flags, "node_modules/qpwasm/dist/cli.js", ...args], input);

  test.each(["main.mjs", "main.cjs"])("every entry point works in %s", (file) => {
    expect(outputOf(run(name, [...flags, file]))).toMatchObject({
      objectives: Array(4).fill(expect.closeTo(OPTIMUM, 7)),
      refusals: [true, true],
      x: expect.closeTo(3, 7),
    });
  });

  test("the command solves, converts and saves", () => {
    expect(outputOf(command(["-", "--json", "--threads", "2"], MODEL)).objective).toBeCloseTo(OPTIMUM, 7);
    expect(command(["convert", "model.lp", `${name}.mps.gz`]).status).toBe(0);
    expect(command([`${name}.mps.gz`, "-o", `${name}-answer.json`]).stdout).toMatch(/^status +optimal/m);
    expect(JSON.parse(readFileSync(join(folder, `${name}-answer.json`), "utf8")).objective).toBeCloseTo(OPTIMUM, 7);
  });

  test("the command refuses in one line", () => {
    const { status, stderr } = command(["model.lp", "-o", "absent/a.csv"]);
    expect([status, stderr]).toEqual([2, "qpwasm: Cannot write absent/a.csv: no such file or directory.\n"]);
    expect(command(["absent.lp"]).status).toBe(2);
  });
});

test("what Bun bundles for Node runs with no file beside it", () => {
  write("small.mjs", 'import { solve } from "qpwasm"; console.log(solve({ q: [1], lb: 2 }).objective);');
  const { stdout: input } = spawnSync(findProgram("bun"), ["build", "small.mjs", "--target=node"], {
    cwd: folder,
    env,
    maxBuffer: Infinity,
  });
  expect(outputOf(spawnSync(process.execPath, ["--input-type=module"], { input, encoding: "utf8" }))).toBe(2);
});

test("workerd runs the Wasm build, bundled under the conditions that Wrangler uses", async () => {
  write(
    "worker.js",
    `import { solve, Solver } from "qpwasm";
    import { parseProblem } from "qpwasm/io";
    import { solve as solveInJavaScript } from "qpwasm/js";
    import { Model } from "qpwasm/model";
    import { solveQP } from "qpwasm/quadprog";
    export default {
      test() {
        const problem = parseProblem(new TextEncoder().encode(${JSON.stringify(MODEL)}));
        const results = [solve(problem, { threads: 2 }), new Solver(problem).solve(), solveInJavaScript(problem)];
        const model = new Model();
        model.minimize(model.variable("x", { lb: ${OPTIMUM} }));
        results.push(model.solve());
        const { solution } = solveQP([[], [0, 1]], [0, 1], [[], [0, 1]], [0, 3]);
        console.log("outcome " + JSON.stringify([...results.map(({ objective }) => objective), solution[1]]));
      },
    };`,
  );
  const conditions = ["workerd", "worker", "browser"];
  const options = { bundle: true, format: "esm", conditions, external: ["*.wasm"], outfile: "bundle.js" };
  await build({ ...options, absWorkingDir: folder, entryPoints: ["worker.js"] });
  write(
    "config.capnp",
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (services = [(name = "main", worker = (compatibilityDate = "2024-09-23", modules = [
      (name = "bundle.js", esModule = embed "bundle.js"),
      (name = "kernels.wasm", wasm = embed "node_modules/qpwasm/dist/workerd/kernels.wasm"),
    ]))]);`,
  );
  const { status, stdout, stderr } = run("workerd", ["test", "config.capnp"]);
  expect(status, stderr).toBe(0);
  const outcome = JSON.parse(/outcome (\[.*\])/.exec(stdout + stderr)[1]);
  expect(outcome).toEqual([OPTIMUM, OPTIMUM, OPTIMUM, OPTIMUM, 3].map((value) => expect.closeTo(value, 7)));
});

test("Jest with jsdom loads the package and solves", () => {
  write(
    "solve.test.cjs",
    `test.each(["qpwasm", "qpwasm/js"])("%s", (entry) => {
      const problem = require("qpwasm/io").parseProblem(${JSON.stringify(MODEL)});
      expect(require(entry).solve(problem).objective).toBeCloseTo(${OPTIMUM}, 7);
    });`,
  );
  const config = JSON.stringify({ testEnvironment: "jsdom", testRegex: "solve.test.cjs", transform: {} });
  expect(outputOf(run("jest", ["--config", config, "--json", "--runInBand"])).numPassedTests).toBe(2);
});
