// The packed package in Chromium, from a plain module script. Functions given to `page.evaluate` run in the page.
/* global qpwasm, crossOriginIsolated, requestAnimationFrame, Worker */
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { obstacleBelow, spline } from "../../bench/problems.js";
import { ISOLATED, launchChromium, serve } from "./support/browser.js";
import { createProject, ROOT } from "./support/project.js";

let project, browser, solve, createPool;

beforeAll(async () => {
  project = createProject();
  const { folder, imports, write } = project;
  buildSync({ entryPoints: [join(ROOT, "bench/problems.ts")], format: "esm", outdir: folder });
  write("index.html", '<!doctype html><script type="module" src="page.js"></script>');
  write(
    "page.js",
    `import * as wasm from "${imports["qpwasm"]}";
     import * as io from "${imports["qpwasm/io"]}";
     import * as pool from "${imports["qpwasm/pool"]}";
     import * as problems from "./problems.js";
     import { compareThreads } from "./threads.js";
     globalThis.qpwasm = { ...wasm, ...io, ...pool, ...problems, compareThreads };`,
  );
  write(
    "threads.js",
    `import { solve, startThreads, stopThreads } from "${imports["qpwasm"]}";
     import { spline } from "./problems.js";
     const summary = ({ status, x }) => ({ status, x: Array.from(x) });
     export async function compareThreads() {
       const problem = spline(14);
       const alone = summary(solve(problem));
       const started = await startThreads(2);
       const together = summary(solve(problem, { threads: 2 }));
       stopThreads();
       return { cores: navigator.hardwareConcurrency, started, alone, together };
     }`,
  );
  write("worker.js", 'import { compareThreads } from "./threads.js"; compareThreads().then(postMessage, reportError);');
  write("strict.html", '<!doctype html><script type="module" src="strict.js"></script>');
  write(
    "strict.js",
    `import * as wasm from "${imports["qpwasm"]}";
     import * as js from "${imports["qpwasm/js"]}";
     import { parseProblem } from "${imports["qpwasm/io"]}";
     import { createPool } from "${imports["qpwasm/pool"]}";
     const problem = parseProblem('{ "P": [[2]], "q": [-2], "lb": 3 }');
     const attempt = async (solve) => {
       try { return (await solve(problem)).objective; } catch (error) { return error.message; }
     };
     globalThis.outcomes = Promise.all([js.solve, wasm.solve, (problem) => createPool().solve(problem)].map(attempt));`,
  );
  const inNode = (entry) => import(pathToFileURL(createRequire(join(folder, "page.js")).resolve(entry)).href);
  [{ solve }, { createPool }] = await Promise.all([inNode("qpwasm"), inNode("qpwasm/pool")]);
  browser = await launchChromium();
});

afterAll(async () => {
  await browser?.close();
  project?.remove();
});

/** Opens a page for the length of a test, which fails if the page leaves an error uncaught. */
async function open(headers, path = "") {
  const server = await serve(project.folder, headers);
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  onTestFinished(async () => {
    await page.close();
    await server.close();
    expect(errors).toEqual([]);
  });
  await page.goto(server.url + path);
  return page;
}

describe("under a content security policy", () => {
  async function outcomes(policy) {
    const page = await open({ "Content-Security-Policy": policy }, "strict.html");
    const [js, wasm, pool] = await page.evaluate(() => globalThis.outcomes);
    return { js, wasm, pool };
  }
  const solved = expect.closeTo(3, 7);

  it("that forbids Wasm, qpwasm/js solves and the others name it", async () => {
    const advice = expect.stringContaining('"qpwasm/js"');
    expect(await outcomes("default-src 'self'; worker-src blob:")).toEqual({ js: solved, wasm: advice, pool: advice });
  });

  it("that forbids blob: workers, the pool says what to allow", async () => {
    const pool = expect.stringContaining("worker-src blob:");
    expect(await outcomes("default-src 'self' 'wasm-unsafe-eval'")).toEqual({ js: solved, wasm: solved, pool });
  });

  it("as the manual gives it, everything solves", async () => {
    const policy = "script-src 'self' 'wasm-unsafe-eval'; worker-src blob:";
    expect(await outcomes(policy)).toEqual({ js: solved, wasm: solved, pool: solved });
  });

  it("that forbids blob: workers, an isolated page solves on one thread", async () => {
    const page = await open({ ...ISOLATED, "Content-Security-Policy": "default-src 'self' 'wasm-unsafe-eval'" });
    const { started, alone, together } = await page.evaluate(() => qpwasm.compareThreads());
    expect(started).toBe(1);
    expect(together).toEqual(alone);
  });
});

