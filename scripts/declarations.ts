// Writes the declarations that the entry points reach, for `import` and again for `require`.
import { cpSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { runTool } from "./kernels.js";

/** The outDir of tsconfig.types.json. */
const EMITTED = "build/types";

export async function declareTypes(): Promise<void> {
  rmSync(EMITTED, { recursive: true, force: true });
  await runTool("node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json");
  const reached = new Set(["index", "js", "io", "pool", "quadprog", "modelling"].map((name) => `${name}.d.ts`));
  for (const file of reached) {
    const source = join(EMITTED, file);
    for (const { fileName } of ts.preProcessFile(readFileSync(source, "utf8")).importedFiles)
      if (fileName.startsWith(".")) reached.add(join(dirname(file), fileName.replace(/\.js$/, ".d.ts")));
    for (const folder of ["dist/types", "dist/cjs/types"]) cpSync(source, join(folder, file));
  }
}
