import { parseArgs } from "node:util";
import { InputError } from "../errors.js";
import { nearestName } from "../input/spelling.js";

export type FlagRules = Record<string, { type: "string" | "boolean"; short?: string }>;
/** Each flag that was given, with its values in order. */
export type Flags = Map<string, string[]>;

const letters = (word: string): string => [...word].sort().join("");

/** The name that a slip, a swap of letters or a part of a name stands for. */
export function suggest(word: string, known: readonly string[]): string | undefined {
  return (
    nearestName(word, known) ??
    known.find((name) => letters(name) === letters(word)) ??
    known.find((name) => word.length > 2 && name.includes(word))
  );
}

export function splitArguments(args: string[], rules: FlagRules): { flags: Flags; words: string[] } {
  const { tokens, positionals } = parseArgs({ args, options: rules, strict: false, tokens: true });
  const flags: Flags = new Map();
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value, inlineValue } = token;
    // `-json` is a long flag that lacks a dash, not four short ones.
    const typed = args[token.index].split("=")[0];
    const word = typed.replace(/^-+/, "");
    if (!Object.hasOwn(rules, name) || (typed !== rawName && Object.hasOwn(rules, word))) {
      const meant = suggest(word, Object.keys(rules));
      throw new InputError(`There is no flag ${typed}. ${meant ? `Did you mean --${meant}?` : "See qpwasm --help."}`);
    }
    if (rules[name].type === "boolean") {
      if (value !== undefined) throw new InputError(`${rawName} takes no value.`);
    } else if (!value || (!inlineValue && value.startsWith("--"))) throw new InputError(`${rawName} needs a value.`);
    flags.set(name, [...(flags.get(name) ?? []), value ?? ""]);
  }
  return { flags, words: positionals };
}
