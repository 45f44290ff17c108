// Builds the package into dist/. With --kernels it stops after src/generated/, which is all that the source needs;
// --wasm-only leaves the JavaScript kernels as they are.
import { rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { buildKernels, runTool } from "./kernels.js";

async function bundle(): Promise<void> {
  await build({
    entryPoints: ["src/index.ts", "src/js.ts", "src/io.ts", "src/cli.ts"],
    outdir: "dist",
    bundle: true,
    // Shared chunks give every entry point the same InputError class.
    splitting: true,
    format: "esm",
    target: "es2022",
    external: ["node:*"],
    legalComments: "inline",
  });
}

await buildKernels();
if (!process.argv.includes("--kernels")) {
  rmSync("dist", { recursive: true, force: true });
  await Promise.all([bundle(), runTool("node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json")]);
  writeFileSync("build/stamp", "");
}
