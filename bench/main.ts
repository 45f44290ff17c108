// `npm run bench -- --help` lists the sections and the options.
import { statSync } from "node:fs";
import { benchActiveSet } from "./active-set.js";
import { benchBatch, benchBatchMemory } from "./batch.js";
import { benchBrowser } from "./browser.js";
import { benchCholmod } from "./cholmod/comparison.js";
import { benchColemanLi } from "./coleman-li/tables.js";
import { benchDerivatives } from "./derivatives.js";
import { benchFactorization, benchKernels, benchThreads } from "./engine.js";
import { benchGrowth } from "./growth.js";
import { machine } from "./measure.js";
import { benchModels } from "./models.js";
import { compareSolvers } from "./peers/comparison.js";
import { APPLICATIONS, BOUNDS, folderSet, MIXED } from "./peers/sets.js";
import { benchPool } from "./pool.js";
import { fromCaller, OPTIONS_HELP, readSettings, type Settings } from "./settings.js";
import { benchSize } from "./size.js";
import { benchDropIn, benchResolves, benchSmall } from "./small.js";
import { benchStartup } from "./startup.js";
import { benchTree } from "./tree.js";
import { benchWarmStart } from "./warm.js";

type Section = (settings: Settings) => void | Promise<void>;

const QUICK: Record<string, Section> = {
  peers: (settings) => compareSolvers(MIXED, settings),
  small: benchSmall,
  batch: benchBatch,
  resolves: benchResolves,
  warm: benchWarmStart,
  startup: benchStartup,
  size: benchSize,
  "coleman-li": benchColemanLi,
  kernels: benchKernels,
};

const SLOW: Record<string, Section> = {
  applications: (settings) => compareSolvers(APPLICATIONS, settings),
  bounds: (settings) => compareSolvers(BOUNDS, settings),
  growth: benchGrowth,
  tree: benchTree,
  cholmod: benchCholmod,
  factorization: benchFactorization,
  threads: benchThreads,
  pool: benchPool,
  "batch-memory": benchBatchMemory,
  "drop-in": benchDropIn,
  models: benchModels,
  derivatives: benchDerivatives,
  "active-set": benchActiveSet,
  browser: benchBrowser,
};

const SECTIONS = { ...QUICK, ...SLOW };

const HELP = `Usage: npm run bench -- [section | folder of problems | all]... [options]

Sections run by default: ${Object.keys(QUICK).join(", ")}
Sections run by name:    ${Object.keys(SLOW).join(", ")}

${OPTIONS_HELP}`;

function sectionsOf(target: string): Section[] {
  if (target === "all") return Object.values(SECTIONS);
  if (Object.hasOwn(SECTIONS, target)) return [SECTIONS[target]];
  const folder = fromCaller(target);
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    return [(settings) => compareSolvers(folderSet(folder), settings)];
  throw new Error(`${target} is neither a section nor a folder.`);
}

function readCommand(): { settings: Settings; sections: Section[] } {
  try {
    const settings = readSettings(process.argv.slice(2));
    const { targets } = settings;
    return { settings, sections: targets.length > 0 ? targets.flatMap(sectionsOf) : Object.values(QUICK) };
  } catch (error) {
    console.error(`${(error as Error).message}\n\n${HELP}`);
    process.exit(2);
  }
}

const { settings, sections } = readCommand();
console.log(settings.help ? HELP : machine);
if (!settings.help) for (const section of sections) await section(settings);
