// The programs that these tests run, which the project does not install.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** The path in the variable of that name in capitals, or else the first of `names` on PATH. */
export function findProgram(...names) {
  const variable = names[0].toUpperCase();
  const candidates = process.env.PATH.split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  const path = process.env[variable] || candidates.find((candidate) => existsSync(candidate));
  if (!path) throw new Error(`No ${names[0]} was found. Put it on PATH, or set ${variable} to its path.`);
  return path;
}
