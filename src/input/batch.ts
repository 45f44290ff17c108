// A batch: one problem, and flat arrays of what varies. Only sizes are checked here, and no entry.
import { InputError } from "../errors.js";
import { cureFor } from "./fields.js";
import { plainField } from "./libraries.js";
import { Form } from "./matrix/outline.js";
import { outlineProblem, type ProblemOutline } from "./problem.js";
import { describe, isList, isRecord, type List, listOf } from "./values.js";

const FIELDS = ["q", "l", "u", "lb", "ub", "P", "A"] as const;
export type ItemField = (typeof FIELDS)[number];

export interface Varying {
  readonly field: ItemField;
  readonly values: List;
  /** The values of one item. */
  readonly stride: number;
}

export interface BatchOutline {
  /** The problem, without the sides that vary. */
  readonly shared: ProblemOutline;
  readonly varying: Varying[];
  readonly count: number;
}

const isMatrix = (field: ItemField): field is "P" | "A" => field === "P" || field === "A";

function outlineShared(source: unknown, fields: ItemField[]): ProblemOutline {
  if (!isRecord(source)) return outlineProblem(source);
  const shared: Record<string, unknown> = { ...source };
  // The copy above misses inherited fields. A library's matrix is unpacked here, once for all the items.
  for (const field of [...FIELDS, "penalty", "triangle", "offset", "maximize", "variableTypes", "cardinality"])
    if (source[field] !== undefined) shared[field] = plainField(field, source[field]);
  for (const field of fields) {
    const matrix = field === "l" || field === "u" ? "A" : isMatrix(field) && field;
    if (matrix && !shared[matrix])
      throw new InputError(`The batch has ${field}, but the problem has no ${matrix} to give it a shape.`);
    if (field !== "q" && !isMatrix(field)) shared[field] = null;
  }
  return outlineProblem(shared);
}

function outlineVarying(field: ItemField, source: unknown, shared: ProblemOutline): Varying {
  const values = listOf(`The batch's ${field}`, source);
  if (isList(values[0]))
    throw new InputError(`The batch's ${field} holds arrays, but must be one flat array of the items' values.`);
  const { rows, cols } = shared.A;
  const stride = isMatrix(field) ? shared[field].entries : field === "l" || field === "u" ? rows : cols;
  if (values.length === 0 || values.length % stride === 0) return { field, values, stride };
  throw new InputError(`The batch's ${field} has ${values.length} entries, but must have ${stride} for each item.`);
}

export function outlineBatch(problem: unknown, items: unknown): BatchOutline {
  const wanted = `any of ${FIELDS.join(", ")}`;
  if (!isRecord(items)) throw new InputError(`The batch is ${describe(items)}, but must be an object with ${wanted}.`);
  for (const key in items) {
    if (FIELDS.includes(key as ItemField)) continue;
    throw new InputError(`A batch cannot vary ${describe(key)}. ${cureFor(key, FIELDS) ?? `It takes ${wanted}.`}`);
  }
  const fields = FIELDS.filter((field) => items[field] !== undefined && items[field] !== null);
  if (fields.length === 0) throw new InputError(`Nothing varies in the batch. Give it ${wanted}.`);
  const shared = outlineShared(problem, fields);
  const varying = fields.map((field) => outlineVarying(field, items[field], shared)).filter(({ stride }) => stride > 0);
  const counts = varying.map(({ values, stride }) => values.length / stride);
  const odd = counts.findIndex((count) => count !== counts[0]);
  if (odd < 0) return { shared, varying, count: counts[0] ?? 0 };
  throw new InputError(
    `The batch's ${varying[0].field} has ${counts[0]} items, but its ${varying[odd].field} has ${counts[odd]}.`,
  );
}

/** The values of the items from `first` to `end`. A typed array is not copied. */
export const valuesOf = ({ values, stride }: Varying, first: number, end: number): List =>
  Array.isArray(values)
    ? values.slice(first * stride, end * stride)
    : (values as Float64Array).subarray(first * stride, end * stride);

/** Item k, as `solve` takes it. */
export function itemProblem({ shared, varying }: BatchOutline, k: number): Record<string, unknown> {
  const problem = { ...shared.source };
  for (const part of varying) {
    const { field } = part;
    const values = valuesOf(part, k, k + 1);
    if (!isMatrix(field)) problem[field] = values;
    else {
      const { form, rows, cols } = shared[field];
      const { colPtr, rowPtr, rowIdx, colIdx } = (form === Form.Rows ? {} : problem[field]) as Record<string, unknown>;
      problem[field] = { rows, cols, colPtr, rowPtr, rowIdx, colIdx, values };
    }
  }
  return problem;
}
