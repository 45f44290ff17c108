import { deepStrictEqual } from "node:assert";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { build } from "esbuild";
import { InputError, solve, solveBatch } from "qpwasm";
import { createPool, WorkerError } from "qpwasm/pool";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { knapsacks } from "../../bench/discrete.js";
import { nonconvexChain, plantedDense } from "../../bench/problems.js";
import { distance, range } from "../support/dense.js";
import { separable } from "../support/separable.js";

const cases = range(3000).map((seed) => separable(seed));
const problems = cases.map(({ problem }) => problem);
const endless = [nonconvexChain(50), { starts: 1e12 }];
const expectSolved = (result, k) => expect(distance(cases[k].x, result.x)).toBeLessThan(1e-6);
const untimed = (result) => ({ ...result, seconds: 0 });
const node = (script) =>
  execFileSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8", timeout: 30_000 });

let pool;
beforeEach(() => void (pool = createPool({ workers: 2 })));
afterEach(() => pool.close());

test("results come in order, from an array and from an async source", async () => {
  async function* source() {
    yield* problems;
  }
  for (const results of await Promise.all([pool.solveMany(problems), pool.solveMany(source())])) {
    expect(results).toHaveLength(cases.length);
    results.forEach(expectSolved);
  }
  expect(await pool.solveMany([])).toEqual([]);
});

test("every form of input gives what one thread gives", async () => {
  const infeasible = { q: [1], A: [[1], [1]], l: [1, null], u: [null, 0], rowNames: ["a", "b"], maximize: true };
  for (const problem of [plantedDense(10), nonconvexChain(20), infeasible, { q: Int8Array.of(1), A: [], lb: 0 }])
    expect(untimed(await pool.solve(problem, { seed: 2 }))).toEqual(untimed(solve(problem, { seed: 2 })));
});

test("a source may reuse one object", async () => {
  function* source(reused = {}) {
    for (const problem of problems.slice(0, 50)) yield Object.assign(reused, problem);
  }
  (await pool.solveMany(source())).forEach(expectSolved);
});

test("a bad problem fails only its own job", async () => {
  const bad = [{ q: [NaN] }, { q: [1], lb: () => 0 }, null, { q: [1, "2"] }];
  const results = await pool.solveMany([problems[0], problems[1], ...bad, problems[6]]);
  results.forEach((result, k) =>
    k >= 2 && k < 6 ? expect(result).toBeInstanceOf(InputError) : expectSolved(result, k),
  );
  for (const problem of bad) await expect(pool.solve(problem)).rejects.toThrow(InputError);
  for (const options of [{ metod: "auto" }, { window: 0 }, { signal: 1 }, { transfer: 1 }])
    await expect(pool.solveMany(problems, options)).rejects.toThrow(InputError);
  await expect(pool.solveMany(problems[0])).rejects.toThrow(InputError);
  expect(() => createPool({ workers: 0 })).toThrow(InputError);
});

test("a dead worker fails only a job whose arrays were moved to it, and is replaced", async () => {
  const doomed = pool
    .solve({ ...endless[0], extra: new Float64Array(1e4) }, { ...endless[1], transfer: true })
    .catch((error) => error);
  const [worker] = await once(process, "worker");
  const others = pool.solveMany(problems);
  await worker.terminate();
  expect(await doomed).toBeInstanceOf(WorkerError);
  (await others).forEach(expectSolved);
});

test("a worker that dies in mid-batch loses no job", async () => {
  const started = once(process, "worker");
  let k = 0;
  for await (const result of pool.stream(problems)) {
    if (k === 500) void (await started)[0].terminate();
    expectSolved(result, k);
    k++;
  }
  expect(k).toBe(problems.length);
});

