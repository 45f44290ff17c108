// The playground, built and served as on a plain static host: with no headers, and below the root.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, beforeEach, expect } from "vitest";
import { launchChromium, serve } from "./browser.js";

/** Opens a new page for each test of the file, as `page` of the object returned. An error in the page fails the test. */
export function usePlayground() {
  const folder = mkdtempSync(join(tmpdir(), "qpwasm-playground-"));
  const visit = {};
  let browser, site, errors;

  beforeAll(async () => {
    const build = ["build", "examples/playground", "--outDir", join(folder, "playground")];
    execFileSync(process.execPath, ["node_modules/vite/bin/vite.js", ...build]);
    [browser, site] = await Promise.all([launchChromium(), serve(folder)]);
  }, 120_000);

  afterAll(async () => {
    await browser?.close();
    await site?.close();
    rmSync(folder, { recursive: true });
  });

  beforeEach(async () => {
    errors = [];
    visit.page = await browser.newPage();
    visit.page.on("pageerror", (error) => errors.push(error.message));
    await visit.page.goto(new URL("playground/index.html", site.url).href);
  });

  afterEach(async () => {
    await visit.page.close();
    expect(errors).toEqual([]);
  });

  return visit;
}
