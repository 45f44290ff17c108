// Compiles assembly/ twice, to Wasm with SIMD and to JavaScript, and writes both into src/generated/.
import { execFile } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { promisify } from "node:util";
import { writeBindings } from "./bindings.js";
import { packText } from "./pack.js";

const GENERATED = "src/generated";

/** Runs a package's command with this Node, which needs no shell on any system. */
export async function runTool(script: string, ...args: string[]): Promise<void> {
  await promisify(execFile)(process.execPath, [script, ...args]).catch((error: { stdout: string; stderr: string }) => {
    console.error(error.stdout, error.stderr);
    process.exit(1);
  });
}

export const binaryenTool = (name: string): string =>
  createRequire(import.meta.resolve("assemblyscript")).resolve(`binaryen/bin/${name}`);

/** With --names, a profiler shows the kernels by name. */
const NAMES = process.argv.includes("--names") ? ["--debug"] : [];

const compile = (target: string, entry = "assembly/index.ts"): Promise<void> =>
  runTool("node_modules/assemblyscript/bin/asc.js", entry, "--target", target, ...NAMES);

async function buildWasm(): Promise<void> {
  await compile("simd");
  await compile("unpack", "assembly/unpack.ts");
  const binary = readFileSync("build/simd.wasm");
  const exports = WebAssembly.Module.exports(new WebAssembly.Module(binary));
  const names = exports.filter(({ kind }) => kind === "function").map(({ name }) => name);
  writeFileSync(`${GENERATED}/kernels.ts`, writeBindings("assembly", names));
  // The import of the memory ends in its flags, where 1 means that it has a maximum. For threads, the host marks it shared.
  const memoryImport = "\x03env\x06memory\x02\x01";
  const limits = binary.indexOf(memoryImport, 0, "latin1");
  if (limits < 0) throw new Error("The Wasm does not import a memory with a maximum");
  const { text, byRank } = packText(binary);
  const source = [
    `export const TEXT: string = ${JSON.stringify(text)};`,
    `export const BY_RANK = [${byRank}];`,
    `export const UNPACKER = [${readFileSync("build/unpack.wasm").join()}];`,
    `export const MEMORY_FLAGS_AT = ${limits + memoryImport.length - 1};`,
  ].join("\n");
  writeFileSync(`${GENERATED}/wasm.ts`, source);
}

async function buildJavaScript(): Promise<void> {
  await compile("scalar");
  await runTool(binaryenTool("wasm2js"), "build/scalar.wasm", "-O2", "-o", "build/scalar.js");
  // wasm2js ends by making one instance and exporting its functions. The host makes its own instances.
  const [factory, instance] = readFileSync("build/scalar.js", "utf8").split("var retasmFunc");
  if (!instance) throw new Error("The output of wasm2js has an unknown shape");
  writeFileSync(`${GENERATED}/javascript.js`, `${factory}\nexport const instantiate = () => asmFunc({});\n`);
  writeFileSync(`${GENERATED}/javascript.d.ts`, "export function instantiate(): unknown;\n");
}

export async function buildKernels(): Promise<void> {
  mkdirSync(GENERATED, { recursive: true });
  await Promise.all([buildWasm(), process.argv.includes("--wasm-only") || buildJavaScript()]);
}
