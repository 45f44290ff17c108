// Two ways for Node's entry to carry its chunks and its Wasm: in a file beside it, and in strings.
import { readdirSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import type { Deferred } from "./chunks.js";

/**
 * V8 never scans the file. It is read at import, so no solve depends on the disk. Reading it without an import needs
 * `process.getBuiltinModule`, which every Node has that knows the condition "module-sync".
 */
export function writeWithFile(folder: string, { code, texts, binaries }: Deferred): void {
  const items = [...binaries, ...texts.map((text) => Buffer.from(text))];
  const starts = [0];
  for (const { length } of items) starts.push(starts.at(-1)! + length);
  const size = starts.at(-1);
  // `readFileSync` would take longer to compile than these calls take to run.
  const head = `const laterFile=Buffer.allocUnsafeSlow(${size});
{const fs=process.getBuiltinModule("fs"),url=new URL("./later.bin",import.meta.url),file=fs.openSync(url);
let read=0;
for(let more=1;more&&read<${size};read+=more)more=fs.readSync(file,laterFile,read,${size}-read,read);
fs.closeSync(file);
if(read<${size})throw new Error(url+" is cut short. Install qpwasm again.")}
const laterStarts=[${starts}];
const laterBytes=k=>new Uint8Array(laterFile.buffer,laterStarts[k],laterStarts[k+1]-laterStarts[k]);
const laterText=k=>laterFile.toString(void 0,laterStarts[k+${binaries.length}],laterStarts[k+${binaries.length + 1}]);
const laterVm=()=>process.getBuiltinModule("vm");`;
  writeFileSync(`${folder}/later.bin`, Buffer.concat(items));
  writeFileSync(`${folder}/index.js`, `${head}\n${code}`);
}

/** A string lies in a function, where V8 passes over it without making a copy. */
const listOf = (strings: string[]): string =>
  `[${strings.map((text) => `\nfunction(){return ${JSON.stringify(text)}}`)}\n]`;

/**
 * For older Node, and for tools that resolve as Node does but are not Node. Those that trace a program's files for
 * deployment must find the entries in `traced` too, since Node will take those. A bundler drops the unused function.
 */
export function writeInline(folder: string, { code, texts, binaries }: Deferred, traced: string): void {
  const entries = readdirSync(traced).filter((file) => file.endsWith(".js"));
  const head = `import*as laterNodeVm from"node:vm";
const laterTraced=()=>[${entries.map((file) => `import("${posix.relative(folder, traced)}/${file}")`)}];
const laterBinaries=${listOf(binaries.map((bytes) => bytes.toString("base64")))};
const laterTexts=${listOf(texts)};
const laterBytes=k=>Buffer.from(laterBinaries[k](),"base64");
const laterText=k=>laterTexts[k]();
const laterVm=()=>laterNodeVm;`;
  writeFileSync(`${folder}/index.js`, `${head}\n${code}`);
}
