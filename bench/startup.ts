// What a program pays to import qpwasm and solve one tiny problem, beside a program that does nothing.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { table } from "./measure.js";
import { median } from "./statistics.js";

const ROUNDS = 40;

const ROWS = "[[4, 1], [1, 2]]";
const CSC = "{ rows: 2, cols: 2, colPtr: [0, 2, 4], rowIdx: [0, 1, 0, 1], values: [4, 1, 1, 2] }";

const firstAnswer = (P: string): string => `
const { x } = solve({ P: ${P}, q: [1.1, 1], A: [[1, 1]], l: [1], u: [1], lb: 0, ub: 0.7 });
if (!(Math.abs(x[0] - 0.3) + Math.abs(x[1] - 0.7) < 1e-8)) throw new Error("The answer is wrong");`;

const MODULES = {
  empty: "",
  "qpwasm, rows": `import { solve } from "qpwasm";${firstAnswer(ROWS)}`,
  "qpwasm, CSC": `import { solve } from "qpwasm";${firstAnswer(CSC)}`,
  "qpwasm, linear program": `import { solve } from "qpwasm";${firstAnswer("undefined")}`,
  "qpwasm/js, rows": `import { solve } from "qpwasm/js";${firstAnswer(ROWS)}`,
};

const SCRIPTS = { empty: "", "qpwasm, rows": `const { solve } = require("qpwasm");${firstAnswer(ROWS)}` };

/** Settings such as NODE_OPTIONS would slow the empty program, and so flatter the ratio. */
const ENVIRONMENT = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("NODE_")));

function milliseconds(file: string): number {
  const start = performance.now();
  execFileSync(process.execPath, [file], { env: ENVIRONMENT });
  return performance.now() - start;
}

/** The first program is the empty one. */
function timePrograms(title: string, programs: Record<string, string>, extension: string): void {
  const row = table(title, "Program", "Whole process ms", "Added ms", "Ratio");
  const folder = mkdtempSync(join(tmpdir(), "qpwasm-startup-"));
  try {
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(fileURLToPath(new URL("../", import.meta.url)), join(folder, "node_modules/qpwasm"), "junction");
    const files = Object.values(programs).map((text, k) => {
      const file = join(folder, `${k}.${extension}`);
      writeFileSync(file, text);
      return file;
    });
    const rounds = Array.from({ length: 1 + ROUNDS }, () => files.map(milliseconds)).slice(1);
    // Within a round, so that a machine whose speed drifts does not add its drift.
    const over = (measure: (round: number[]) => number): number => median(rounds.map(measure));
    Object.keys(programs).forEach((name, k) =>
      row(
        name,
        over((ms) => ms[k]),
        over((ms) => ms[k] - ms[0]),
        over((ms) => ms[k] / ms[0]),
      ),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function benchStartup(): void {
  timePrograms("From the start of Node to the first answer, by import", MODULES, "mjs");
  timePrograms("The same by require", SCRIPTS, "cjs");
}
