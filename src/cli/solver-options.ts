import { InputError } from "../errors.js";
import { readOptions } from "../input/options.js";
import type { Options } from "../types.js";
import { type Flags, suggest } from "./flags.js";

/** The flags that are an option of `solve` in kebab case. */
export const OPTION_FLAGS = [
  "method",
  "absolute-tolerance",
  "relative-tolerance",
  "time-limit",
  "iteration-limit",
  "starts",
  "seed",
  "threads",
];
const METHODS_WITH_SETTINGS = ["interior-point", "reflective-newton", "augmented-lagrangian", "branch-and-bound"];

const camel = (name: string): string => name.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
const kebab = (text: string): string => text.replace(/(?<=[a-z])[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

function typedValue(text: string): string | number | boolean {
  if (text === "true" || text === "false") return text === "true";
  return text.trim() === "" || Number.isNaN(Number(text)) ? text : Number(text);
}

/** Applies the solver's own rules, and words a refusal as the command line spells things. */
function check(options: object, prefix: string): void {
  try {
    readOptions(options);
  } catch (cause) {
    throw new InputError(prefix + kebab((cause as Error).message), { cause });
  }
}

function readSetting(text: string): [group: string, setting: object] {
  const [, method, key, value] = /^([^.=]+)\.([^=]+)=(.*)$/.exec(text) ?? [];
  if (!method)
    throw new InputError(`--set takes METHOD.KEY=VALUE, such as interior-point.correctors=2, not "${text}".`);
  if (!METHODS_WITH_SETTINGS.includes(kebab(method))) {
    const meant = suggest(method, METHODS_WITH_SETTINGS);
    const cure = meant ? `Did you mean ${meant}?` : `These do: ${METHODS_WITH_SETTINGS.join(", ")}.`;
    throw new InputError(`--set: "${method}" has no settings. ${cure}`);
  }
  const setting = { [camel(key)]: typedValue(value) };
  check({ [camel(method)]: setting }, "--set: ");
  return [camel(method), setting];
}

export function solverOptions(flags: Flags): Options {
  const options: Record<string, unknown> = {};
  for (const flag of OPTION_FLAGS) {
    for (const text of flags.get(flag) ?? []) {
      options[camel(flag)] = typedValue(text);
      check(options, "--");
    }
  }
  if (flags.has("no-presolve")) options.presolve = false;
  if (flags.has("convexify")) options.convexify = true;
  for (const [group, setting] of (flags.get("set") ?? []).map(readSetting)) {
    options[group] = { ...(options[group] as object | undefined), ...setting };
  }
  return options;
}
