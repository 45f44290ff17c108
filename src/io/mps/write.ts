import { claimName, formatNumber, type Model, type SparseRows, type Warn, writableNames } from "../model.js";
import { EXACT_SIDE, formOf } from "./ranges.js";

/** No blanks or control characters, and nothing that a reader takes for a comment or a marker. */
const fits = (name: string): boolean => /^(?![$*]|'marker'$)[^\s\p{C}]{1,255}$/iu.test(name);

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

function* bounds(name: string, lower: number, upper: number): Iterable<string> {
  if (lower === upper) yield record("FX", "BND", name, lower);
  else if (lower === -Infinity && upper === Infinity) yield record("FR", "BND", name);
  else {
    if (lower === -Infinity) yield record("MI", "BND", name);
    else if (lower !== 0) yield record("LO", "BND", name, lower);
    if (upper < Infinity) yield record("UP", "BND", name, upper);
  }
}

function* lines(model: Model, variables: string[], rows: string[]): Iterable<string> {
  const { n, q, P, l, u, lb, ub } = model;
  const objective = claimName("obj", new Set(rows));
  const forms = rows.map((_, i) => formOf(l[i], u[i]));
  yield "NAME          problem";
  if (model.maximize) yield "OBJSENSE\n    MAX";
  yield `ROWS\n N  ${objective}`;
  for (const [i, { type }] of forms.entries()) yield ` ${type}  ${rows[i]}`;

  yield "COLUMNS";
  const columns = transpose(model.A, n);
  for (const [j, name] of variables.entries()) {
    if (q[j] !== 0 || columns.rowPtr[j] === columns.rowPtr[j + 1]) yield record("", name, objective, q[j]);
    yield* entries(columns, j, name, rows);
  }

  yield "RHS";
  if (model.offset !== 0) yield record("", "RHS", objective, -model.offset);
  for (const [i, { rhs }] of forms.entries()) if (rhs !== 0) yield record("", "RHS", rows[i], rhs);

  if (forms.some(({ range }) => range !== undefined)) yield "RANGES";
  for (const [i, { range, exact }] of forms.entries()) {
    if (range !== undefined) yield record("", "RNG", rows[i], range);
    if (exact !== undefined) yield `${EXACT_SIDE} ${rows[i]} ${formatNumber(exact)}`;
  }

  yield "BOUNDS";
  for (const [j, name] of variables.entries()) yield* bounds(name, lb[j], ub[j]);

  if (P.values.length > 0) yield "QUADOBJ";
  for (const [j, name] of variables.entries()) yield* entries(P, j, name, variables);
  yield "ENDATA\n";
}

export function formatMps(model: Model, warn: Warn): string {
  const variables = writableNames(model, "variable", fits, warn);
  return Array.from(lines(model, variables, writableNames(model, "row", fits, warn))).join("\n");
}
