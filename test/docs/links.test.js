import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import Slugger from "github-slugger";
import { expect, test } from "vitest";
import { PAGES, tokensOf } from "../support/markdown.js";

const plainText = ({ tokens, text }) => (tokens ? tokens.map(plainText).join("") : text);

function anchorsOf(page) {
  const slugger = new Slugger();
  return tokensOf(page, "heading").map((heading) => slugger.slug(plainText(heading)));
}

function relativeLinks(page) {
  return tokensOf(page, "link", "image")
    .filter(({ href }) => !/^[a-z]+:/.test(href))
    .map(({ href }) => href.split("#").map(decodeURIComponent))
    .map(([path, anchor]) => ({ file: path ? join(dirname(page), path) : page, anchor }));
}

test.each(PAGES)("the links of %s lead to files and headings that exist", (page) => {
  const isBroken = ({ file, anchor }) => !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
  expect(relativeLinks(page).filter(isBroken)).toEqual([]);
});

test("the README links to every page", () => {
  const linked = relativeLinks("README.md").map(({ file }) => file);
  expect(PAGES.filter((page) => page !== "README.md" && !linked.includes(page))).toEqual([]);
});
