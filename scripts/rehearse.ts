// Finds out what small solves need, by making some.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import type { Profiler } from "node:inspector";
import { binaryenTool, runTool } from "./kernels.js";

/** Whether the code at a position in the bundle ran. */
export type Ran = (position: number) => boolean;

export const inAny =
  (scenes: Ran[]): Ran =>
  (position) =>
    scenes.some((ran) => ran(position));

function ranIn(ranges: Profiler.CoverageRange[], length: number): Ran {
  const ran = new Uint8Array(length);
  // A range comes after those around it.
  for (const { count, startOffset, endOffset } of ranges) ran.fill(Math.sign(count), startOffset, endOffset);
  return (position) => ran[position] === 1;
}

/** What ran in each scene of scripts/rehearsal.mjs. */
export function rehearse(bundle: string): Record<string, Ran> {
  const options = { encoding: "utf8", maxBuffer: Infinity } as const;
  const printed = execFileSync(process.execPath, ["scripts/rehearsal.mjs", bundle], options);
  const records = Object.entries<Profiler.CoverageRange[]>(JSON.parse(printed));
  const { length } = readFileSync(bundle, "utf8");
  return Object.fromEntries(records.map(([scene, ranges]) => [scene, ranIn(ranges, length)]));
}

/** A small problem with a definite P, in any form and with options or none. */
export const inSmallSolves = ({ rows, forms, options, again, start }: Record<string, Ran>): Ran =>
  inAny([rows, forms, options, again, start]);

const FEATURES = ["simd", "threads", "bulk-memory", "sign-ext", "nontrapping-float-to-int"];

/** The Wasm cut down to these kernels and the functions that they call. */
async function cutDownTo(kernels: string[]): Promise<Buffer> {
  writeFileSync("build/roots.json", JSON.stringify(kernels.map((name) => ({ name, export: name, root: true }))));
  const flags = [...FEATURES.map((name) => `--enable-${name}`), "--graph-file", "build/roots.json"];
  await runTool(binaryenTool("wasm-metadce"), "build/simd.wasm", ...flags, "-o", "build/part.wasm");
  return readFileSync("build/part.wasm");
}

/** A module of the kernels that small solves call, and one of those that the other scenes add, with their names. */
export async function rehearsedKernels(bundle: string): Promise<{ first: Buffer; second: Buffer; inSecond: string[] }> {
  const scenes = rehearse(bundle);
  const properties = [...readFileSync(bundle, "utf8").matchAll(/\.(\w+)/g)];
  const all = WebAssembly.Module.exports(new WebAssembly.Module(readFileSync("build/simd.wasm"))).map(
    ({ name }) => name,
  );
  const calledIn = (ran: Ran): string[] => {
    const used = new Set(properties.filter(({ index }) => ran(index)).map(([, name]) => name));
    return all.filter((name) => used.has(name));
  };
  const inFirst = calledIn(inSmallSolves(scenes));
  const inSecond = calledIn(inAny(Object.values(scenes))).filter((name) => !inFirst.includes(name));
  return { first: await cutDownTo(inFirst), second: await cutDownTo(inSecond), inSecond };
}
