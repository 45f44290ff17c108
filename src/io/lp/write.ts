import { formatNumber, type Model, type Warn, writableNames } from "../model.js";
import { isReserved } from "./keywords.js";

/** CPLEX reads lines of up to 560 characters, and names of up to 255. */
const LINE_LENGTH = 200;
const NAME = /^[A-Za-z!"#$%&(),;?@_`'{}|~][\w!"#$%&(),.;?@`'{}|~]{0,254}$/;

/** After a coefficient, some readers take a name such as e1 for its exponent. */
const fits = (name: string): boolean => NAME.test(name) && !isReserved(name) && !/^e\d/i.test(name);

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

function row({ A, l, u }: Model, i: number, label: string, names: string[]): string {
  const isRange = l[i] > -Infinity && u[i] < Infinity && l[i] !== u[i];
  const words = [isRange || names.length === 0 ? `${label}: ${side(l[i])} <=` : `${label}:`];
  for (let p = A.rowPtr[i]; p < A.rowPtr[i + 1]; p++) words.push(`${signed(A.values[p])} ${names[A.colIdx[p]]}`);
  if (words.length === 1) words.push(`0 ${names[0] ?? ""}`);
  words.push(
    names.length === 0 || (u[i] < Infinity && l[i] !== u[i])
      ? `<= ${side(u[i])}`
      : `${l[i] === u[i] ? "=" : ">="} ${side(l[i])}`,
  );
  return wrap(words);
}

export function formatLp(model: Model, warn: Warn): string {
  const { lb, ub } = model;
  const names = writableNames(model, "variable", fits, warn);
  const rows = writableNames(model, "row", fits, warn).map((label, i) => row(model, i, label, names));
  const bounds = names.flatMap((name, j) => {
    if (lb[j] === 0 && ub[j] === Infinity) return [];
    return lb[j] === -Infinity && ub[j] === Infinity ? ` ${name} free` : ` ${side(lb[j])} <= ${name} <= ${side(ub[j])}`;
  });
  return [
    model.maximize ? "Maximize" : "Minimize",
    wrap(objective(model, names)),
    "Subject To",
    ...rows,
    "Bounds",
    ...bounds,
    "End",
    "",
  ].join("\n");
}
