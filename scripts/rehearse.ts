// Finds out what small solves need, by making some.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import type { Profiler } from "node:inspector";
import { binaryenTool, runTool } from "./kernels.js";

/** Whether the code at a position in the bundle ran in scripts/rehearsal.mjs. */
export type Ran = (position: number) => boolean;

export function rehearse(bundle: string): Ran {
  const printed = execFileSync(process.execPath, ["scripts/rehearsal.mjs", bundle], { encoding: "utf8" });
  const ran = new Uint8Array(readFileSync(bundle, "utf8").length);
  // A range comes after those around it.
  for (const { count, startOffset, endOffset } of JSON.parse(printed) as Profiler.CoverageRange[])
    ran.fill(Math.sign(count), startOffset, endOffset);
  return (position) => ran[position] === 1;
}

const FEATURES = ["simd", "threads", "bulk-memory", "sign-ext", "nontrapping-float-to-int"];

/** The Wasm cut down to the kernels that the rehearsal calls, and the functions that those call. */
export async function rehearsedKernels(bundle: string): Promise<Buffer> {
  const ran = rehearse(bundle);
  const properties = [...readFileSync(bundle, "utf8").matchAll(/\.(\w+)/g)];
  const used = new Set(properties.filter(({ index }) => ran(index)).map(([, name]) => name));
  const roots = WebAssembly.Module.exports(new WebAssembly.Module(readFileSync("build/simd.wasm")))
    .filter(({ name }) => used.has(name))
    .map(({ name }) => ({ name, export: name, root: true }));
  writeFileSync("build/first.json", JSON.stringify(roots));
  const flags = [...FEATURES.map((name) => `--enable-${name}`), "--graph-file", "build/first.json"];
  await runTool(binaryenTool("wasm-metadce"), "build/simd.wasm", ...flags, "-o", "build/first.wasm");
  return readFileSync("build/first.wasm");
}
