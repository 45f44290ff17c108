// The blocks of the docs that need a browser.
import { formatProblem } from "qpwasm/io";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { blocksIn, MODEL, shownOutput } from "../support/markdown.js";
import { launchChromium, serve } from "./support/browser.js";
import { createProject } from "./support/project.js";

let project, browser;

beforeAll(async () => {
  project = createProject();
  project.write("model.mps", formatProblem(MODEL, "mps"));
  browser = await launchChromium();
});

afterAll(async () => {
  await browser?.close();
  project?.remove();
});

/** Opens a page of this text, and gathers what it prints and throws. */
async function show(html, headers) {
  project.write("index.html", `<!doctype html>${html}`);
  const [server, page] = await Promise.all([serve(project.folder, headers), browser.newPage()]);
  onTestFinished(() => page.close().then(server.close));
  const printed = [];
  page.on("console", (message) => printed.push(message.text()));
  page.on("pageerror", (error) => printed.push(error.stack));
  await page.goto(server.url);
  return { page, printed };
}

test.each(blocksIn("html"))("$name prints what it shows", async ({ text }) => {
  const shown = shownOutput(text);
  expect(shown).not.toEqual([]);
  // For a page that leaves the package's names to a bundler.
  const importMap = `<script type="importmap">${JSON.stringify({ imports: project.imports })}</script>`;
  const { printed } = await show(text.includes("importmap") ? text : importMap + text);
  await expect.poll(() => printed, { timeout: 30_000 }).toEqual(shown);
});

test.each(blocksIn("http"))("the headers of $name isolate a page", async ({ text }) => {
  const { page } = await show("", Object.fromEntries(text.split("\n").map((line) => line.split(": "))));
  expect(await page.evaluate(() => globalThis.crossOriginIsolated)).toBe(true);
});