describe.each([
  ["an isolated page", true],
  ["a page that is not isolated", false],
])("in %s", (_, isolated) => {
  const headers = isolated ? ISOLATED : {};

  it("the pool gives results in order, and an error in its place", async () => {
    const page = await open(headers);
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(isolated);
    const outcomes = await page.evaluate(async () => {
      const pool = qpwasm.createPool({ workers: 2 });
      const small = Array.from({ length: 300 }, (_, k) => ({ q: [1], lb: k }));
      const results = await pool.solveMany([qpwasm.obstacleBelow(60), { q: [NaN] }, ...small]);
      await pool.close();
      const [slow, bad, ...rest] = results;
      return [slow.x.length, bad instanceof qpwasm.InputError, ...rest.map(({ objective }) => objective)];
    });
    expect(outcomes).toEqual([3600, true, ...Array.from({ length: 300 }, (_, k) => expect.closeTo(k, 5))]);
  });

  it("the pool reports progress, and stops on false", async () => {
    const page = await open(headers);
    const { direct, pooled } = await page.evaluate(async () => {
      const watch = async (solve, most) => {
        const seen = [];
        const onProgress = ({ iteration }) => seen.push(iteration) < most;
        const { status, x } = await solve(qpwasm.obstacleBelow(30), { onProgress });
        return { status, seen, x: Array.from(x) };
      };
      const both = async (solve) => [await watch(solve, Infinity), await watch(solve, 3)];
      const pool = qpwasm.createPool({ workers: 1 });
      return { direct: await both(qpwasm.solve), pooled: await both((...job) => pool.solve(...job)) };
    });
    expect(pooled.map(({ status }) => status)).toEqual(["optimal", "aborted"]);
    expect(pooled[1].seen).toHaveLength(3);
    expect(pooled).toEqual(direct);
  });

  it("the pool aborts a running solve, ends its worker and goes on", async () => {
    const page = await open(headers);
    const ended = page.waitForEvent("worker").then((worker) => worker.waitForEvent("close"));
    const outcome = await page.evaluate(async () => {
      const pool = qpwasm.createPool({ workers: 1 });
      const controller = new AbortController();
      const onProgress = () => void setTimeout(() => controller.abort("enough"));
      const options = { signal: controller.signal, onProgress };
      const reason = await pool.solve(qpwasm.obstacleBelow(300), options).catch((reason) => reason);
      return { reason, next: (await pool.solve({ q: [1], lb: 2 })).status };
    });
    expect(outcome).toEqual({ reason: "enough", next: "optimal" });
    await ended;
  });

  it("the pool moves large arrays only when asked", async () => {
    const page = await open(headers);
    const [copied, moved] = await page.evaluate(async () => {
      const pool = qpwasm.createPool({ workers: 1 });
      const run = async (transfer) => {
        const problem = qpwasm.obstacleBelow(100);
        const lb = Float64Array.from(problem.lb);
        const { status, x, objective } = await pool.solve({ ...problem, lb }, { transfer });
        return { left: lb.length, status, n: x.length, objective };
      };
      return [await run(false), await run(true)];
    });
    expect(copied).toMatchObject({ left: 10_000, status: "optimal", n: 10_000 });
    expect(moved).toEqual({ ...copied, left: 0 });
  });

  const inWorker = () =>
    new Promise((resolve, reject) => {
      const worker = new Worker("worker.js", { type: "module" });
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = ({ message }) => reject(new Error(message));
    });

  it.each([
    ["the page", () => qpwasm.compareThreads()],
    ["a worker", inWorker],
  ])(`threads ${isolated ? "run" : "fall back to one"} in %s, with the same bits`, async (_, compare) => {
    const page = await open(headers);
    const { cores, started, alone, together } = await page.evaluate(compare);
    expect(started).toBe(isolated ? Math.min(cores, 2) : 1);
    expect(alone.status).toBe("optimal");
    expect(together).toEqual(alone);
  });
});

it("the pool has its threads up for the first solve, and gives the bits of Node", async () => {
  const page = await open(ISOLATED);
  const workers = [];
  await page.exposeFunction("countWorkers", () => void workers.push(page.workers().length));
  const { cores, x } = await page.evaluate(
    async (problem) => {
      const options = { threads: 2, onProgress: () => void globalThis.countWorkers() };
      const { x } = await qpwasm.createPool({ workers: 1 }).solve(JSON.parse(problem), options);
      return { cores: navigator.hardwareConcurrency, x: Array.from(x) };
    },
    JSON.stringify(spline(14)),
  );
  expect(workers[0]).toBe(Math.min(cores, 2));
  expect(x).toEqual(Array.from(solve(spline(14)).x));
});

it("readProblem points to parseProblem", async () => {
  const page = await open();
  await expect(page.evaluate(() => qpwasm.readProblem("model.mps"))).rejects.toThrow(/needs Node.*parseProblem/);
});

it("the 500 × 500 obstacle problem gives Node's objective in a worker, while the page draws", async () => {
  const page = await open();
  const pool = createPool({ workers: 1 });
  onTestFinished(() => pool.close());
  const problem = obstacleBelow(500);
  // The page takes the obstacle from here, because the two platforms round sines differently.
  project.write("obstacle.json", JSON.stringify(problem.lb));
  const reference = pool.solve(problem);
  const { status, objective, frames } = await page.evaluate(async () => {
    let frames = 0;
    const draw = () => requestAnimationFrame(() => draw(frames++));
    const lb = await (await fetch("obstacle.json")).json();
    const solving = qpwasm.createPool({ workers: 1 }).solve({ ...qpwasm.obstacleBelow(500), lb });
    draw();
    const { status, objective } = await solving;
    return { status, objective, frames };
  });
  expect(status).toBe("optimal");
  expect(frames).toBeGreaterThan(10);
  expect(objective).toBe((await reference).objective);
});
