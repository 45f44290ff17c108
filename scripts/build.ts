// Builds the package into dist/. With --kernels it stops after src/generated/, which is all that the source needs;
// --wasm-only leaves the JavaScript kernels as they are.
import { copyFileSync, rmSync, writeFileSync } from "node:fs";
import { build, type BuildOptions } from "esbuild";
import { buildKernels, runTool } from "./kernels.js";

const COMMON = { bundle: true, target: "es2022", legalComments: "inline" } satisfies BuildOptions;

/** The pool carries its worker as text. */
async function workerSource(): Promise<string> {
  const { outputFiles } = await build({
    ...COMMON,
    entryPoints: ["src/pool/worker.ts"],
    format: "iife",
    globalName: "qpwasm",
    minifyWhitespace: true,
    write: false,
  });
  return outputFiles[0].text;
}

async function bundle(): Promise<void> {
  await build({
    ...COMMON,
    entryPoints: ["index", "js", "io", "io/web", "cli", "pool", "pool/web", "quadprog"].map((name) => `src/${name}.ts`),
    outdir: "dist",
    // Shared chunks give every entry point the same InputError class.
    splitting: true,
    format: "esm",
    external: ["node:*"],
    define: { WORKER_SOURCE: JSON.stringify(await workerSource()) },
  });
  await build({ ...COMMON, entryPoints: ["src/quadprog.ts"], outfile: "dist/quadprog.cjs", format: "cjs" });
}

await buildKernels();
if (!process.argv.includes("--kernels")) {
  rmSync("dist", { recursive: true, force: true });
  await Promise.all([bundle(), runTool("node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json")]);
  copyFileSync("dist/types/quadprog.d.ts", "dist/types/quadprog.d.cts");
  writeFileSync("build/stamp", "");
}
