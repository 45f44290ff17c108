// The two ways to install, each from a repository of the working tree's files, with nothing installed or built.
import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { IMPORTING, MODEL, OPTIMUM, REQUIRING, TYPED } from "./support/consumer.js";
import { ROOT } from "./support/project.js";

/** For installing the development tools and compiling the kernels. */
const BUILD_MILLISECONDS = 600_000;

const scratch = mkdtempSync(join(tmpdir(), "qpwasm-install-"));
const [repository, clone] = ["repository.git", "clone"].map((name) => join(scratch, name));
let tarball, packLog;

const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^GIT_(DIR|WORK_TREE|INDEX_FILE)$/.test(name))),
  // Without this checkout's tools, which npm puts on the path of its scripts.
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.startsWith(ROOT))
    .join(delimiter),
  npm_config_loglevel: "notice",
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_yes: "false",
};

const run = (cwd, command, ...args) =>
  promisify(execFile)(command, args, { cwd, env }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
const tool = (cwd, name, ...args) => run(cwd, join(ROOT, "node_modules/.bin", name), ...args);

beforeAll(async () => {
  await run(scratch, "git", "init", "--bare", repository);
  const author = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  const git = (...args) => run(ROOT, "git", ...author, "--git-dir", repository, "--work-tree", ROOT, ...args);
  await git("add", "--all");
  await git("commit", "--quiet", "--message", "The working tree");
  await run(scratch, "git", "clone", repository, clone);
  const { stdout, stderr } = await run(clone, "npm", "pack", "--json", "--foreground-scripts");
  tarball = join(clone, JSON.parse(stdout.slice(stdout.indexOf("[\n")))[0].filename);
  packLog = stderr;
}, BUILD_MILLISECONDS);

afterAll(() => rmSync(scratch, { recursive: true, force: true }), BUILD_MILLISECONDS);

test(
  "a clone builds once, through npm pack, npm ci, npm start and npm test",
  { timeout: BUILD_MILLISECONDS },
  async () => {
    expect(packLog.match(/^> qpwasm@\S+ build$/gm)).toHaveLength(1);
    const builtAt = () => statSync(join(clone, "dist/index.js")).mtimeMs;
    const before = builtAt();
    await run(clone, "npm", "ci");
    expect((await run(clone, "npm", "start")).stdout).toMatch(/\boptimal\b/);
    await run(clone, "npm", "test", "--", "test/package/package.test.js");
    expect(builtAt()).toBe(before);
  },
);

test("publint has no complaint", () => tool(scratch, "publint", "run", tarball, "--strict"));

test("the types are right in every mode of resolution", () => tool(scratch, "attw", tarball, "--no-definitely-typed"));

describe.each([
  ["a tarball", () => tarball],
  ["a git URL", () => `git+${pathToFileURL(repository)}`],
])("installed from %s", (name, source) => {
  const folder = join(scratch, name.replaceAll(" ", "-"));
  let installLog;

  beforeAll(async () => {
    mkdirSync(folder);
    const typed = Object.fromEntries(["ts", "mts", "cts"].map((extension) => [`typed.${extension}`, TYPED]));
    const files = { "package.json": "{}", "model.lp": MODEL, "main.mjs": IMPORTING, "main.cjs": REQUIRING, ...typed };
    for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
    installLog = (await run(folder, "npm", "install", source())).stderr;
  }, BUILD_MILLISECONDS);

  test("npm warns of no script", () => expect(installLog).not.toMatch(/install-scripts/));

  test("it brings no other package", () => {
    expect(readdirSync(join(folder, "node_modules")).filter((entry) => !entry.startsWith("."))).toEqual(["qpwasm"]);
  });

  test.each(["main.mjs", "main.cjs"])("every entry point works in %s", async (file) => {
    // As before Node 20.19, where `require` cannot load an ES module and the flag does not exist.
    const flags = process.features.require_module ? ["--no-experimental-require-module"] : [];
    const { stdout, stderr } = await run(folder, process.execPath, ...flags, file);
    expect(stderr).toBe("");
    expect(JSON.parse(stdout)).toEqual({
      objectives: Array(4).fill(expect.closeTo(OPTIMUM, 7)),
      refusals: [true, true],
      x: expect.closeTo(3, 7),
    });
  });

  test.each([
    ["nodenext", "nodenext", ["typed.mts", "typed.cts"]],
    ["node16", "node16", ["typed.cts"]],
    ["bundler", "esnext", ["typed.ts"]],
  ])("its types hold under %s", (resolution, module, files) => {
    const flags = ["--strict", "--noEmit", "--target", "es2022", "--module", module, "--moduleResolution", resolution];
    return tool(folder, "tsc", ...flags, ...files);
  });

  test("the schemas resolve", async () => {
    const titles = '["problem", "result"].map((name) => require(`qpwasm/schema/${name}.json`).title).join()';
    expect((await run(folder, process.execPath, "-p", titles)).stdout).toBe("qpwasm problem,qpwasm result\n");
  });

  test("npx qpwasm solves a file, and knows its version", async () => {
    const { stdout } = await run(folder, "npx", "qpwasm", "model.lp", "--json");
    expect(JSON.parse(stdout)).toMatchObject({ status: "optimal", objective: expect.closeTo(OPTIMUM, 7) });
    const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    expect((await run(folder, "npx", "qpwasm", "--version")).stdout).toContain(version);
  });
});