test.each([1, 2])("a job that runs alone is tried twice, and %i of its workers die", async (deaths) => {
  let started = 0;
  const kill = (worker) => started++ < deaths && worker.terminate();
  process.on("worker", kill);
  const outcome = await pool.solve(problems[0]).catch((error) => error);
  process.off("worker", kill);
  expect(started).toBe(2);
  if (deaths === 1) expectSolved(outcome, 0);
  else expect(outcome).toBeInstanceOf(WorkerError);
});

test("a view of a large buffer is sent without the rest, and is copied at the call", async () => {
  const started = once(process, "worker");
  await pool.solve(problems[0]);
  const post = vi.spyOn((await started)[0], "postMessage");
  for (const Type of [Float64Array, Float32Array]) {
    for (const n of [3, 20_000, 40_000]) {
      const q = new Type(2e6).fill(1).subarray(7, 7 + n);
      const solving = pool.solve({ q, lb: 2 }, { presolve: true });
      q.fill(5);
      expect((await solving).objective).toBe(2 * n);
      const { tapes, extras } = post.mock.lastCall[0].parcel;
      for (const view of [...tapes, ...extras]) expect(view.buffer?.byteLength ?? 0).toBeLessThanOrEqual(2 ** 20);
    }
  }
});

test("solveBatch gives the bits of one thread, although a worker dies and the arrays are reused", async () => {
  const shared = { ...plantedDense(4, 1), lb: -1, ub: 1 };
  const q = Float32Array.from(range(4 * 40_000), (p) => Math.sin(p));
  const l = range(q.length).map((p) => (p % 4001 === 0 ? 50 : p % 7 ? -0.1 : null));
  const expected = solveBatch(shared, { q, l });
  expect(new Set(expected.status)).toEqual(new Set(["optimal", "infeasible"]));
  const started = once(process, "worker");
  const solving = pool.solveBatch(shared, { q, l });
  q.fill(0);
  const [worker] = await started;
  worker.once("message", () => worker.terminate());
  deepStrictEqual(await solving, expected);
});

test("solveBatch names the first bad item, and heeds a signal and the time limit", async () => {
  const q = Float64Array.from(range(1000), (k) => (k === 700 || k === 990 ? NaN : 1));
  await expect(pool.solveBatch({ P: [[1]] }, { q })).rejects.toThrow(/item 700: q\[0\] is NaN/);
  await expect(pool.solveBatch({ P: [[NaN]] }, { q: [] })).rejects.toThrow(InputError);
  expect((await pool.solveBatch({ P: [[1]] }, { q: [] })).status).toEqual([]);
  const [problem, options] = endless;
  const items = { q: range(40).flatMap(() => [...problem.q]) };
  const signal = AbortSignal.timeout(50);
  await expect(pool.solveBatch(problem, items, { ...options, signal })).rejects.toThrow(/timeout/);
  const { status } = await pool.solveBatch(problem, items, { ...options, timeLimit: 0.3 });
  expect(status).toEqual(Array(40).fill("time-limit"));
});

test("a signal stops running solves, and the others go on", async () => {
  await pool.solveMany(problems.slice(0, 10));
  const controller = new AbortController();
  const options = { ...endless[1], signal: controller.signal };
  const stopped = Promise.allSettled([pool.solve(endless[0], options), pool.solveMany([endless[0]], options)]);
  const others = pool.solveMany(problems.slice(0, 100));
  setTimeout(() => controller.abort("enough"), 50);
  expect((await stopped).map(({ reason }) => reason)).toEqual(["enough", "enough"]);
  (await others).forEach(expectSolved);
  await expect(pool.solve(problems[0], options)).rejects.toBe("enough");
});

test("progress is relayed, false aborts at that point, and a throw fails the job", async () => {
  const problem = plantedDense(20);
  const options = { method: "interior-point", onProgress: ({ iteration }) => iteration < 2 };
  const result = await pool.solve(problem, options);
  expect(result.status).toBe("aborted");
  expect(untimed(result)).toEqual(untimed(solve(problem, options)));
  const batch = await pool.solveMany([problem, problem], { ...options, onProgress: (_, index) => index === 1 });
  expect(batch.map(({ status }) => status)).toEqual(["aborted", "optimal"]);
  await expect(pool.solve(problem, { ...options, onProgress: () => JSON.parse("{") })).rejects.toThrow(SyntaxError);
});

