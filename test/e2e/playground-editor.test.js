/* global document, window */
import { beforeEach, expect, test } from "vitest";
import { usePlayground } from "./support/playground.js";

const visit = usePlayground();
let page;
beforeEach(() => void (page = visit.page));

const WAIT = { timeout: 30_000 };
const textOf = (selector) => expect.poll(() => page.textContent(selector), WAIT);
const cellsOf = (id) => expect.poll(() => page.locator(`#${id} td`).allTextContents(), WAIT);

async function type(text) {
  await page.click("#text .cm-content");
  await page.keyboard.press("ControlOrMeta+A");
  await page.keyboard.insertText(text);
}

/** The most of 3x + 2y has x = 3 and y = 1. One more of `room` is one more y, and one more x takes the place of a y. */
const MODEL = "Maximize\n gain: 3 x + 2 y\nSubject To\n room: x + y <= 4\nBounds\n x <= 3\nEnd";

test("a model is solved as it is typed, with values and prices by name", async () => {
  await textOf("#editor-status").toBe("optimal");
  await type(MODEL);
  await cellsOf("editor-variables").toEqual(["x", "3", "1", "y", "1", "0"]);
  await cellsOf("editor-constraints").toEqual(["room", "4", "2"]);
  for (const key of ["ArrowUp", "End", "Backspace", "2"]) await page.keyboard.press(key);
  await cellsOf("editor-variables").toEqual(["x", "2", "1", "y", "2", "0"]);
});

test("a price in a minimisation is the rise in the cost", async () => {
  await type("Minimize\n cost: [ 2 x^2 ] / 2\nSubject To\n need: x >= 5\nEnd");
  await cellsOf("editor-constraints").toEqual(["need", "5", "10"]);
});

test("an unbounded model shows its direction, and no objective", async () => {
  await type("Maximize\n gain: x + y\nBounds\n y = 2\nEnd");
  await cellsOf("editor-variables").toEqual(["x", expect.any(String), "1", "y", "2", "0"]);
  expect(await page.locator("#editor-variables th").allTextContents()).toContain("Direction");
  expect(await page.textContent("#editor-facts")).not.toContain("Objective");
});

test("an error marks its line and dims the last answer, until it is mended", async () => {
  await type(MODEL.replace("x + y <= 4", "x + y <= <= 4"));
  await textOf("#editor-message").toMatch(/^Line 4: /);
  expect(await page.locator("#text .fault").allTextContents()).toEqual([" room: x + y <= <= 4"]);
  expect(await page.locator("#editor-answer.stale").count()).toBe(1);
  await type(MODEL);
  await textOf("#editor-status").toBe("optimal");
  expect(await page.locator("#text .fault, .stale").count()).toBe(0);
  await page.keyboard.press("ControlOrMeta+A");
  await page.keyboard.press("Delete");
  await textOf("#editor-status").toBe("error");
});

test("the link keeps the model, also after a jump to another panel", async () => {
  await type(`\\ 100% & more #1 + é\n${MODEL}`);
  await cellsOf("editor-constraints").toEqual(["room", "4", "2"]);
  await page.click("nav >> text=Membrane");
  await page.reload();
  await cellsOf("editor-constraints").toEqual(["room", "4", "2"]);
  expect(await page.textContent("#text .cm-line")).toBe("\\ 100% & more #1 + é");
});

test("markup in a link stays text, in a name, a comment and an error", async () => {
  const markup = "<img src=x onerror=window.injected=1>";
  const open = (lp) => page.evaluate((hash) => void (window.location.hash = hash), `${new URLSearchParams({ lp })}`);
  const name = `a&lt;b&gt;"'`;
  await open(`\\ ${markup}\nMinimize\n ${name} + __proto__\nBounds\n ${name} >= 1\nEnd`);
  await cellsOf("editor-variables").toEqual([name, "1", "1", "__proto__", "0", "1"]);
  expect(await page.textContent("#text .cm-line")).toBe(`\\ ${markup}`);
  await open(`Minimize\n x\nSubject To\n ${markup}\nEnd`);
  await textOf("#editor-message").toMatch(/^Line 4: /);
  expect(await page.evaluate(() => [document.querySelectorAll("img[src]").length, window.injected])).toEqual([
    0,
    undefined,
  ]);
});

test("the examples show a conflict by name, and whole numbers", async () => {
  await page.click("text=A conflict");
  await textOf("#editor-status").toBe("infeasible");
  await textOf("#editor-constraints").toMatch(/Move side by.*calcium[\d.]+-[\d.]+budget/);
  await page.click("#editor-examples >> text=Whole numbers");
  let best = 0;
  for (let desks = 3; desks <= 20; desks++) {
    for (let shelves = 0; shelves <= 33; shelves++) {
      const chairs = Math.floor(
        Math.min((403 - 20 * desks - 12 * shelves) / 5, (457 - 15 * desks - 11 * shelves) / 10),
      );
      if (chairs >= 0) best = Math.max(best, 45 * chairs + 80 * desks + 65 * shelves);
    }
  }
  await textOf("#editor-facts").toContain(`Objective${best}Nodes`);
});
