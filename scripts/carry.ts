// Writes Node's two entries. They get their chunks and their Wasm from a binary file, which V8 never scans, or else from
// a module of strings, which a bundler can take along.
import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import type { Deferred } from "./chunks.js";

const STORE = "laterBytes,laterText";

/** A string lies in a function, where V8 passes over it without making a copy. */
const listOf = (strings: string[]): string =>
  `[${strings.map((text) => `\nfunction(){return ${JSON.stringify(text)}}`)}\n]`;

const asStrings = ({ texts, binaries }: Deferred): string =>
  `const binaries=${listOf(binaries.map((bytes) => bytes.toString("base64")))};
const texts=${listOf(texts)};
module.exports={texts,laterBytes:k=>Buffer.from(binaries[k](),"base64"),laterText:k=>texts[k]()};\n`;

const itemsOf = ({ binaries, texts }: Deferred): Buffer[] => [...binaries, ...texts.map((text) => Buffer.from(text))];

/**
 * The file is read at import, so no solve depends on the disk. Where that fails, the strings serve: a test may have
 * mocked the disk, and a bundler leaves the file behind or, taking it for text, makes it longer. `readFileSync` takes
 * longer to compile than these calls to run.
 */
function reading(deferred: Deferred, file: string, strings: string): string {
  const starts = [0];
  for (const { length } of itemsOf(deferred)) starts.push(starts.at(-1)! + length);
  const [size, firstText] = [starts.at(-1)!, deferred.binaries.length];
  return `let ${STORE};
try{
const fs=laterBuiltIn("fs"),bytes=Buffer.allocUnsafeSlow(${size + 1}),starts=[${starts}];
const file=fs.openSync(${file});
try{if(fs.readSync(file,bytes,0,${size + 1},0)!==${size})throw new RangeError}finally{fs.closeSync(file)}
laterBytes=k=>new Uint8Array(bytes.buffer,starts[k],starts[k+1]-starts[k]);
laterText=k=>bytes.toString(void 0,starts[k+${firstText}],starts[k+${firstText + 1}])
}catch{({${STORE}}=${strings})}`;
}

/** Importing node:fs would cost several times as much as node:module, and calling `createRequire` as much again. */
function asModule(deferred: Deferred, name: string): string {
  const strings = '("../cjs/node/later.js")';
  // Only in a bundle is there a `require`.
  const fallback = `typeof require=="function"?require${strings}:createRequire(import.meta.url)${strings}`;
  return `import{createRequire}from"node:module";
const laterBuiltIn=name=>process.getBuiltinModule?.(name)??createRequire(import.meta.url)(name);
${reading(deferred, `new URL("./${name}",import.meta.url)`, fallback)}
${deferred.code}
export{${deferred.exported.map(([local, outer]) => `${local} as ${outer}`)}};\n`;
}

/** A bundler warns of a `require` whose argument it cannot see. */
function asCommonJs(deferred: Deferred, name: string): string {
  return `"use strict";
const laterBuiltIn=name=>name==="fs"?require("fs"):require("vm");
${reading(deferred, `__dirname+"/../../node/${name}"`, 'require("./later.js")')}
${deferred.code}
Object.defineProperty(exports,"__esModule",{value:!0});
${deferred.exported.map(([local, outer]) => `exports.${outer}=${local};`).join("")}\n`;
}

export function writeEntries(deferred: Deferred): void {
  const bytes = Buffer.concat(itemsOf(deferred));
  // The hash keeps a bundle from reading the file of another version.
  const name = `later-${createHash("sha256").update(bytes).digest("hex").slice(0, 12)}.bin`;
  writeFileSync(`dist/node/${name}`, bytes);
  writeFileSync("dist/node/index.js", asModule(deferred, name));
  writeFileSync("dist/cjs/node/index.js", asCommonJs(deferred, name));
  writeFileSync("dist/cjs/node/later.js", asStrings(deferred));
}
