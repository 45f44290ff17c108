import { InputError } from "../errors.js";
import { METHOD_NAMES, type Options } from "../types.js";
import { librarySizes } from "./libraries.js";
import { nearestName } from "./spelling.js";
import { describe, isList, isRecord } from "./values.js";

/** A test of a value, with what it wants in words; or the rules of a nested group of settings. */
type Rule = readonly [(value: unknown) => boolean, string] | Rules;
type Rules = Map<string, Rule>;

const rules = <T>(entries: Record<keyof T, Rule>): Rules => new Map(Object.entries(entries));
const number = (test: (value: number) => boolean, wanted: string): Rule => [
  (v) => typeof v === "number" && test(v),
  wanted,
];
const oneOf = (...names: string[]): Rule => [
  (v) => names.includes(v as string),
  `one of ${names.map(describe).join(", ")}`,
];

const tolerance = number((v) => v >= 0 && v < Infinity, "a finite number, 0 or more");
const count = number((v) => v >= 0 && Math.floor(v) === v, "a whole number, 0 or more");
const share = number((v) => v >= 0 && v <= 1, "a number from 0 to 1");
const flag: Rule = [(v) => typeof v === "boolean", "true or false"];
const vector: Rule = [(v) => isList(v) || librarySizes(v) !== undefined, "an array"];
const callback: Rule = [(v) => typeof v === "function", "a function"];

const OPTIONS = rules<Options>({
  method: oneOf("auto", ...METHOD_NAMES),
  absoluteTolerance: tolerance,
  relativeTolerance: tolerance,
  timeLimit: number((v) => v >= 0, "a number of seconds, 0 or more"),
  iterationLimit: count,
  x0: vector,
  y0: vector,
  z0: vector,
  starts: number((v) => Number.isSafeInteger(v) && v >= 1, "a whole number, 1 or more"),
  seed: number(Number.isSafeInteger, "an integer"),
  onProgress: callback,
  threads: number((v) => Number.isSafeInteger(v) && v >= 1, "a whole number, 1 or more"),
  presolve: flag,
  convexify: flag,
  activeSet: rules<Required<Options>["activeSet"]>({ onStep: callback }),
  branchAndBound: rules<Required<Options>["branchAndBound"]>({
    relativeGap: tolerance,
    absoluteGap: tolerance,
    nodeLimit: count,
  }),
  interiorPoint: rules<Required<Options>["interiorPoint"]>({ correctors: count, polish: flag }),
  reflectiveNewton: rules<Required<Options>["reflectiveNewton"]>({ breakpoints: count, finishBelow: tolerance }),
  augmentedLagrangian: rules<Required<Options>["augmentedLagrangian"]>({
    control: oneOf("fixed", "constraint", "constraint-change"),
    initialAugmentation: number((v) => v > 0 && v < 1e20, "a positive number below 1e20"),
    desiredRate: number((v) => v > 0 && v < 1, "a number between 0 and 1"),
    stallRatio: share,
    minimumAccuracy: share,
    stepRule: oneOf("armijo", "goldstein", "exact"),
    strategy: oneOf("hit-and-fix", "more-toraldo"),
    rosen: number((v) => v >= 0, "a number, 0 or more"),
    preconditioner: oneOf("auto", "none", "diagonal", "cholesky"),
    polish: flag,
  }),
});

function unknownOption(prefix: string, key: string, known: Rules): InputError {
  const meant = nearestName(key, known.keys());
  const cure = meant ? `Did you mean ${prefix}${meant}?` : `The options are ${[...known.keys()].join(", ")}.`;
  return new InputError(`There is no option ${describe(prefix + key)}. ${cure}`);
}

function validate(prefix: string, source: unknown, known: Rules): void {
  if (!isRecord(source)) {
    throw new InputError(`${prefix.slice(0, -1) || "options"} must be an object, but is ${describe(source)}.`);
  }
  for (const key in source) {
    const rule = known.get(key);
    const value = source[key];
    if (!rule) throw unknownOption(prefix, key, known);
    if (value === undefined) continue;
    if (rule instanceof Map) validate(`${prefix}${key}.`, value, rule);
    else if (!rule[0](value)) throw new InputError(`${prefix}${key} is ${describe(value)}, but must be ${rule[1]}.`);
  }
}

export const NO_OPTIONS: Readonly<Options> = {};

export const givesStart = ({ x0, y0, z0 }: Options): boolean => Boolean(x0 || y0 || z0);

export function readOptions(source: unknown): Options {
  if (source === undefined || source === null) return NO_OPTIONS;
  validate("", source, OPTIONS);
  // Presolve would renumber the rows that `onStep` reports.
  return (source as Options).activeSet?.onStep ? { ...source, presolve: false } : source;
}
