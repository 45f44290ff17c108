import { isSemi } from "../../input/choices.js";
import type { VariableType } from "../../types.js";
import {
  claimName,
  formatNumber,
  type Model,
  type SparseRows,
  type Warn,
  writableNames,
  WRITTEN_INFINITY,
} from "../model.js";
import { EXACT_SIDE, formOf } from "./ranges.js";
import { SECTIONS } from "./sections.js";

/** No blanks or control characters, and nothing that a reader takes for a comment or a marker. */
const fits = (name: string): boolean => /^(?![$*]|'marker'$)[^\s\p{C}]{1,255}$/iu.test(name);
/** A variable's name starts a line, where HiGHS looks for a section however far it is indented. */
const fitsVariable = (name: string): boolean => fits(name) && !SECTIONS.has(name.toUpperCase());

/** Free MPS, in the columns of fixed MPS as far as the names allow. */
function record(type: string, first: string, second: string, value?: number): string {
  const start = ` ${type.padEnd(2)} ${first.padEnd(8)}  `;
  return value === undefined ? start + second : `${start}${second.padEnd(8)}  ${formatNumber(value)}`;
}

function transpose({ rowPtr, colIdx, values }: SparseRows, cols: number): SparseRows {
  const starts = new Int32Array(cols + 1);
  for (const j of colIdx) starts[j + 1]++;
  for (let j = 0; j < cols; j++) starts[j + 1] += starts[j];
  const next = starts.slice();
  const result = { rowPtr: starts, colIdx: new Int32Array(values.length), values: new Float64Array(values.length) };
  for (let i = 0; i + 1 < rowPtr.length; i++) {
    for (let p = rowPtr[i]; p < rowPtr[i + 1]; p++) {
      result.colIdx[next[colIdx[p]]] = i;
      result.values[next[colIdx[p]]++] = values[p];
    }
  }
  return result;
}

function* entries({ rowPtr, colIdx, values }: SparseRows, i: number, name: string, names: string[]): Iterable<string> {
  for (let p = rowPtr[i]; p < rowPtr[i + 1]; p++) yield record("", name, names[colIdx[p]], values[p]);
}

function* bounds(set: string, name: string, lower: number, upper: number): Iterable<string> {
  if (lower === upper) yield record("FX", set, name, lower);
  else if (lower === -Infinity && upper === Infinity) yield record("FR", set, name);
  else {
    if (lower === -Infinity) yield record("MI", set, name);
    else if (lower !== 0) yield record("LO", set, name, lower);
    if (upper < Infinity) yield record("UP", set, name, upper);
  }
}

function* typedBounds(set: string, name: string, type: VariableType, lower: number, upper: number): Iterable<string> {
  if (type === "binary" && lower <= 0 && upper >= 1) yield record("BV", set, name);
  else if (type === "binary") yield* bounds(set, name, Math.max(lower, 0), Math.min(upper, 1));
  else if (isSemi(type)) {
    if (lower === -Infinity) yield record("MI", set, name);
    else yield record("LO", set, name, lower);
    yield record(type === "semiinteger" ? "SI" : "SC", set, name, Math.min(upper, WRITTEN_INFINITY));
  } else yield* bounds(set, name, lower, upper);
  // Without any bound, readers take an integer for a binary.
  if (type === "integer" && lower > -Infinity && upper === Infinity) yield record("PL", set, name);
}

/** The last word starts in column 40, the fifth field of fixed MPS. */
const marker = (name: string, word: string): string => `${record("", name, "'MARKER'").padEnd(39)}'${word}'`;

function* lines(model: Model, variables: string[], rows: string[]): Iterable<string> {
  const { n, q, P, l, u, lb, ub, variableTypes, cardinality } = model;
  // A set's name may be left out, so readers would mistake one that is also the name of a row or a variable.
  const taken = new Set(rows.concat(variables));
  const [objective, rhsSet, rangeSet, boundSet, markerName] = ["obj", "RHS1", "RNG", "BND", "MARK"].map((name) =>
    claimName(name, taken),
  );
  const forms = rows.map((_, i) => formOf(l[i], u[i]));
  yield "NAME          problem";
  if (model.maximize) yield "OBJSENSE\n    MAX";
  yield `ROWS\n N  ${objective}`;
  for (const [i, { type }] of forms.entries()) yield ` ${type}  ${rows[i]}`;

  yield "COLUMNS";
  const columns = transpose(model.A, n);
  const isMarked = (j: number): boolean => variableTypes[j] === "integer" || variableTypes[j] === "binary";
  for (const [j, name] of variables.entries()) {
    if (isMarked(j) && !isMarked(j - 1)) yield marker(markerName, "INTORG");
    if (q[j] !== 0 || columns.rowPtr[j] === columns.rowPtr[j + 1]) yield record("", name, objective, q[j]);
    yield* entries(columns, j, name, rows);
    if (isMarked(j) && !isMarked(j + 1)) yield marker(markerName, "INTEND");
  }

  yield "RHS";
  if (model.offset !== 0) yield record("", rhsSet, objective, -model.offset);
  for (const [i, { rhs }] of forms.entries()) if (rhs !== 0) yield record("", rhsSet, rows[i], rhs);

  if (forms.some(({ range }) => range !== undefined)) yield "RANGES";
  for (const [i, { range, exact }] of forms.entries()) {
    if (range !== undefined) yield record("", rangeSet, rows[i], range);
    if (exact !== undefined) yield `${EXACT_SIDE} ${rows[i]} ${formatNumber(exact)}`;
  }

  yield "BOUNDS";
  for (const [j, name] of variables.entries()) yield* typedBounds(boundSet, name, variableTypes[j], lb[j], ub[j]);

  if (cardinality.length > 0) yield "SOS";
  for (const [k, limit] of cardinality.entries()) {
    yield ` S1 SOS       ${claimName(`set${k + 1}`, taken)}`;
    for (const [place, j] of limit.variables.entries()) yield record("", variables[j], String(place + 1));
  }

  if (P.values.length > 0) yield "QUADOBJ";
  for (const [j, name] of variables.entries()) yield* entries(P, j, name, variables);
  yield "ENDATA\n";
}

export function formatMps(model: Model, warn: Warn): string {
  const variables = writableNames(model, "variable", fitsVariable, warn);
  return Array.from(lines(model, variables, writableNames(model, "row", fits, warn))).join("\n");
}