test("a tree's progress is relayed, and it aborts at the same node", async () => {
  const problem = { ...knapsacks(30, 3, 1), cardinality: [{ variables: [0, 1, 2, 3], atMost: 2 }] };
  const options = { onProgress: ({ nodes }) => nodes < 20 };
  const result = await pool.solve(problem, options);
  expect(result.status).toBe("aborted");
  expect(untimed(result)).toEqual(untimed(solve(problem, options)));
});

test("false aborts at the same point without shared memory", () => {
  const output = node(`
    await import("node:worker_threads"); // Node's own threads need what is deleted next.
    delete globalThis.SharedArrayBuffer;
    const { createPool } = await import("qpwasm/pool");
    const options = { method: "interior-point", onProgress: ({ iteration }) => iteration < 2 };
    const { status, iterations } = await createPool().solve(${JSON.stringify(plantedDense(10))}, options);
    console.log(status, iterations);`);
  expect(output).toBe("aborted 2\n");
});

test("an endless stream is read only as far as the window, and is closed on leaving", async () => {
  let read = 0;
  let taken = 0;
  let closed = false;
  function* source() {
    try {
      for (;;) yield problems[read++ % problems.length];
    } finally {
      closed = true;
    }
  }
  for await (const result of pool.stream(source(), { window: 16 })) {
    expectSolved(result, taken++);
    expect(read - taken).toBeLessThanOrEqual(16);
    if (taken === 200) break;
  }
  expect(closed).toBe(true);
});

test("a source's error comes after the results before it", async () => {
  function* source() {
    yield problems[0];
    throw new Error("dry");
  }
  const stream = pool.stream(source());
  expectSolved((await stream.next()).value, 0);
  await expect(stream.next()).rejects.toThrow("dry");
});

test("large arrays are copied unless transfer is asked for", async () => {
  const q = Float64Array.from(range(10_000), (j) => (j % 2 ? 1 : -1));
  const expected = q.map((v) => -v);
  for (const transfer of [false, true]) {
    const { x } = await pool.solve({ q, lb: -1, ub: 1 }, { transfer });
    expect(distance(expected, x)).toBeLessThan(1e-6);
    expect(q.length).toBe(transfer ? 0 : 10_000);
  }
  await expect(pool.solve({ q })).rejects.toThrow(InputError);
});

test("close waits for calls under way, and refuses new ones", async () => {
  const results = pool.solveMany(problems);
  await pool[Symbol.asyncDispose]();
  (await results).forEach(expectSolved);
  await expect(pool.solve(problems[0])).rejects.toThrow(/closed/);
  await expect(pool.stream(problems).next()).rejects.toThrow(/closed/);
});

test("a busy pool keeps the process alive, and an idle one does not", () => {
  const output = node(`
    import { createPool } from "qpwasm/pool";
    const pool = createPool();
    for (const _ of [1, 2]) console.log((await pool.solve({ q: [1], lb: 0 })).status);`);
  expect(output).toBe("optimal\noptimal\n");
});

test("a browser bundle meets no Node built-in", async () => {
  const stdin = { contents: 'export * from "qpwasm/pool";', resolveDir: process.cwd() };
  const { metafile } = await build({
    stdin,
    bundle: true,
    platform: "browser",
    format: "esm",
    write: false,
    metafile: true,
  });
  const imported = Object.values(metafile.inputs).flatMap(({ imports }) => imports.map(({ path }) => path));
  expect(imported).toContain("dist/pool/web.js");
  expect(imported.filter((path) => !path.startsWith("dist/"))).toEqual([]);
});
