// Installs and builds whatever is missing or out of date. It is plain JavaScript because it runs before any install.
import { execSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

const changedAt = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file));
const readJson = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : {});
// Standard output is left to the command that follows.
const run = (command) => execSync(command, { stdio: ["ignore", 2, 2] });

// By version and not by date: `npm install` writes the lockfile last, and then runs this script.
const isMissing = ([folder, { version, optional }]) =>
  folder && !optional && readJson(join(folder, "package.json")).version !== version;

// Without scripts, or this one would run again. The last two flags undo what an outer npm command passes down.
if (Object.entries(readJson("package-lock.json").packages ?? {}).some(isMissing))
  run("npm ci --include=dev --ignore-scripts --no-dry-run --no-global");

const settings = ["asconfig.json", "package-lock.json", "tsconfig.json", "tsconfig.types.json"];
const sources = [...settings, ...["assembly", "scripts", "src"].flatMap(filesIn)];
const builtAt = existsSync("dist") && existsSync("src/generated") ? changedAt("build/stamp") : 0;
if (sources.some((path) => changedAt(path) > builtAt)) run("npm run build");
