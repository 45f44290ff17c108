// `npm run bench` runs every section; `npm run bench -- kernels bounds` runs those named.
import { cpus } from "node:os";
import { benchActiveSet } from "./active-set.js";
import { benchBounds } from "./bounds.js";
import { benchBrowser } from "./browser.js";
import { benchFactorization, benchKernels, benchThreads } from "./engine.js";
import { benchPool } from "./pool.js";
import { benchResolves, benchSmall } from "./small.js";
import { benchWarmStart } from "./warm.js";

const SECTIONS: Record<string, () => void | Promise<void>> = {
  kernels: benchKernels,
  factorization: benchFactorization,
  threads: benchThreads,
  bounds: benchBounds,
  "active-set": benchActiveSet,
  small: benchSmall,
  resolves: benchResolves,
  pool: benchPool,
  warm: benchWarmStart,
  browser: benchBrowser,
};

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) {
  console.error(`There is no section ${unknown}. The sections are ${Object.keys(SECTIONS).join(", ")}.`);
  process.exit(2);
}
console.log(`Node ${process.version}, ${cpus()[0].model}, ${cpus().length} cores`);
for (const name of asked.length > 0 ? asked : Object.keys(SECTIONS)) await SECTIONS[name]();
