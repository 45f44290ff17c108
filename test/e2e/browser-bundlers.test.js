// The packed package through each bundler's production build, with no configuration, and through none.
import { execFile } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import webpack from "webpack";
import { launchChromium, serve } from "./support/browser.js";
import { createProject, ROOT } from "./support/project.js";

const APP = `
import { InputError, solve } from "qpwasm";
import { solve as solveInJavaScript } from "qpwasm/js";
import { parseProblem } from "qpwasm/io";
import { createPool } from "qpwasm/pool";

async function main() {
  const problem = parseProblem("Minimize\\n obj: x + [ 2 y^2 ] / 2\\nSubject To\\n c: x + y >= 2\\nEnd\\n");
  const pool = createPool({ workers: 1 });
  const results = [solve(problem), solveInJavaScript(problem), await pool.solve(problem)];
  const refusal = await pool.solve({ q: [NaN] }).catch((error) => error);
  await pool.close();
  return { objectives: results.map(({ objective }) => objective), refused: refusal instanceof InputError };
}
globalThis.outcome = main();`;

const html = (script) => `<!doctype html><script type="module" src="${script}"></script>`;

let project, browser;

beforeAll(async () => {
  project = createProject();
  project.write("src/index.js", APP);
  browser = await launchChromium();
});

afterAll(async () => {
  await browser?.close();
  project?.remove();
});

async function expectToWork(folder, path = "") {
  const server = await serve(join(project.folder, folder));
  onTestFinished(server.close);
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  const [complaints, requests] = [[], []];
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("console", (message) => complaints.push(message.text()));
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(server.url + path);
  const outcome = await page.evaluate(() => globalThis.outcome);
  expect(complaints).toEqual([]);
  expect(outcome).toEqual({ objectives: Array(3).fill(expect.closeTo(1.75, 6)), refused: true });
  expect(requests.filter((url) => !/^blob:|(\/|\.html|\.js|\.ico)$/.test(url))).toEqual([]);
}

function expectOnlyScripts(folder) {
  const entries = readdirSync(join(project.folder, folder), { recursive: true });
  expect(entries.filter((name) => !/^assets$|\.(js|html|LICENSE\.txt)$/.test(name))).toEqual([]);
}

const esbuild = (options) => build({ absWorkingDir: project.folder, bundle: true, logLevel: "silent", ...options });

it("works from a plain module script", async () => {
  const importMap = `<script type="importmap">${JSON.stringify({ imports: project.imports })}</script>`;
  project.write("plain.html", html("src/index.js").replace("<script", `${importMap}<script`));
  await expectToWork(".", "plain.html");
});

it("works through Vite", async () => {
  project.write("index.html", html("/src/index.js"));
  const { stdout, stderr } = await promisify(execFile)(
    process.execPath,
    [join(ROOT, "node_modules/vite/bin/vite.js"), "build", "--outDir", "vite"],
    { cwd: project.folder, env: { ...process.env, NODE_ENV: "production" } },
  );
  expect(stdout + stderr).not.toMatch(/node:|externalized|\beval\b/);
  expectOnlyScripts("vite");
  await expectToWork("vite");
});

it("works through webpack", async () => {
  const output = { path: join(project.folder, "webpack") };
  const { compilation } = await promisify(webpack)({ mode: "production", context: project.folder, output });
  expect(compilation.errors).toEqual([]);
  // All four entry points together are past the size at which webpack gives advice.
  expect(compilation.warnings.filter(({ name }) => !/OverSizeLimit|NoAsyncChunks/.test(name))).toEqual([]);
  project.write("webpack/index.html", html("main.js"));
  expectOnlyScripts("webpack");
  await expectToWork("webpack");
});

it("works through esbuild", async () => {
  const { warnings } = await esbuild({ entryPoints: ["src/index.js"], minify: true, outdir: "esbuild" });
  expect(warnings).toEqual([]);
  project.write("esbuild/index.html", html("index.js"));
  expectOnlyScripts("esbuild");
  await expectToWork("esbuild");
});

it("bundles solve to under 135 kB gzipped, with no parser, pool or JavaScript kernels", async () => {
  project.write("solve.js", 'import { solve } from "qpwasm"; globalThis.solve = solve;');
  const { outputFiles, metafile } = await esbuild({
    entryPoints: ["solve.js"],
    minify: true,
    write: false,
    metafile: true,
  });
  expect(gzipSync(outputFiles[0].contents).length).toBeLessThan(135_000);
  expect(Object.keys(metafile.inputs)).toEqual(["node_modules/qpwasm/dist/index.js", "solve.js"]);
  const [whole] = (await esbuild({ entryPoints: ["src/index.js"], minify: true, write: false })).outputFiles;
  // A word of the MPS reader, of the pool, and of the JavaScript kernels.
  const marks = ({ text }) => ["ENDATA", "The pool is closed", "Math.fround"].map((mark) => text.includes(mark));
  expect(marks(whole)).toEqual([true, true, true]);
  expect(marks(outputFiles[0])).toEqual([false, false, false]);
});

it("leaves out the calls that a program does not import", async () => {
  // A word of the Solver, of the derivatives, of the fits and of the models.
  const marks = ["has been disposed of", "needs an optimum", "the size of the result's", "is cubic"];
  const found = async (name, entry) => {
    project.write("one.js", `import { ${name} } from "${entry}"; globalThis.one = ${name};`);
    const [{ text }] = (await esbuild({ entryPoints: ["one.js"], minify: true, write: false })).outputFiles;
    return marks.map((mark) => text.includes(mark));
  };
  expect(await found("solve", "qpwasm")).toEqual([false, false, false, false]);
  expect(await found("Solver", "qpwasm")).toEqual([true, true, false, false]);
  expect(await found("solveLeastSquares", "qpwasm")).toEqual([false, false, true, false]);
  expect(await found("Model", "qpwasm/model")).toEqual([true, true, false, true]);
});
