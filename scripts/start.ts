// `npm start`: the qpwasm command, on the arguments given or on a membrane between two obstacles.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { obstacleBetween } from "../bench/problems.js";

const SIDE = 300;

let args = process.argv.slice(2);
if (args.length === 0) {
  const file = resolve("build/obstacle.json");
  writeFileSync(file, JSON.stringify(obstacleBetween(SIDE)));
  console.log(`A membrane between two obstacles, on a ${SIDE} × ${SIDE} grid:`);
  args = [file, "--progress"];
}
// npm runs scripts at the package's root; paths mean what they meant where it was called.
const { status } = spawnSync(process.execPath, [resolve("dist/cli.js"), ...args], {
  stdio: "inherit",
  cwd: process.env.INIT_CWD,
});
process.exitCode = status ?? 1;
