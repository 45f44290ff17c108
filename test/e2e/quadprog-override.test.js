// The manual's recipe for putting the drop-in under a dependency, run as it is written.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { createProject } from "./support/project.js";

const { folder, write, remove } = createProject();
afterAll(remove);

const env = { ...process.env, npm_config_offline: "true", npm_config_audit: "false" };
const shell = (script) => execFileSync("sh", ["-ec", script], { cwd: folder, env, encoding: "utf8" });

test("a dependency that asks for quadprog gets the drop-in, by require and by import", () => {
  write(
    "layout/package.json",
    JSON.stringify({ name: "layout", version: "1.0.0", dependencies: { quadprog: "^1.6.1" } }),
  );
  write("layout/index.js", 'exports.required = require("quadprog").solveQP;');
  write("layout/module.mjs", 'export { solveQP as imported } from "quadprog";');
  const qpwasm = readdirSync(folder).find((name) => name.endsWith(".tgz"));
  const layout = shell("npm pack --silent ./layout").trim();
  write(
    "package.json",
    JSON.stringify({ type: "module", dependencies: { qpwasm: `file:${qpwasm}`, layout: `file:${layout}` } }),
  );
  shell(/```sh\n(mkdir quadprog.*?)```/s.exec(readFileSync("docs/reference/quadprog.md", "utf8"))[1]);
  write(
    "main.js",
    `import { required } from "layout";
    import { imported } from "layout/module.mjs";
    const D = [[], [0, 4]];
    console.log(JSON.stringify([...[required, imported].map((solveQP) => solveQP(D, [0, 4], [[], [0, 1]], [0, 2]).solution[1]), D]));`,
  );
  // quadprog itself would have overwritten D.
  expect(JSON.parse(shell("node main.js"))).toEqual([2, 2, [[], [0, 4]]]);
});
