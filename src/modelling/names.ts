// The names of variables, parameters and constraints. They are kept in maps, so any text is safe as one.
import { InputError } from "../errors.js";
import { nearestName } from "../input/spelling.js";
import { describe, isRecord } from "../input/values.js";
import { show } from "./expression.js";

export function requireName(what: string, name: unknown): asserts name is string {
  if (typeof name !== "string" || name === "")
    throw new InputError(`A ${what}'s name comes first and must be a string that is not empty, but is ${show(name)}.`);
}

export function requireUnused(name: string, what: string, taken: { has(name: string): boolean }): void {
  if (taken.has(name))
    throw new InputError(`The model already has a ${what} named ${describe(name)}. Choose another name.`);
}

export function unknownName(what: string, name: unknown, known: Iterable<string>): InputError {
  const meant = typeof name === "string" && nearestName(name, known);
  return new InputError(`The model has no ${what} ${show(name)}.${meant ? ` Did you mean ${describe(meant)}?` : ""}`);
}

/** The options of the call `place`, of which only the `known` may be present. */
export function readSettings(place: string, source: unknown, known: readonly string[]): Record<string, unknown> {
  if (source === undefined) return {};
  if (!isRecord(source) || "traits" in source)
    throw new InputError(
      `The options of ${place} are ${show(source)}, but must be an object with ${known.join(", ")}.`,
    );
  for (const key in source)
    if (!known.includes(key))
      throw new InputError(`${place} has no option ${describe(key)}. It takes ${known.join(", ")}.`);
  return source;
}
