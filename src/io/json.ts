// A problem is stored as the object that `solve` takes, with `null` for an infinite side.
import { InputError, OutOfMemoryError } from "../errors.js";
import { isDiscrete } from "../input/choices.js";
import { columnsOf } from "../input/matrix/outline.js";
import { costsOf, readProblem } from "../input/problem.js";
import { isList, isRecord } from "../input/values.js";
import { javascriptEngine } from "../runtime/javascript.js";
import type { Problem } from "../types.js";
import type { Text } from "./decode.js";
import { DISCRETE_VERSION, formatDocument, parseDocument } from "./document.js";
import type { BulkFields } from "./json-scan.js";
import { requireWithinLimit } from "./limits.js";
import type { Model } from "./model.js";

const BULK: BulkFields = new Map([
  ...["P", "A"].map((field) => [field, "matrix"] as const),
  ...["q", "lb", "ub", "variableNames", "variableTypes"].map((field) => [field, "variables"] as const),
  ...["l", "u", "penalty", "rowNames"].map((field) => [field, "rows"] as const),
]);

const lengthOf = (value: unknown): number => (isList(value) ? value.length : 0);

function requireSizes({ q, P, A }: Record<string, unknown>): void {
  const n = isList(q) ? q.length : (columnsOf(P) ?? columnsOf(A) ?? 0);
  requireWithinLimit("variables", n);
  for (const matrix of [P, A]) {
    const rows = isRecord(matrix) ? matrix.rows : lengthOf(matrix);
    if (typeof rows === "number") requireWithinLimit("rows", rows);
    requireWithinLimit("entries", isRecord(matrix) ? lengthOf(matrix.values) : lengthOf(matrix) * n);
  }
}

export function parseJsonProblem(text: Text): Problem {
  const problem = parseDocument(text, "problem", ["q", "P", "A"], BULK, DISCRETE_VERSION);
  requireSizes(problem);
  problem.q ??= costsOf(problem);
  try {
    javascriptEngine.run((arena) => void readProblem(arena, problem));
  } catch (cause) {
    throw cause instanceof OutOfMemoryError
      ? new InputError(`The file is too large. ${cause.message}`, { cause })
      : cause;
  }
  return problem as unknown as Problem;
}

export function formatJsonProblem(model: Model): string {
  const { n, m, P, q, A, l, u, lb, ub, penalty, offset, maximize, variableNames, rowNames } = model;
  const { variableTypes, cardinality } = model;
  const fields = {
    ...(isDiscrete(model) && { version: DISCRETE_VERSION }),
    maximize,
    ...(P.values.length > 0 && { P: { rows: n, cols: n, ...P }, triangle: "upper" }),
    q,
    offset,
    ...(m > 0 && { A: { rows: m, cols: n, ...A }, l, u }),
    ...(penalty.some(Number.isFinite) && { penalty }),
    lb,
    ub,
    ...(variableTypes.some((type) => type !== "continuous") && { variableTypes }),
    ...(cardinality.length > 0 && { cardinality }),
    variableNames,
    rowNames,
  };
  return formatDocument(fields, () => null);
}
