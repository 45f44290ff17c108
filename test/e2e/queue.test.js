import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { Queue } from "bullmq";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { QUEUE } from "../../examples/queue/queue.js";
import { distance, range } from "../support/dense.js";
import { separable } from "../support/separable.js";

const host = "127.0.0.1";
const folder = mkdtempSync(join(tmpdir(), "qpwasm-queue-"));
const children = [];
let port;

function start(command, ...args) {
  const env = { ...process.env, REDIS_HOST: host, REDIS_PORT: port, THREADS: 1, LOCK_MILLISECONDS: 2000 };
  const child = spawn(command, args, { env, stdio: ["ignore", "pipe", "inherit"] });
  const lines = [];
  const output = createInterface(child.stdout).on("line", (line) => lines.push(line));
  const started = { child, lines, output, closed: once(child, "close") };
  children.push(started);
  return started;
}
const example = (name, ...args) => start(process.execPath, `examples/queue/${name}.js`, ...args);
const until = (condition) => vi.waitUntil(condition, { timeout: 25_000, interval: 10 });
const idsOf = ({ lines }, event) => lines.filter((line) => line.startsWith(event)).map((line) => line.split(" ")[1]);

beforeAll(async () => {
  const probe = createServer().listen(0, host);
  await once(probe, "listening");
  port = probe.address().port;
  await once(probe.close(), "close");
  const redis = start("redis-server", "--bind", host, "--port", String(port), "--save", "", "--dir", folder);
  await Promise.race([
    until(() => redis.lines.some((line) => line.includes("Ready to accept connections"))),
    redis.closed.then(() => Promise.reject(new Error(redis.lines.join("\n")))),
  ]);
});

afterAll(async () => {
  for (const { child } of children.toReversed()) child.kill("SIGKILL");
  await Promise.allSettled(children.map(({ closed }) => closed));
  rmSync(folder, { recursive: true });
});

test("every job gets its one result though one of two workers is killed in mid-batch", async () => {
  const cases = range(1500).map((seed) => separable(seed, 20));
  const file = join(folder, "problems.json");
  writeFileSync(file, JSON.stringify([...cases.map(({ problem }) => problem), { q: [1], lb: 1, ub: 0 }]));
  const queue = new Queue(QUEUE, { connection: { host, port } });
  try {
    const [victim, survivor] = [example("worker"), example("worker")];
    await until(async () => (await queue.getWorkersCount()) === 2);
    const producer = example("producer", file);
    victim.output.on("line", () => victim.lines.length === 100 && victim.child.kill("SIGKILL"));

    expect(await victim.closed).toEqual([null, "SIGKILL"]);
    expect(await producer.closed).toEqual([0, null]);
    survivor.child.kill("SIGTERM");
    expect(await survivor.closed).toEqual([0, null]);

    const results = producer.lines.map((line) => JSON.parse(line));
    expect(results.pop().error).toMatch(/lb\[0\]/);
    expect(results).toHaveLength(cases.length);
    results.forEach(({ x }, k) => expect(distance(cases[k].x, x)).toBeLessThan(1e-6));
    const counts = await queue.getJobCounts("completed", "failed", "active", "waiting");
    expect(counts).toMatchObject({ completed: cases.length, failed: 1, active: 0, waiting: 0 });
    const finished = [...idsOf(victim, "finished"), ...idsOf(survivor, "finished")];
    expect(new Set(finished).size).toBe(finished.length);
    // The victim did hold jobs when it died.
    expect((await queue.getCompleted()).some((job) => job.stalledCounter > 0)).toBe(true);
  } finally {
    await queue.close();
  }
});
