// What a program ships for each entry point: bundled, minified and gzipped.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { table } from "./measure.js";

const ROOT = new URL("../", import.meta.url);

const IMPORTS = [
  ["qpwasm", "solve"],
  ["qpwasm", "Solver"],
  ["qpwasm/model", "Model"],
  ["qpwasm/js", "solve"],
  ["qpwasm/io", "parseProblem"],
  ["qpwasm/pool", "createPool"],
];

const kilobytes = (bytes: Uint8Array): number => Math.round(gzipSync(bytes, { level: 9 }).length / 1000);

export async function benchSize(): Promise<void> {
  const row = table("Size", "What", "Gzipped kB");
  row("dist/index.js, whole", kilobytes(readFileSync(new URL("dist/index.js", ROOT))));
  for (const [entry, name] of IMPORTS) {
    const stdin = { contents: `export { ${name} } from "${entry}";`, resolveDir: fileURLToPath(ROOT) };
    const options = { bundle: true, minify: true, format: "esm", logLevel: "error" } as const;
    const { outputFiles } = await build({ stdin, ...options, write: false });
    row(`${name} from ${entry}`, kilobytes(outputFiles[0].contents));
  }
}
