// Builds the package into dist/. With --kernels it stops after src/generated/, which is all that the source needs;
// --wasm-only leaves the JavaScript kernels as they are.
import { rmSync, writeFileSync } from "node:fs";
import { bundle } from "./bundle.js";
import { declareTypes } from "./declarations.js";
import { buildKernels } from "./kernels.js";

rmSync("build/stamp", { force: true });
await buildKernels();
if (!process.argv.includes("--kernels")) {
  rmSync("dist", { recursive: true, force: true });
  await Promise.all([bundle(), declareTypes()]);
  writeFileSync("build/stamp", "");
}
