// Installs and builds whatever is missing or out of date. It is plain JavaScript because it runs before any install.
import { execSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const changedAt = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file));
// Standard output is left to the command that follows.
const run = (command) => execSync(command, { stdio: ["ignore", 2, 2] });

if (changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json"))
  run("npm ci --include=dev --ignore-scripts");

const sources = ["asconfig.json", "package-lock.json", ...["assembly", "scripts", "src"].flatMap(filesIn)];
const builtAt = existsSync("dist") && existsSync("src/generated") ? changedAt("build/stamp") : 0;
if (sources.some((path) => changedAt(path) > builtAt)) run("npm run build");
