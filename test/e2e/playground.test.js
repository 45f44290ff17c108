/* global document, requestAnimationFrame, DataTransfer, DragEvent, window */
import { readFileSync } from "node:fs";
import { beforeEach, expect, test } from "vitest";
import { usePlayground } from "./support/playground.js";

const visit = usePlayground();
let page;
beforeEach(() => void (page = visit.page));

const shows = (id, hasText) => page.locator(`#${id}`, { hasText }).waitFor({ timeout: 100_000 });

const drop = (name, text) =>
  page.evaluate(
    ([name, text]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    },
    [name, text],
  );

test("WebAssembly is timed beside JavaScript", async () => {
  await page.click("nav >> text=Membrane");
  await shows("js-time", "as long");
  expect(await page.textContent("#wasm-time")).toMatch(/\d m?s$/);
});

test("the 500 × 500 obstacle ends optimal in a worker while the page keeps drawing", async () => {
  await page.uncheck("#compare");
  await page.press("#grid", "End");
  const { frames, blockedShare, pictures } = await page.evaluate(async () => {
    const context = document.querySelector("#surface").getContext("2d");
    const pictures = new Set();
    let [frames, longestGap, last] = [0, 0, performance.now()];
    const start = last;
    while (document.querySelector("#membrane-status").textContent === "solving…") {
      await new Promise(requestAnimationFrame);
      longestGap = Math.max(longestGap, performance.now() - last);
      last = performance.now();
      if (frames++ % 10 === 0) pictures.add(context.getImageData(0, 400, 1280, 1).data.join());
    }
    return { frames, blockedShare: longestGap / (last - start), pictures: pictures.size };
  });
  expect(await page.textContent("#membrane-status")).toBe("optimal");
  expect(await page.textContent("#membrane-facts")).toContain("250,000");
  expect(frames).toBeGreaterThan(20);
  expect(blockedShare).toBeLessThan(0.5);
  expect(pictures).toBeGreaterThan(2);
});

test("a cancel takes effect within a second", async () => {
  await page.press("#grid", "End");
  await shows("membrane-facts", /250,000.*Iterations/);
  const start = performance.now();
  await page.press("#membrane-cancel", "Enter");
  await shows("membrane-status", "cancelled");
  expect(performance.now() - start).toBeLessThan(1000);
  const facts = await page.textContent("#membrane-facts");
  // The editor and the portfolio keep theirs.
  await expect.poll(() => page.workers().length, { timeout: 10_000 }).toBe(2);
  expect(await page.textContent("#membrane-facts")).toBe(facts);
});

test("constraints brought into conflict by keyboard show the closest feasible point", async () => {
  await shows("plane-status", "optimal");
  await page.getByLabel("Move the objective").focus();
  await page.keyboard.press("Tab");
  for (let k = 0; k < 9; k++) await page.keyboard.press("Shift+ArrowUp");
  await shows("plane-status", "infeasible");
  expect(await page.textContent("#plane-facts")).toMatch(/Closest feasible point\(-?\d/);
  expect(await page.locator("#overlay .shifted").count()).toBe(3);
});

test("each example in two variables has the status that it is there to show", async () => {
  const statuses = { Saddle: "local-optimum", Conflict: "infeasible", Unbounded: "unbounded", Convex: "optimal" };
  for (const [name, status] of Object.entries(statuses)) {
    await page.getByRole("button", { name, exact: true }).press("Enter");
    await expect.poll(() => page.textContent("#plane-status"), { timeout: 5000 }).toBe(status);
  }
});

test("a dropped model is solved and downloaded, and its names stay text", async () => {
  const name = "<img src=x onerror=window.injected=1>";
  await drop(`${name}.json`, JSON.stringify({ P: [[2]], q: [-6], variableNames: [name] }));
  await shows("model-status", "optimal");
  expect(await page.locator("#rows td").allTextContents()).toEqual([name, "3", "0"]);
  expect(await page.textContent("#model-name")).toBe(`${name}.json`);
  expect(await page.evaluate(() => [document.querySelectorAll("img[src]").length, window.injected])).toEqual([
    0,
    undefined,
  ]);
  const [download] = await Promise.all([page.waitForEvent("download"), page.press("#download", "Enter")]);
  const saved = JSON.parse(readFileSync(await download.path(), "utf8"));
  expect(saved).toMatchObject({ status: "optimal", x: [expect.closeTo(3)], variableNames: [name] });
});

test("a bad file is explained, and the sample then solves", async () => {
  await drop("notes.txt", "not a model");
  await shows("model-status", "error");
  expect(await page.textContent("#model-message")).not.toBe("");
  await page.press("#sample", "Enter");
  await shows("model-status", "optimal");
  expect(await page.isVisible("#plot canvas")).toBe(true);
});
