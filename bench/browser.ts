import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import type { Browser } from "playwright-core";
import type { Result } from "../src/types.js";
import { createPool } from "./built.js";
import { solved, table } from "./measure.js";
import { obstacleBelow } from "./problems.js";
import { median } from "./statistics.js";

interface Support {
  findChromium(): string | undefined;
  launchChromium(): Promise<Browser>;
  serve(folder: string): Promise<{ url: string; close(): Promise<void> }>;
}

const SIDE = 500;
const ROUNDS = 3;
const ROOT = new URL("../", import.meta.url);

const PAGE = `
import { obstacleBelow } from "./bench/problems.js";
import { createPool } from "./dist/pool/web.js";
const [pool, problem] = [createPool({ workers: 1 }), obstacleBelow(${SIDE})];
globalThis.solveInWorker = () => pool.solve(problem).then(({ status, message, objective }) => ({ status, message, objective }));`;

/** One large solve on a pool's worker, from the call to the result. The two platforms take turns. */
export async function benchBrowser(): Promise<void> {
  const support = (await import(new URL("test/e2e/support/browser.js", ROOT).href)) as Support;
  if (!support.findChromium()) {
    console.log("\nThe browser section is skipped: it needs chromium on PATH, or its path in the CHROMIUM variable.");
    return;
  }
  const resolveDir = fileURLToPath(ROOT);
  const stdin = { contents: PAGE, resolveDir };
  const [script] = buildSync({ stdin, bundle: true, write: false, logLevel: "error" }).outputFiles;
  const browser = await support.launchChromium();
  const server = await support.serve(join(resolveDir, "dist"));
  const pool = createPool({ workers: 1 });
  try {
    const page = await browser.newPage();
    // Any file will do: a page starts workers only if it has an origin.
    await page.goto(`${server.url}index.js`);
    await page.addScriptTag({ content: script.text });
    const problem = obstacleBelow(SIDE);
    const platforms = [
      { name: `Node ${process.versions.node}`, solve: () => pool.solve(problem) },
      { name: `Chromium ${browser.version()}`, solve: () => page.evaluate<Result>("solveInWorker()") },
    ].map((platform) => ({ ...platform, seconds: [] as number[], objective: NaN }));
    for (let round = 0; round < ROUNDS; round++) {
      for (const platform of platforms) {
        const start = performance.now();
        platform.objective = solved(await platform.solve()).objective;
        platform.seconds.push((performance.now() - start) / 1000);
      }
    }
    const medians = platforms.map(({ seconds }) => median(seconds));
    const row = table(`The ${SIDE} × ${SIDE} obstacle in a worker`, "platform", "seconds", "times Node", "objective");
    platforms.forEach(({ name, objective }, k) => row(name, medians[k], medians[k] / medians[0], String(objective)));
  } finally {
    await Promise.all([pool.close(), browser.close(), server.close()]);
  }
}
