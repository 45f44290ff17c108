// The format of Furini et al., "QPLIB: a library of quadratic programming instances", appendix B.
import { InputError } from "../errors.js";
import { describe } from "../input/values.js";
import type { Problem, VariableType } from "../types.js";
import { requireOrderedSides, widen } from "./builder.js";
import type { Text } from "./decode.js";
import { type Limit, requireWithinLimit } from "./limits.js";
import { detached, Lines, unsupported, withLine } from "./lines.js";
import { parseFinite, parseNumber } from "./numbers.js";
import { Triplets } from "./triplets.js";

/** The kinds of objective, variables and constraints. */
export const QPLIB_TYPE = /^[LDCQ][CBMIG][NBLDCQ]$/i;

/** Each line starts with its values; the rest of it is a comment. */
class Records {
  constructor(private readonly lines: Lines) {}

  next(what: string, count = 1): string[] {
    for (let line; (line = this.lines.next()) !== undefined;) {
      const content = line.trim();
      if (content === "" || "!#%".includes(content[0])) continue;
      const fields = content.split(/[ \t]+/, count);
      if (fields.length < count) throw new InputError(`A line of ${what} needs ${count} values. Is the file cut off?`);
      return fields;
    }
    throw new InputError(`The file ends before ${what}: it is cut off.`);
  }

  count(what: string, limit: Limit): number {
    const [token] = this.next(`the number of ${what}`);
    const count = parseNumber(token);
    if (!Number.isInteger(count) || count < 0)
      throw new InputError(`The number of ${what} is ${describe(token)}, but must be a whole number.`);
    requireWithinLimit(limit, count);
    return count;
  }

  matrix(what: string, rows: number, cols: number, add: (i: number, j: number, value: number) => void): void {
    for (let left = this.count(what, "entries"); left > 0; left--) {
      const [i, j, value] = this.next(what, 3);
      add(parseIndex(i, rows), parseIndex(j, cols), parseFinite(value));
    }
  }

  /** A default, and the entries that differ from it. */
  vector(what: string, length: number, parse: (token: string) => number): Float64Array {
    const fallback = parse(this.next(`the default of ${what}`)[0]);
    const vector = new Float64Array(length).fill(fallback);
    for (let left = this.count(what, "entries"); left > 0; left--) {
      const [index, value] = this.next(what, 2);
      vector[parseIndex(index, length)] = parse(value);
    }
    return vector;
  }

  names(what: string, length: number, prefix: string): string[] | undefined {
    const count = this.count(what, "entries");
    if (count === 0) return undefined;
    const given = new Map<number, string>();
    for (let k = 0; k < count; k++) {
      const [index, name] = this.next(what, 2);
      given.set(parseIndex(index, length), detached(name));
    }
    return Array.from({ length }, (_, i) => given.get(i) ?? prefix + (i + 1));
  }
}

function parseIndex(token: string, length: number): number {
  const index = parseNumber(token);
  if (Number.isInteger(index) && index >= 1 && index <= length) return index - 1;
  throw new InputError(`The index ${describe(token)} must be a whole number from 1 to ${length}.`);
}

function readType(records: Records): { isLinear: boolean; hasRows: boolean; variables: string } {
  const [type] = records.next("the type");
  if (!QPLIB_TYPE.test(type)) throw new InputError(`${describe(type)} is not a QPLIB type, such as QCL.`);
  const [objective, variables, constraints] = type.toUpperCase();
  if ("DCQ".includes(constraints)) throw unsupported("Quadratic constraints");
  return { isLinear: objective === "L", hasRows: constraints === "L", variables };
}

/** Only a mixed problem lists them: 0 for continuous, 1 for integer and 2 for binary. */
function readTypes(records: Records, kind: string, n: number): VariableType[] | undefined {
  if (kind === "C") return undefined;
  if (kind === "B" || kind === "I") return new Array(n).fill(kind === "B" ? "binary" : "integer");
  const codes = records.vector("variable types", n, (token) => {
    if (/^[012]$/.test(token)) return Number(token);
    throw new InputError(`The variable type ${describe(token)} must be 0, 1 or 2.`);
  });
  return Array.from(codes, (code) => (["continuous", "integer", "binary"] as const)[code]);
}

function readRecords(records: Records): Problem & Record<"l" | "u" | "lb" | "ub", Float64Array> {
  records.next("the name");
  const { isLinear, hasRows, variables } = readType(records);
  const [sense] = records.next("the sense");
  if (!/^m(?:in|ax)imi[sz]e$/i.test(sense)) throw new InputError(`${describe(sense)} must be minimize or maximize.`);
  const n = records.count("variables", "variables");
  const m = hasRows ? records.count("rows", "rows") : 0;

  const [P, A] = [new Triplets(), new Triplets()];
  if (!isLinear) {
    records.matrix("quadratic terms", n, n, (i, j, value) => {
      // The objective is half the sum of the terms as listed, so a term off the diagonal is shared by P's two halves.
      P.add(i, j, i === j ? value : value / 2);
      if (i !== j) P.add(j, i, value / 2);
    });
  }
  const q = records.vector("costs", n, parseFinite);
  const offset = parseFinite(records.next("the objective's constant")[0]);
  if (hasRows) records.matrix("row entries", m, n, (i, j, value) => A.add(i, j, value));

  const infinity = parseNumber(records.next("the value of infinity")[0]);
  if (infinity <= 0) throw new InputError(`The value of infinity is ${infinity}, but must be positive.`);
  const parseSide = (token: string): number => {
    const side = parseNumber(token);
    return Math.abs(side) >= infinity ? side * Infinity : widen(side);
  };
  const l = hasRows ? records.vector("lower sides", m, parseSide) : new Float64Array(0);
  const u = hasRows ? records.vector("upper sides", m, parseSide) : new Float64Array(0);
  const lb = variables === "B" ? new Float64Array(n) : records.vector("lower bounds", n, parseSide);
  const ub = variables === "B" ? new Float64Array(n).fill(1) : records.vector("upper bounds", n, parseSide);
  const variableTypes = readTypes(records, variables, n);

  records.vector("starting values", n, parseNumber);
  if (hasRows) records.vector("starting multipliers of rows", m, parseNumber);
  records.vector("starting multipliers of bounds", n, parseNumber);
  const variableNames = records.names("variable names", n, "x");
  const rowNames = hasRows ? records.names("row names", m, "c") : undefined;
  return {
    ...(P.length > 0 && { P: P.toMatrix(n, n) }),
    ...{ q, A: A.toMatrix(m, n), l, u, lb, ub, offset, maximize: /^max/i.test(sense) },
    ...(variableTypes && { variableTypes }),
    ...(variableNames && { variableNames }),
    ...(rowNames && { rowNames }),
  };
}

export function parseQplib(text: Text): Problem {
  const lines = new Lines(text);
  const problem = withLine(
    () => lines.number,
    () => readRecords(new Records(lines)),
  );
  const { l, u, lb, ub, variableNames, rowNames } = problem;
  lb.forEach((lower, j) => requireOrderedSides("variable", variableNames?.[j] ?? `x${j + 1}`, lower, ub[j]));
  l.forEach((lower, i) => requireOrderedSides("row", rowNames?.[i] ?? `c${i + 1}`, lower, u[i]));
  return problem;
}
