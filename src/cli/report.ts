import type { Progress, Residuals } from "../types.js";
import { rowName, variableName } from "./names.js";
import type { Answer } from "./protocol.js";
import { counted, printable, rounded, shorten } from "./text.js";

const NAME_WIDTH = 48;
const VALUE_DIGITS = 8;
const OBJECTIVE_DIGITS = 12;

function showResiduals({ primal, dual, gap }: Residuals): string {
  return `primal ${primal.toExponential(1)}, dual ${dual.toExponential(1)}, gap ${gap.toExponential(1)}`;
}

/** The share of the objective that a tree has yet to prove. */
function showGap(objective: number, bound: number): string {
  const gap = objective === bound ? 0 : Math.abs((objective - bound) / objective);
  return gap < Infinity ? `, gap ${rounded(100 * gap, 3)}%` : "";
}

function showTree({ objective, bound, nodes }: Progress): string {
  const best = Number.isFinite(objective) ? rounded(objective, VALUE_DIGITS) : "none yet";
  return `${counted(nodes!, "node")}  best ${best}, bound ${rounded(bound!, VALUE_DIGITS)}${showGap(objective, bound!)}`;
}

export function showIteration(progress: Progress): string {
  const { iteration, objective, residuals, nodes } = progress;
  if (nodes !== undefined) return showTree(progress);
  return `${String(iteration).padStart(4)}  ${objective.toExponential(10).padStart(17)}  ${showResiduals(residuals)}`;
}

export function showLive(progress: Progress): string {
  const { iteration, objective, residuals, nodes } = progress;
  if (nodes !== undefined) return showTree(progress);
  return `#${iteration}  ${objective.toExponential(5)}  ${showResiduals(residuals)}`;
}

type Line = [name: string, value: string];

/** Names on the left and values on the right, for the first `most` indices. */
function table(heading: Line, indices: number[], most: number, line: (index: number) => Line): string[] {
  if (most === 0 || indices.length === 0) return [];
  const lines = [heading, ...indices.slice(0, most).map(line)].map(([name, value]) => [
    printable(most < Infinity ? shorten(name, NAME_WIDTH) : name),
    value,
  ]);
  const [left, right] = [0, 1].map((k) => lines.reduce((width, cells) => Math.max(width, cells[k].length), 0));
  const rest = indices.length > most ? [`… and ${indices.length - most} more; see --show all or --output`] : [];
  return [
    "",
    ...lines.map(([name, value]) => `${name.padEnd(Math.min(left, NAME_WIDTH))}  ${value.padStart(right)}`),
    ...rest,
  ];
}

function largestFirst(values: Float64Array): number[] {
  return [...values.keys()].filter((i) => values[i] !== 0).sort((a, b) => Math.abs(values[b]) - Math.abs(values[a]));
}

function conflicts(answer: Answer, shift: Float64Array, most: number): string[] {
  // l ≤ Ax + s ≤ u: a positive shift makes up for a row that falls short of its lower side.
  return table(["conflicting row", "misses by"], largestFirst(shift), most, (i) => [
    rowName(answer, i),
    `${rounded(Math.abs(shift[i]), VALUE_DIGITS)} ${shift[i] > 0 ? "below its lower" : "above its upper"} side`,
  ]);
}

export function report(answer: Answer, most: number): string {
  const { status, message, objective, residuals, method, iterations, seconds, x, y, shift, direction } = answer.result;
  const { bound, nodes } = answer.result;
  const variables = (heading: string, values: Float64Array, indices: number[]): string[] =>
    table(["variable", heading], indices, most, (j) => [variableName(answer, j), rounded(values[j], VALUE_DIGITS)]);
  return [
    `problem    ${counted(x.length, "variable")}, ${counted(y.length, "row")}`,
    `status     ${status}: ${printable(message)}`,
    ...(direction ? [] : [`objective  ${rounded(objective, OBJECTIVE_DIGITS)}`]),
    ...(bound === undefined
      ? []
      : [`bound      ${rounded(bound, OBJECTIVE_DIGITS)}, after ${counted(nodes!, "node")}`]),
    `residuals  ${showResiduals(residuals)}`,
    `method     ${method}, ${counted(iterations, "iteration")}`,
    `time       ${seconds.toFixed(3)} s`,
    ...(shift ? conflicts(answer, shift, most) : []),
    ...(direction ? variables("direction", direction, largestFirst(direction)) : variables("value", x, [...x.keys()])),
    "",
  ].join("\n");
}
