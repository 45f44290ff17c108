// The fields that make a problem discrete: `variableTypes` and `cardinality`.
import { InputError } from "../errors.js";
import { type CardinalityLimit, VARIABLE_TYPES, type VariableType } from "../types.js";
import { describe, isList, isRecord, listOf } from "./values.js";

export interface Choices {
  variableTypes: VariableType[];
  cardinality: { variables: number[]; atMost: number }[];
}

export const NOT_LIMITS =
  'The field "cardinality" was ignored. To limit the nonzeros, give a list of { variables, atMost }.';

export const isWhole = (type: VariableType): boolean => type === "binary" || type.endsWith("integer");
export const isSemi = (type: VariableType): boolean => type.startsWith("semi");

/** A field of this name that has another shape is the caller's own. */
export const areLimits = (value: unknown): value is CardinalityLimit[] =>
  Array.isArray(value) && value.every((limit) => isRecord(limit) && "variables" in limit && "atMost" in limit);

function readType(place: string, type: unknown): VariableType {
  if (VARIABLE_TYPES.includes(type as VariableType)) return type as VariableType;
  throw new InputError(`${place} is ${describe(type)}, but must be one of ${VARIABLE_TYPES.map(describe).join(", ")}.`);
}

function readLimit({ variables, atMost }: CardinalityLimit, place: string, n: number): Choices["cardinality"][0] {
  if (!Number.isInteger(atMost) || atMost < 0)
    throw new InputError(`${place}.atMost is ${describe(atMost)}, but must be a whole number, 0 or more.`);
  const seen = new Set<number>();
  Array.from(listOf(`${place}.variables`, variables) as number[], (j, k) => {
    const fault = seen.has(j)
      ? "is listed twice"
      : !(Number.isInteger(j) && j >= 0 && j < n) && `must be an index below ${n}`;
    if (fault) throw new InputError(`${place}.variables[${k}] is ${describe(j)}, but ${fault}.`);
    seen.add(j);
  });
  return { variables: [...seen], atMost };
}

/** Undefined if the problem has neither field. */
export function readChoices(
  source: { variableTypes?: unknown; cardinality?: unknown },
  n: number,
): Choices | undefined {
  if (source.variableTypes === undefined && source.cardinality === undefined) return undefined;
  const types = source.variableTypes ?? "continuous";
  const variableTypes = isList(types)
    ? Array.from(listOf("variableTypes", types, n, "one for each variable"), (type, j) =>
        readType(`variableTypes[${j}]`, type),
      )
    : new Array<VariableType>(n).fill(readType("variableTypes", types));
  const limits = areLimits(source.cardinality) ? source.cardinality : [];
  const cardinality = limits.map((limit, k) => readLimit(limit, `cardinality[${k}]`, n));
  return source.variableTypes || cardinality.length > 0 ? { variableTypes, cardinality } : undefined;
}

export const isDiscrete = ({ variableTypes, cardinality }: Choices): boolean =>
  cardinality.length > 0 || variableTypes.some((type) => type !== "continuous");
