// Node's entries share their code, and differ in how they get the chunks and the Wasm: from a binary file, which V8
// never scans, or from a module of strings, which a bundler can take along.
import { createHash } from "node:crypto";
import { readdirSync, writeFileSync } from "node:fs";
import type { Deferred } from "./chunks.js";

const STORE = "laterBytes,laterText,laterVm";

/** Expressions that differ between the two kinds of module. */
interface Reach {
  builtIn: string;
  file: string;
  strings: string;
}

/**
 * The file is read at import, so no solve depends on the disk. Where that fails, the strings serve: a test may have
 * mocked the disk, and a bundler leaves the file behind. `readFileSync` takes longer to compile than these calls to run.
 */
function readingFile(items: Buffer[], firstText: number, { builtIn, file, strings }: Reach): string {
  const starts = [0];
  for (const { length } of items) starts.push(starts.at(-1)! + length);
  const size = starts.at(-1);
  return `let ${STORE};
try{
const fs=${builtIn}("fs"),bytes=Buffer.allocUnsafeSlow(${size}),starts=[${starts}];
const file=fs.openSync(${file});
try{if(fs.readSync(file,bytes,0,${size},0)!==${size})throw new RangeError}finally{fs.closeSync(file)}
laterBytes=k=>new Uint8Array(bytes.buffer,starts[k],starts[k+1]-starts[k]);
laterText=k=>bytes.toString(void 0,starts[k+${firstText}],starts[k+${firstText + 1}]);
laterVm=()=>${builtIn}("vm")
}catch{({${STORE}}=${strings})}`;
}

/** A string lies in a function, where V8 passes over it without making a copy. */
const listOf = (strings: string[]): string =>
  `[${strings.map((text) => `\nfunction(){return ${JSON.stringify(text)}}`)}\n]`;

function writeStrings({ texts, binaries }: Deferred): void {
  const code = `const binaries=${listOf(binaries.map((bytes) => bytes.toString("base64")))};
const texts=${listOf(texts)};
const laterBytes=k=>Buffer.from(binaries[k](),"base64"),laterText=k=>texts[k]();`;
  writeFileSync(
    "dist/node-inline/later.js",
    `import*as vm from"node:vm";\n${code}\nconst laterVm=()=>vm;export{${STORE},texts};\n`,
  );
  // In a bundle that is an ES module, `require` of a built-in throws. So it waits until it is needed.
  writeFileSync("dist/cjs/node/later.js", `${code}\nconst laterVm=()=>require("vm");module.exports={${STORE}};\n`);
}

/** Every Node that knows the condition "module-sync" has `getBuiltinModule`. A bundler follows only the plain `require`. */
function reachOfModule(name: string): Reach {
  const strings = '"../cjs/node/later.js"';
  const builtIn = "process.getBuiltinModule";
  return {
    builtIn,
    file: `new URL("./${name}",import.meta.url)`,
    strings: `typeof require=="function"?require(${strings}):${builtIn}("module").createRequire(import.meta.url)(${strings})`,
  };
}

/** A tool that traces a program's files takes the inline entry where Node takes the other. A bundler drops this function. */
function namingOtherEntries(): string {
  const entries = readdirSync("dist/node").filter((file) => file.endsWith(".js"));
  return `const laterTraced=()=>[${entries.map((file) => `import("../node/${file}")`)}];`;
}

export function writeEntries(deferred: Deferred): void {
  const { code, exported, texts, binaries } = deferred;
  const items = [...binaries, ...texts.map((text) => Buffer.from(text))];
  const bytes = Buffer.concat(items);
  // The hash keeps a bundle from reading the file of another version.
  const name = `later-${createHash("sha256").update(bytes).digest("hex").slice(0, 12)}.bin`;
  writeFileSync(`dist/node/${name}`, bytes);
  writeStrings(deferred);

  const module = `${code}\nexport{${exported.map(([local, name]) => `${local} as ${name}`)}};\n`;
  writeFileSync("dist/node/index.js", `${readingFile(items, binaries.length, reachOfModule(name))}\n${module}`);
  writeFileSync("dist/node-inline/index.js", `import{${STORE}}from"./later.js";\n${namingOtherEntries()}\n${module}`);

  const reach = { builtIn: "require", file: `__dirname+"/../../node/${name}"`, strings: 'require("./later.js")' };
  const exports = exported.map(([local, name]) => `exports.${name}=${local};`).join("");
  const marker = 'Object.defineProperty(exports,"__esModule",{value:!0});';
  writeFileSync(
    "dist/cjs/node/index.js",
    `"use strict";${readingFile(items, binaries.length, reach)}\n${code}\n${marker}${exports}\n`,
  );
}
