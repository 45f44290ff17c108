import { InputError } from "../errors.js";
import { describe, isRecord, listOf } from "../input/values.js";
import { resultOf } from "../result.js";
import {
  ATTEMPT_NAMES,
  type AttemptOutcome,
  type AttemptReport,
  type Problem,
  type Result,
  STATUSES,
} from "../types.js";
import { decode } from "./decode.js";
import { formatDocument, parseDocument } from "./document.js";
import type { BulkFields } from "./json-scan.js";

const BULK: BulkFields = new Map([
  ...["x", "z", "direction", "variableNames"].map((field) => [field, "variables"] as const),
  ...["y", "shift", "rowValues", "rowNames"].map((field) => [field, "rows"] as const),
]);

/** The long fields come last, so that the file opens with its summary. */
const WRITTEN: (keyof Result)[] = [
  ...(["status", "message", "warnings", "convexified", "objective", "bound", "nodes", "residuals"] as const),
  ...(["method", "attempts", "iterations", "seconds", "x", "y", "z", "rowValues", "shift", "direction"] as const),
];

const OUTCOMES: AttemptOutcome[] = [...STATUSES, "conflict", "over-budget"];

/**
 * A result as JSON, with the names of the problem if that is given. Numbers that JSON lacks are the strings "Infinity",
 * "-Infinity" and "NaN".
 */
export function formatResult(result: Result, problem?: Pick<Problem, "variableNames" | "rowNames">): string {
  const names = { variableNames: problem?.variableNames ?? undefined, rowNames: problem?.rowNames ?? undefined };
  return formatDocument({ ...Object.fromEntries(WRITTEN.map((field) => [field, result[field]])), ...names }, String);
}

function readText(field: string, value: unknown): string {
  if (typeof value === "string") return value;
  throw new InputError(`${field} is ${describe(value)}, but must be a string.`);
}

function readNumber(field: string, value: unknown): number {
  if (typeof value === "number" || value === "Infinity" || value === "-Infinity" || value === "NaN")
    return Number(value);
  throw new InputError(`${field} is ${describe(value)}, but must be a number.`);
}

function readVector(field: string, value: unknown): Float64Array {
  return Float64Array.from(listOf(field, value), (entry, i) => readNumber(`${field}[${i}]`, entry));
}

function readChoice<T>(field: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw new InputError(`${field} is ${describe(value)}, but must be one of ${choices.join(", ")}.`);
}

function readAttempt(field: string, value: unknown): AttemptReport {
  if (!isRecord(value)) throw new InputError(`${field} is ${describe(value)}, but must be an object.`);
  return {
    method: readChoice(`${field}.method`, value.method, ATTEMPT_NAMES),
    iterations: readNumber(`${field}.iterations`, value.iterations),
    outcome: readChoice(`${field}.outcome`, value.outcome, OUTCOMES),
    ...(value.augmentation !== undefined && { augmentation: readNumber(`${field}.augmentation`, value.augmentation) }),
    ...(value.accuracy !== undefined && { accuracy: readNumber(`${field}.accuracy`, value.accuracy) }),
  };
}

/** The inverse of `formatResult`, for text or for plain or gzipped bytes. */
export function parseResult(input: string | Uint8Array): Result {
  const source = parseDocument(decode(input), "result", ["status"], BULK);
  const { residuals, warnings } = source;
  const message = readText("message", source.message);
  if (!isRecord(residuals)) throw new InputError(`residuals is ${describe(residuals)}, but must be an object.`);
  const residual = (key: string): number => readNumber(`residuals.${key}`, residuals[key]);
  return resultOf({
    status: readChoice("status", source.status, STATUSES),
    message,
    x: readVector("x", source.x),
    y: readVector("y", source.y),
    z: readVector("z", source.z),
    objective: readNumber("objective", source.objective),
    residuals: { primal: residual("primal"), dual: residual("dual"), gap: residual("gap") },
    method: readChoice("method", source.method, ATTEMPT_NAMES),
    ...(source.attempts !== undefined && {
      attempts: Array.from(listOf("attempts", source.attempts), (entry, k) => readAttempt(`attempts[${k}]`, entry)),
    }),
    iterations: readNumber("iterations", source.iterations),
    seconds: readNumber("seconds", source.seconds),
    ...(source.bound !== undefined && { bound: readNumber("bound", source.bound) }),
    ...(source.nodes !== undefined && { nodes: readNumber("nodes", source.nodes) }),
    ...(source.shift !== undefined && { shift: readVector("shift", source.shift) }),
    ...(source.direction !== undefined && { direction: readVector("direction", source.direction) }),
    ...(source.rowValues !== undefined && { rowValues: Array.from(readVector("rowValues", source.rowValues)) }),
    ...(source.convexified !== undefined && { convexified: readNumber("convexified", source.convexified) }),
    ...(warnings !== undefined && {
      warnings: Array.from(listOf("warnings", warnings), (text, i) => readText(`warnings[${i}]`, text)),
    }),
  });
}
