import { spawnSync } from "node:child_process";
import { availableParallelism } from "node:os";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { gridFlow, laplacian, obstacleBetween, spline } from "../../bench/problems.js";
import { solve, Solver, startThreads, stopThreads } from "../../src/index.js";
import { Team } from "../../src/linalg/team.js";
import { seededRandom } from "../support/random.js";

const hasCores = availableParallelism() > 1;
beforeAll(async () => expect(await startThreads(2)).toBe(hasCores ? 2 : 1));
afterAll(stopThreads);

const cube = laplacian(16, 16, 16);
const indefinite = {
  P: { ...cube, values: cube.values.map((v) => (v > 0 ? 4 : v)) },
  q: seededRandom(1).vector(cube.rows),
  lb: -1,
  ub: 1,
};

test.runIf(hasCores).each([
  ["subtrees of a plane", obstacleBetween(150)],
  ["large supernodes", spline(14)],
  ["a quasi-definite system", gridFlow(130)],
  ["failed and negative pivots", indefinite],
])("%s give the same bits on any number of threads", (_, problem) => {
  const spy = vi.spyOn(Team.prototype, "factor");
  const alone = solve(problem);
  expect(spy).not.toHaveBeenCalled();
  for (const threads of [2, 5])
    expect({ ...solve(problem, { threads }), seconds: 0 }).toEqual({ ...alone, seconds: 0 });
  expect(spy).toHaveBeenCalled();
  spy.mockRestore();
});

test.runIf(hasCores)("a limit inside a threaded factorization leaves the helpers usable", () => {
  const problem = spline(14);
  const { factor } = Team.prototype;
  const spy = vi.spyOn(Team.prototype, "factor").mockImplementation(function (deadline) {
    deadline.at = 0;
    return factor.call(this, deadline);
  });
  expect(solve(problem, { threads: 2 }).status).toBe("time-limit");
  spy.mockRestore();
  expect(solve(problem, { threads: 2 }).x).toEqual(solve(problem).x);
});

test("a Solver goes on alone after its helpers have been stopped", () => {
  const problem = spline(14);
  const solver = new Solver(problem, { threads: 2 });
  stopThreads();
  expect(solver.solve().x).toEqual(solve(problem).x);
});

test.each([
  ["sleeping helpers do not keep the process alive", ""],
  ["without workers, one thread does it all", "delete process.getBuiltinModule;"],
])("%s", (_, prelude) => {
  const script = `${prelude} const { solve } = await import("qpwasm"); console.log(solve({ q: [1], lb: 2 }, { threads: 2 }).objective);`;
  expect(
    spawnSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8", timeout: 30_000 }),
  ).toMatchObject({ status: 0, stdout: "2\n" });
});
