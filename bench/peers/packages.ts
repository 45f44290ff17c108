// The peers are the dependencies of bench/package.json, which the root's `npm ci` does not install.
import { execSync } from "node:child_process";
import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const BENCH = fileURLToPath(new URL("../", import.meta.url));

export function installPeers(): void {
  const [installed, locked] = ["node_modules/.package-lock.json", "package-lock.json"].map(
    (file) => statSync(join(BENCH, file), { throwIfNoEntry: false })?.mtimeMs ?? 0,
  );
  if (installed < locked) execSync("npm ci --ignore-scripts", { cwd: BENCH, stdio: ["ignore", 2, 2] });
}

/** By path, which reaches files that a package does not export. */
export const requirePeer = <Exports>(path: string): Exports =>
  createRequire(import.meta.url)(join(BENCH, "node_modules", path)) as Exports;
