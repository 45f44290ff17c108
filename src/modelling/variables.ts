// New variables, from the options that describe them.
import { InputError } from "../errors.js";
import { isCount } from "../input/libraries.js";
import { describe, isList, isRecord, listOf } from "../input/values.js";
import { VARIABLE_TYPES, type VariableType } from "../types.js";
import { type Coefficient, commonOwner, type Constant, Expression, show, side } from "./expression.js";
import { nameOf, Variable } from "./symbols.js";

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

const isPlainBound = (value: unknown, none: number): value is number => value === none || Number.isFinite(value);

function readBound(owner: object, place: string, value: unknown, none: number): Coefficient {
  const limit = side(place, value, none);
  if (typeof limit !== "number") commonOwner(owner, limit);
  return limit;
}

/** @internal */
export function newVariable(
  owner: object,
  stem: string,
  key: number | string | undefined,
  index: number,
  lb: unknown,
  ub: unknown,
  type: unknown,
): Variable {
  lb ??= -Infinity;
  ub ??= Infinity;
  const kind = (type ?? "continuous") as VariableType;
  const isKnown = kind === "continuous" || VARIABLE_TYPES.includes(kind);
  if (isKnown && isPlainBound(lb, -Infinity) && isPlainBound(ub, Infinity) && lb <= ub)
    return new Variable(owner, stem, key, index, kind, lb, ub);
  const name = describe(nameOf(stem, key));
  const [lower, upper] = [
    readBound(owner, `lb of ${name}`, lb, -Infinity),
    readBound(owner, `ub of ${name}`, ub, Infinity),
  ];
  if (typeof lower === "number" && typeof upper === "number" && lower > upper)
    throw new InputError(`${name} has lb = ${lower} above ub = ${upper}. Are the two swapped?`);
  if (!isKnown) {
    const types = VARIABLE_TYPES.map(describe).join(", ");
    throw new InputError(`type of ${name} is ${show(type)}, but must be one of ${types}.`);
  }
  return new Variable(owner, stem, key, index, kind, lower, upper);
}

/** The keys of a group of variables, or undefined if `source` is their number. @internal */
export function readKeys(name: string, source: unknown): (number | string)[] | undefined {
  if (isCount(source)) return undefined;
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
