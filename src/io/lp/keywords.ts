import type { Tokens } from "./tokens.js";

export type Section =
  | "minimize"
  | "maximize"
  | "rows"
  | "bounds"
  | "end"
  | "integer"
  | "binary"
  | "semicontinuous"
  | "sets"
  | "generalConstraints";

const SPELLINGS: Record<Section, string> = {
  minimize: "minimize,minimise,minimum,min",
  maximize: "maximize,maximise,maximum,max",
  rows: "subject to,such that,lazy constraints,user cuts,s.t.,st.,st",
  bounds: "bounds,bound",
  end: "end",
  generalConstraints: "general constraints",
  integer: "generals,general,gen,integers,integer,int",
  binary: "binaries,binary,bin",
  semicontinuous: "semi - continuous,semis,semi",
  sets: "sos",
};

/** After these a sign is no term of the new section, so a word that it follows is a variable. */
const SECTIONS_WITHOUT_SUMS: Section[] = ["end", "integer", "binary", "semicontinuous", "sets", "generalConstraints"];
/** The letters of "minimize" and "integers", the longest first words. */
const LONGEST_KEYWORD = 8;

/** By first word, longest first. */
const KEYWORDS = new Map<string, { words: string[]; section: Section }[]>();
for (const [section, spellings] of Object.entries(SPELLINGS) as [Section, string][]) {
  for (const words of spellings.split(",").map((spelling) => spelling.split(" "))) {
    KEYWORDS.set(words[0], [...(KEYWORDS.get(words[0]) ?? []), { words, section }]);
  }
}

export const isInfinity = (name: string): boolean => /^inf(inity)?$/i.test(name);

/** Whether a reader could take this name for something else. */
export const isReserved = (name: string): boolean =>
  KEYWORDS.has(name.toLowerCase()) || isInfinity(name) || /^free$/i.test(name);

/** The keyword that the next tokens spell, unless what follows shows them to be a label or a variable. */
export function peekKeyword(tokens: Tokens): { words: string[]; section: Section } | undefined {
  const { kind, text } = tokens.peek();
  const candidates = kind === "name" && text.length <= LONGEST_KEYWORD ? KEYWORDS.get(text.toLowerCase()) : undefined;
  const keyword = candidates?.find(({ words }) => words.every((word, k) => tokens.peek(k).text.toLowerCase() === word));
  if (!keyword || keyword.words.length > 1) return keyword;
  const next = tokens.peek(1);
  const goesOn =
    !next.startsLine &&
    (/^free$/i.test(next.text) || (/^[+-]$/.test(next.text) && SECTIONS_WITHOUT_SUMS.includes(keyword.section)));
  return next.kind === "relation" || tokens.sees(":", 1) || goesOn ? undefined : keyword;
}

export function takeKeyword(tokens: Tokens): Section | undefined {
  const keyword = peekKeyword(tokens);
  keyword?.words.forEach(() => tokens.take());
  return keyword?.section;
}
