// The README and the docs, as tokens.
import { readdirSync, readFileSync } from "node:fs";
import { marked } from "marked";

const docs = readdirSync("docs", { recursive: true }).filter((name) => name.endsWith(".md"));
export const PAGES = ["README.md", "examples/README.md", ...docs.map((name) => `docs/${name}`)];

/** Every token of these types, at any depth. */
export function tokensOf(page, ...types) {
  const found = [];
  marked.walkTokens(marked.lexer(readFileSync(page, "utf8")), (token) => {
    if (types.includes(token.type)) found.push(token);
  });
  return found;
}

/** The fenced blocks. An indented one is a formula. */
export const BLOCKS = PAGES.flatMap((page) =>
  tokensOf(page, "code")
    .filter(({ codeBlockStyle }) => codeBlockStyle !== "indented")
    .map(({ lang, text }, k) => ({ name: `${page}, block ${k + 1}`, lang, text })),
);

export const blocksIn = (...langs) => BLOCKS.filter(({ lang }) => langs.includes(lang));

/** A block shows what it prints in a comment after each `console.log(…);`, or in the comment lines right below. */
export function shownOutput(code) {
  const shown = code.matchAll(/console\.log\(.*\);(?: \/\/ (.*)|((?:\n *\/\/.*)+))/g);
  return [...shown].flatMap(([, beside, below]) => beside ?? below.split(/\n *\/\/ ?/).slice(1));
}

/** The lines of a shell block, without their comments. */
export const commandsOf = ({ text }) =>
  text
    .split("\n")
    .map((line) => line.replace(/(^|\s+)#.*/, ""))
    .filter(Boolean);

/** The file that the docs call model.mps: the least of x² + y² − 2x − 4y with x + y ≤ 1 and x, y ≥ 0 is −3. */
export const MODEL = {
  P: [
    [2, 0],
    [0, 2],
  ],
  q: [-2, -4],
  A: [[1, 1]],
  u: 1,
  lb: 0,
};
