// New variables, from the options that describe them.
import { InputError } from "../errors.js";
import { describe, isList, isRecord, listOf } from "../input/values.js";
import { commonOwner, type Constant, Expression, show, side } from "./expression.js";
import { Variable, VARIABLE_TYPES, type VariableType } from "./symbols.js";

export interface VariableOptions {
  /** Absent or `null` means no bound. */
  lb?: Constant | number | null;
  ub?: Constant | number | null;
  type?: VariableType;
}

/** Each option is one value for all, an array of them, or a function of the index. */
export type ArrayOptions = {
  [Option in keyof VariableOptions]:
    VariableOptions[Option] | ArrayLike<VariableOptions[Option]> | ((index: number) => VariableOptions[Option]);
};

/** Each option is one value for all, an object with a value for each key, or a function of the key. */
export type KeyedOptions<Key extends string> = {
  [Option in keyof VariableOptions]:
    VariableOptions[Option] | Readonly<Record<Key, VariableOptions[Option]>> | ((key: Key) => VariableOptions[Option]);
};

/** @internal */
export const VARIABLE_OPTIONS = ["lb", "ub", "type"];

/** @internal */
export function newVariable(
  owner: object,
  name: string,
  index: number,
  lb: unknown,
  ub: unknown,
  type: unknown,
): Variable {
  const bound = (option: string, value: unknown, none: number): Expression | number => {
    if (value === undefined || value === null) return none;
    if (Number.isFinite(value)) return value as number;
    const limit = side(`${option} of ${describe(name)}`, value, none);
    if (typeof limit !== "number") commonOwner(owner, limit);
    return limit;
  };
  const [lower, upper] = [bound("lb", lb, -Infinity), bound("ub", ub, Infinity)];
  if (typeof lower === "number" && typeof upper === "number" && lower > upper)
    throw new InputError(`${describe(name)} has lb = ${lower} above ub = ${upper}. Are the two swapped?`);
  const kind = (type ?? "continuous") as VariableType;
  if (!VARIABLE_TYPES.includes(kind)) {
    const types = VARIABLE_TYPES.map(describe).join(", ");
    throw new InputError(`type of ${describe(name)} is ${show(type)}, but must be one of ${types}.`);
  }
  return new Variable(owner, name, index, kind, lower, upper);
}

/** The keys of a group of variables, from their number or their list. @internal */
export function readKeys(name: string, source: unknown): (number | string)[] {
  if (typeof source === "number" && source >>> 0 === source) return Array.from({ length: source }, (_, k) => k);
  if (!isList(source) && !(isRecord(source) && Symbol.iterator in source))
    throw new InputError(`variables(${describe(name)}) got ${show(source)}, but takes a count or an array of keys.`);
  const seen = new Set<string>();
  return Array.from(source as Iterable<unknown>, (key) => {
    if (typeof key !== "string" && !Number.isFinite(key))
      throw new InputError(`variables(${describe(name)}) got the key ${show(key)}, but a key must be a string.`);
    if (seen.has(String(key))) throw new InputError(`variables(${describe(name)}) got the key ${show(key)} twice.`);
    seen.add(String(key));
    return key as number | string;
  });
}

/** One option of a group, as a function of the key and its place. @internal */
export function perKey(place: string, option: unknown, count: number): (key: number | string, k: number) => unknown {
  if (typeof option === "function") return (key) => option(key);
  if (isList(option)) {
    const list = listOf(place, option, count, "one for each variable");
    return (_, k) => list[k];
  }
  if (!isRecord(option) || option instanceof Expression) return () => option;
  return (key) => {
    if (Object.hasOwn(option, key)) return option[key];
    throw new InputError(`${place} has no entry for the key ${describe(key)}. Give null for a bound that is absent.`);
  };
}
