// Node's entry comes in two variants, which differ in where they keep the chunks and the Wasm: in a binary file, which
// V8 never scans, or in a module of strings, which a bundler can take along.
import { createHash } from "node:crypto";
import { readdirSync, writeFileSync } from "node:fs";
import type { Deferred } from "./chunks.js";

const STORE = "laterBytes,laterText,laterVm";

/**
 * The file is read at import, so no solve depends on the disk. Reading it without an import needs
 * `process.getBuiltinModule`, which every Node has that knows the condition "module-sync". Bun's bundler resolves just as
 * Node does and leaves the file behind, but it follows the `require`. The hash keeps a bundle from another version's file.
 */
export function writeWithFile({ code, texts, binaries }: Deferred): void {
  const items = [...binaries, ...texts.map((text) => Buffer.from(text))];
  const bytes = Buffer.concat(items);
  const name = `later-${createHash("sha256").update(bytes).digest("hex").slice(0, 12)}.bin`;
  const starts = [0];
  for (const { length } of items) starts.push(starts.at(-1)! + length);
  const [size, strings] = [bytes.length, '"../node-inline/later.js"'];
  // `readFileSync` takes longer to compile than these calls take to run.
  const head = `let ${STORE};
try{
const fs=process.getBuiltinModule("fs"),bytes=Buffer.allocUnsafeSlow(${size}),starts=[${starts}];
const file=fs.openSync(new URL("./${name}",import.meta.url));
try{if(fs.readSync(file,bytes,0,${size},0)<${size})throw new RangeError}finally{fs.closeSync(file)}
laterBytes=k=>new Uint8Array(bytes.buffer,starts[k],starts[k+1]-starts[k]);
laterText=k=>bytes.toString(void 0,starts[k+${binaries.length}],starts[k+${binaries.length + 1}]);
laterVm=()=>process.getBuiltinModule("vm")
}catch{
({${STORE}}=typeof require=="function"?require(${strings}):process.getBuiltinModule("module").createRequire(import.meta.url)(${strings}))
}`;
  writeFileSync(`dist/node/${name}`, bytes);
  writeFileSync("dist/node/index.js", `${head}\n${code}`);
}

/** A string lies in a function, where V8 passes over it without making a copy. */
const listOf = (strings: string[]): string =>
  `[${strings.map((text) => `\nfunction(){return ${JSON.stringify(text)}}`)}\n]`;

/**
 * For older Node, and for tools that resolve nearly as Node does. Those that trace a program's files for deployment must
 * find the other variant too, since Node will take that. A bundler drops the unused function that names it.
 */
export function writeInline({ code, texts, binaries }: Deferred): void {
  const store = `import*as vm from"node:vm";
const binaries=${listOf(binaries.map((bytes) => bytes.toString("base64")))};
export const texts=${listOf(texts)};
export const laterBytes=k=>Buffer.from(binaries[k](),"base64"),laterText=k=>texts[k](),laterVm=()=>vm;\n`;
  const others = readdirSync("dist/node").filter((file) => file.endsWith(".js"));
  const head = `import{${STORE}}from"./later.js";
const laterTraced=()=>[${others.map((file) => `import("../node/${file}")`)}];`;
  writeFileSync("dist/node-inline/later.js", store);
  writeFileSync("dist/node-inline/index.js", `${head}\n${code}`);
}
