import { InputError } from "../errors.js";
import { type Problem, Triangle } from "../generated/kernels.js";
import { storedEntries } from "../linalg/matrix.js";
import { convexify } from "../model/convexify.js";
import { problemOn } from "../model/problems.js";
import type { Arena } from "../runtime/arena.js";
import { readDenseMatrices } from "./dense.js";
import { NO_SIDES, reviewFields } from "./fields.js";
import { columnsOf, readConstraints, readHessian } from "./matrix.js";
import { isSingle } from "./precision.js";
import { describe, isRecord, type List, listOf, notFinite, readSide, readVector } from "./values.js";

/** The caller's problem as a minimisation, in the caller's units. */
export interface CanonicalProblem {
  readonly problem: Problem;
  /** The caller's objective is sense × the problem's + offset. */
  readonly sense: 1 | -1;
  offset: number;
  triangle: Triangle;
  readonly rowNames: readonly string[] | undefined;
  /** Sentences about what was accepted and is probably not what was meant. */
  warnings: string[] | undefined;
  /** With `convexify`: the multiple of its diagonal that P has gained. */
  convexified?: number;
}

export const EACH_VARIABLE = "one for each variable";
export const EACH_ROW = "one for each row of A";

export function readTriangle(value: unknown): Triangle {
  if (value === undefined || value === null) return Triangle.Both;
  if (value === "upper") return Triangle.Upper;
  if (value === "lower") return Triangle.Lower;
  throw new InputError(`triangle is ${describe(value)}, but must be "upper" or "lower".`);
}

function readNames(field: string, source: unknown, length: number, reason: string): string[] | undefined {
  if (source === undefined || source === null) return undefined;
  return Array.from(listOf(field, source, length, reason), (name, i) => {
    if (typeof name !== "string") throw new InputError(`${field}[${i}] is ${describe(name)}, but must be a string.`);
    return name;
  });
}

export function requireValidSides(arena: Arena, problem: Problem): void {
  const k = arena.kernels.firstInvalidConstraint(problem.ref);
  if (k < 0) return;
  const [lower, upper, i] = k < problem.n ? (["lb", "ub", k] as const) : (["l", "u", k - problem.n] as const);
  const [low, high] = [arena.get(problem[lower], i), arena.get(problem[upper], i)];
  if (low > high)
    throw new InputError(`${lower}[${i}] = ${low} is above ${upper}[${i}] = ${high}. Are the two swapped?`);
  throw new InputError(`penalty[${i}] is ${arena.get(problem.penalty, i)}, but must not be negative.`);
}

export function readOffset(offset: unknown): number {
  if (typeof offset !== "number" || !Number.isFinite(offset)) throw notFinite("offset", offset);
  return offset;
}

/** Reads everything but the matrices, which `problem` already holds. */
function readVectors(
  arena: Arena,
  source: Record<string, unknown>,
  triangle: Triangle,
  problem: Problem,
  costs: List,
  ignored: string[] | undefined,
): CanonicalProblem {
  const { n, m, P, q } = problem;
  if (!source.A && (typeof source.l === "number" || typeof source.u === "number")) {
    throw new InputError(
      "l and u are the sides of the rows of A, and there is no A. The variables' bounds are lb and ub.",
    );
  }
  readVector(arena, "q", costs, q);
  readSide(arena, "l", source.l, m, EACH_ROW, -Infinity, problem.l);
  readSide(arena, "u", source.u, m, EACH_ROW, Infinity, problem.u);
  readSide(arena, "penalty", source.penalty, m, EACH_ROW, Infinity, problem.penalty);
  readSide(arena, "lb", source.lb, n, EACH_VARIABLE, -Infinity, problem.lb);
  readSide(arena, "ub", source.ub, n, EACH_VARIABLE, Infinity, problem.ub);
  requireValidSides(arena, problem);
  P.single = isSingle(source.P);
  const maximize = source.maximize ?? false;
  if (typeof maximize !== "boolean")
    throw new InputError(`maximize is ${describe(maximize)}, but must be true or false.`);
  if (maximize) {
    arena.kernels.scale(n, -1, q, q);
    arena.kernels.scale(storedEntries(arena, P), -1, P.values, P.values);
  }
  readNames("variableNames", source.variableNames, n, EACH_VARIABLE);
  const rowNames = readNames("rowNames", source.rowNames, m, EACH_ROW);
  const offset = readOffset(source.offset ?? 0);
  const warnings = m > 0 && source.l === undefined && source.u === undefined ? [...(ignored ?? []), NO_SIDES] : ignored;
  return { problem, sense: maximize ? -1 : 1, offset, triangle, rowNames, warnings };
}

/** q, or zeros for each column of P or A. */
export function costsOf({ q, P, A }: Record<string, unknown>): List {
  if (q !== undefined && q !== null) return listOf("q", q);
  const n = columnsOf(P) ?? columnsOf(A);
  if (n === undefined) throw new InputError("The problem has no q, and neither P nor A gives the number of variables.");
  return new Float64Array(n);
}

/** Carries out the option `convexify`. */
export function convexifyIf(wanted: boolean | undefined, arena: Arena, canonical: CanonicalProblem): void {
  if (wanted) canonical.convexified = convexify(arena, canonical.problem.P, canonical.sense);
}

/** Validates the caller's problem and copies it into the arena. */
export function readProblem(arena: Arena, source: unknown): CanonicalProblem {
  if (!isRecord(source))
    throw new InputError(`The problem is ${describe(source)}, but must be an object with a field q, P or A.`);
  const ignored = reviewFields(source);
  const q = costsOf(source);
  const n = q.length;
  const triangle = readTriangle(source.triangle);
  const P = readHessian(arena, source.P, n, triangle);
  return readVectors(arena, source, triangle, problemOn(arena, P, readConstraints(arena, source.A, n)), q, ignored);
}

/** The same into `target`, for a source of its `denseShape`. Undefined if the problem should be stored sparse after all. */
export function readDenseProblem(
  arena: Arena,
  source: Record<string, unknown>,
  target: Problem,
): CanonicalProblem | undefined {
  const ignored = reviewFields(source);
  const triangle = readTriangle(source.triangle);
  if (!readDenseMatrices(arena, source, triangle, target)) return undefined;
  return readVectors(arena, source, triangle, target, source.q as List, ignored);
}
