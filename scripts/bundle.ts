// Bundles src/ into ES modules in dist/, and mirrors them as CommonJS in dist/cjs/.
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { build, type BuildOptions, type Plugin } from "esbuild";
import { writeEntries } from "./carry.js";
import { deferUnrehearsed } from "./defer.js";
import { withExitsApart } from "./exits.js";
import { inSmallSolves, rehearse, rehearsedKernels } from "./rehearse.js";
import { shortenNames } from "./shorten.js";

/** esbuild keeps the names, for stack traces and profiles. Lines are short, because Node prints the line of an uncaught error. */
const COMPACT = {
  target: "es2022",
  legalComments: "inline",
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 500,
} satisfies BuildOptions;

const MODULES = { ...COMPACT, bundle: true, format: "esm", outdir: "dist", metafile: true } satisfies BuildOptions;

/** The command, the models and the drop-in for quadprog import dist/index.js instead of carrying a copy. */
const importMainEntry: Plugin = {
  name: "import-main-entry",
  setup: ({ onResolve }) =>
    onResolve({ filter: /\/index\.js$/ }, ({ path, resolveDir }) =>
      resolve(resolveDir, path) === resolve("src/index.js") ? { path: "./index.js", external: true } : undefined,
    ),
};

/** Puts src/runtime/`name`-`platform`.ts in place of src/runtime/`name`.ts, for every importer but itself. */
function variant(name: string, platform: string): Plugin {
  const [usual, own] = [resolve(`src/runtime/${name}.js`), resolve(`src/runtime/${name}-${platform}.ts`)];
  return {
    name: "variant",
    setup: ({ onResolve }) =>
      onResolve({ filter: new RegExp(`/${name}\\.js$`) }, ({ path, resolveDir, importer }) =>
        resolve(resolveDir, path) === usual && importer !== own ? { path: own } : undefined,
      ),
  };
}

/** The main entry again, and beside it the entries that import it. */
async function bundleFor(platform: string, options: BuildOptions): Promise<void> {
  const outdir = `dist/${platform}`;
  await build({ ...MODULES, outdir, entryPoints: ["src/index.ts"], ...options });
  await build({ ...MODULES, outdir, entryPoints: ["src/quadprog.ts", "src/modelling.ts"], plugins: [importMainEntry] });
}

/** File by file, so that the CommonJS entry points share what the modules share. */
async function mirrorAsCommonJs(entryPoints: string[], outdir: string): Promise<void> {
  await build({ ...COMPACT, entryPoints, format: "cjs", platform: "node", outdir });
}

/** workerd compiles no Wasm from bytes, so its build imports a compiled module instead. */
async function bundleForWorkerd(): Promise<void> {
  await bundleFor("workerd", { plugins: [variant("compile", "workerd")], external: ["*.wasm"] });
  copyFileSync("build/simd.wasm", "dist/workerd/kernels.wasm");
}

/** Node's build compiles at first only what a small solve needs, of the Wasm and of the JavaScript. */
async function bundleForNode(): Promise<void> {
  const base64 = (bytes: Buffer): string => JSON.stringify(bytes.toString("base64"));
  const { first, second, inSecond } = await rehearsedKernels("dist/index.js");
  const define = {
    FIRST_KERNELS: base64(first),
    SECOND_KERNELS: base64(second),
    SECOND_NAMES: JSON.stringify(inSecond),
    ALL_KERNELS: base64(readFileSync("build/simd.wasm")),
  };
  await bundleFor("node", { plugins: [variant("wasm", "node"), variant("binary", "node")], define });
  const entry = "dist/node/index.js";
  await shortenNames(entry, COMPACT.lineLimit);
  writeFileSync(entry, withExitsApart(entry, inSmallSolves(rehearse(entry))));
  await mirrorAsCommonJs(["dist/node/quadprog.js", "dist/node/modelling.js"], "dist/cjs/node");
  writeEntries(deferUnrehearsed(entry));
}

/** The pool carries its worker as text. */
async function workerSource(): Promise<string> {
  const { outputFiles } = await build({
    ...COMPACT,
    bundle: true,
    entryPoints: ["src/pool/worker.ts"],
    format: "iife",
    globalName: "qpwasm",
    write: false,
  });
  return outputFiles[0].text;
}

/** Returns the files written. */
async function bundleModules(): Promise<string[]> {
  // The main entry is one file: each further one would delay the first answer.
  const main = await build({ ...MODULES, entryPoints: ["src/index.ts"] });
  await shortenNames("dist/index.js", COMPACT.lineLimit);
  const split = (names: string[], define?: Record<string, string>): Promise<typeof main> =>
    build({
      ...MODULES,
      entryPoints: names.map((name) => `src/${name}.ts`),
      splitting: true,
      external: ["node:*"],
      plugins: [importMainEntry],
      define,
    });
  const others = await split(["js", "io", "io/web", "cli", "quadprog", "modelling"]);
  // Apart, or the pool would import whole chunks of the solver for the little that it needs to read a batch.
  const pools = await split(["pool", "pool/web"], { WORKER_SOURCE: JSON.stringify(await workerSource()) });
  return [main, others, pools].flatMap(({ metafile }) => Object.keys(metafile.outputs));
}

export async function bundle(): Promise<void> {
  const entryPoints = (await bundleModules()).filter((file) => file !== "dist/cli.js");
  await mirrorAsCommonJs(entryPoints, "dist/cjs");
  await bundleForWorkerd();
  await bundleForNode();
  writeFileSync("dist/cjs/package.json", `${JSON.stringify({ type: "commonjs", sideEffects: false })}\n`);
}
