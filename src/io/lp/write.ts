import { claimName, formatNumber, type Model, type Warn, writableNames, WRITTEN_INFINITY } from "../model.js";
import { UPPER_SIDE } from "./comments.js";
import { isReserved } from "./keywords.js";

/** CPLEX reads lines of up to 560 characters. */
const LINE_LENGTH = 200;
/** It reads names of up to 255, which leaves room for "_upper" and a number. */
const LONGEST_STEM = 230;
const NAME = /^[A-Za-z!"#$%&(),?@_`'{}|~][\w!"#$%&(),.;?@`'{}|~]{0,254}$/;

/** Some readers take e1 for the exponent of the coefficient before it, and the start of `inflow` or `nano` for a number. */
const fits = (name: string): boolean => NAME.test(name) && !isReserved(name) && !/^(?:e\d|inf|nan)/i.test(name);

const signed = (value: number): string => `${value < 0 ? "-" : "+"} ${formatNumber(Math.abs(value))}`;
const side = (value: number): string => (Number.isFinite(value) ? formatNumber(value) : value < 0 ? "-inf" : "+inf");

function wrap(words: string[]): string {
  let length = 0;
  const place = (word: string): string => {
    const breaks = length > 0 && length + word.length > LINE_LENGTH;
    length = (breaks ? 0 : length) + word.length + 1;
    return breaks ? `\n   ${word}` : ` ${word}`;
  };
  return words.map(place).join("");
}

function objective({ n, q, P, offset }: Model, names: string[]): string[] {
  // Every variable is listed, because their order is that of first mention.
  const words = names.map((name, j) => `${signed(q[j])} ${name}`);
  if (P.values.length > 0) words.push("+ [");
  for (let i = 0; i < n; i++) {
    for (let p = P.rowPtr[i]; p < P.rowPtr[i + 1]; p++) {
      const [j, value] = [P.colIdx[p], P.values[p]];
      const product = `${names[i]} * ${names[j]}`;
      if (i === j) words.push(`${signed(value)} ${names[i]} ^ 2`);
      else
        words.push(
          Number.isFinite(2 * value)
            ? `${signed(2 * value)} ${product}`
            : `${signed(value)} ${product} ${signed(value)} ${product}`,
        );
    }
  }
  if (P.values.length > 0) words.push("] / 2");
  if (offset !== 0) words.push(signed(offset));
  return words;
}

/** One relation a row. `taken` holds the labels, and gains that of a range's second row. */
function row({ A, l, u }: Model, i: number, label: string, names: string[], taken: Set<string>): string {
  const terms: string[] = [];
  for (let p = A.rowPtr[i]; p < A.rowPtr[i + 1]; p++) terms.push(`${signed(A.values[p])} ${names[A.colIdx[p]]}`);
  if (terms.length === 0 && names.length > 0) terms.push(`0 ${names[0]}`);
  const line = (name: string, relation: string, value: number): string =>
    wrap([`${name}:`, ...terms, `${relation} ${formatNumber(value)}`]);
  if (l[i] === u[i]) return line(label, "=", l[i]);
  // GLPK takes no `inf` as the side of a free row.
  if (u[i] === Infinity) return line(label, ">=", Math.max(l[i], -WRITTEN_INFINITY));
  if (l[i] === -Infinity) return line(label, "<=", u[i]);
  const upper = claimName(`${label.slice(0, LONGEST_STEM)}_upper`, taken);
  return [line(label, ">=", l[i]), UPPER_SIDE, line(upper, "<=", u[i])].join("\n");
}

function choices({ variableTypes, cardinality }: Model, names: string[], taken: Set<string>): string[] {
  const listed = (heading: string, ...types: string[]): string[] => {
    const members = names.filter((_, j) => types.includes(variableTypes[j]));
    return members.length > 0 ? [heading, wrap(members)] : [];
  };
  const sets = cardinality.map(({ variables }, k) =>
    wrap([`${claimName(`set${k + 1}`, taken)}: S1::`, ...variables.map((j, place) => `${names[j]}:${place + 1}`)]),
  );
  return [
    ...listed("Binaries", "binary"),
    ...listed("Generals", "integer", "semiinteger"),
    ...listed("Semi-Continuous", "semicontinuous", "semiinteger"),
    ...(sets.length > 0 ? ["SOS", ...sets] : []),
  ];
}

export function formatLp(model: Model, warn: Warn): string {
  const { lb, ub } = model;
  const names = writableNames(model, "variable", fits, warn);
  const labels = writableNames(model, "row", fits, warn);
  const taken = new Set(labels);
  const rows = labels.map((label, i) => row(model, i, label, names, taken));
  const bounds = names.flatMap((name, j) => {
    const [lower, upper] =
      model.variableTypes[j] === "binary" ? [Math.max(lb[j], 0), Math.min(ub[j], 1)] : [lb[j], ub[j]];
    if (lower === 0 && upper === Infinity) return [];
    return lower === -Infinity && upper === Infinity ? ` ${name} free` : ` ${side(lower)} <= ${name} <= ${side(upper)}`;
  });
  return [
    model.maximize ? "Maximize" : "Minimize",
    wrap(objective(model, names)),
    "Subject To",
    ...rows,
    "Bounds",
    ...bounds,
    ...choices(model, names, taken),
    "End",
    "",
  ].join("\n");
}
