// A user's project: a temporary folder with the packed package in its node_modules.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../../", import.meta.url));

export function createProject() {
  const folder = mkdtempSync(join(tmpdir(), "qpwasm-browser-"));
  const installed = join(folder, "node_modules/qpwasm");
  mkdirSync(installed, { recursive: true });
  const pack = ["pack", "--ignore-scripts", "--silent", "--pack-destination", folder];
  const tarball = execFileSync("npm", pack, { cwd: ROOT, encoding: "utf8" }).trim();
  execFileSync("tar", ["-xzf", join(folder, tarball), "-C", installed, "--strip-components=1"]);

  const write = (path, text) => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  };
  write("package.json", '{ "type": "module" }');

  const { exports } = JSON.parse(readFileSync(join(installed, "package.json"), "utf8"));
  const imports = Object.fromEntries(
    ["", "/js", "/io", "/pool", "/model", "/quadprog"].map((entry) => [
      `qpwasm${entry}`,
      `/node_modules/qpwasm/${exports[`.${entry}`].default.default.slice(2)}`,
    ]),
  );
  return {
    folder,
    write,
    /** The URL of each entry point, as an import map wants it. */
    imports,
    remove: () => rmSync(folder, { recursive: true, force: true }),
  };
}
