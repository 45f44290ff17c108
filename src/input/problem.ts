import { InputError } from "../errors.js";
import { type Problem, Triangle } from "../generated/kernels.js";
import { denseMatrix, sparseMatrix, storedEntries } from "../linalg/matrix.js";
import { convexify } from "../model/convexify.js";
import { problemOn, withMatrices } from "../model/problems.js";
import type { Arena } from "../runtime/arena.js";
import type { Deadline } from "../runtime/deadline.js";
import { type Choices, readChoices } from "./choices.js";
import { NO_SIDES, reviewFields } from "./fields.js";
import { inItsStorage, readInto, readMatrix } from "./matrix.js";
import { Stage } from "./matrix/dense.js";
import { columnsOf, type MatrixOutline, outlineHessian, outlineMatrix } from "./matrix/outline.js";
import { describe, isRecord, type List, listOf, notFinite, readSide, readVector } from "./values.js";

/** The caller's problem as a minimisation, in the caller's units. */
export interface CanonicalProblem {
  problem: Problem;
  /** The caller's objective is sense × the problem's + offset. */
  readonly sense: 1 | -1;
  offset: number;
  triangle: Triangle;
  readonly rowNames: readonly string[] | undefined;
  readonly variableNames?: readonly string[];
  readonly choices?: Choices;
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

/** The caller's problem, with its fields and the sizes of its matrices checked but no entry read. */
export interface ProblemOutline {
  readonly source: Record<string, unknown>;
  readonly q: List;
  readonly P: MatrixOutline;
  readonly A: MatrixOutline;
  readonly triangle: Triangle;
  readonly warnings: string[] | undefined;
}

export function outlineProblem(source: unknown): ProblemOutline {
  if (!isRecord(source))
    throw new InputError(`The problem is ${describe(source)}, but must be an object with a field q, P or A.`);
  const ignored = reviewFields(source);
  const q = costsOf(source);
  const triangle = readTriangle(source.triangle);
  const P = outlineHessian(source.P, q.length);
  const A = outlineMatrix("A", source.A, q.length);
  const lacksSides = A.rows > 0 && source.l === undefined && source.u === undefined;
  return { source, q, P, A, triangle, warnings: lacksSides ? [...(ignored ?? []), NO_SIDES] : ignored };
}

/** Reads everything but the matrices into `problem`. */
function readVectors(arena: Arena, outline: ProblemOutline, problem: Problem): CanonicalProblem {
  const { source, triangle, warnings } = outline;
  const { n, m, q } = problem;
  if (!source.A && (typeof source.l === "number" || typeof source.u === "number")) {
    throw new InputError(
      "l and u are the sides of the rows of A, and there is no A. The variables' bounds are lb and ub.",
    );
  }
  readVector(arena, "q", outline.q, q);
  readSide(arena, "l", source.l, m, EACH_ROW, -Infinity, problem.l);
  readSide(arena, "u", source.u, m, EACH_ROW, Infinity, problem.u);
  readSide(arena, "penalty", source.penalty, m, EACH_ROW, Infinity, problem.penalty);
  readSide(arena, "lb", source.lb, n, EACH_VARIABLE, -Infinity, problem.lb);
  readSide(arena, "ub", source.ub, n, EACH_VARIABLE, Infinity, problem.ub);
  requireValidSides(arena, problem);
  const maximize = source.maximize ?? false;
  if (typeof maximize !== "boolean")
    throw new InputError(`maximize is ${describe(maximize)}, but must be true or false.`);
  if (maximize) arena.kernels.scale(n, -1, q, q);
  const variableNames = readNames("variableNames", source.variableNames, n, EACH_VARIABLE);
  const rowNames = readNames("rowNames", source.rowNames, m, EACH_ROW);
  const offset = readOffset(source.offset ?? 0);
  return {
    problem,
    sense: maximize ? -1 : 1,
    offset,
    triangle,
    rowNames,
    variableNames,
    choices: readChoices(source, n),
    warnings,
  };
}

/** Memory for a dense problem of one shape, which can be read into again and again. */
export class Room {
  readonly problem: Problem;
  readonly stage: Stage;

  constructor(arena: Arena, n: number, m: number) {
    this.problem = problemOn(arena, denseMatrix(arena, n, n), denseMatrix(arena, n, m));
    this.stage = new Stage(arena, Math.max(n, m), n);
  }
}

/**
 * Reading has two halves, so that a time limit can interrupt the second and still leave a problem to report on. Until
 * `readMatrices`, the matrices are the room's or else empty.
 */
export function readAllButMatrices(arena: Arena, outline: ProblemOutline, room?: Room): CanonicalProblem {
  const { rows: m, cols: n } = outline.A;
  const problem = room?.problem ?? problemOn(arena, sparseMatrix(arena, n, n, 0), sparseMatrix(arena, n, m, 0));
  return readVectors(arena, outline, problem);
}

/** The problem stays in the room if both matrices turn out dense. If the deadline interrupts, `canonical` is unchanged. */
export function readMatrices(
  arena: Arena,
  outline: ProblemOutline,
  canonical: CanonicalProblem,
  room?: Room,
  deadline?: Deadline,
): void {
  const { problem } = canonical;
  const P = room
    ? inItsStorage(arena, readInto(arena, outline.P, outline.triangle, problem.P, room.stage))
    : readMatrix(arena, outline.P, outline.triangle, deadline);
  const At = room
    ? inItsStorage(arena, readInto(arena, outline.A, undefined, problem.At, room.stage))
    : readMatrix(arena, outline.A, undefined, deadline);
  P.single = outline.P.single;
  if (canonical.sense < 0) arena.kernels.scale(storedEntries(arena, P), -1, P.values, P.values);
  if (P !== problem.P || At !== problem.At) canonical.problem = withMatrices(arena, problem, P, At);
}

/** Validates the caller's problem and copies it into the arena. */
export function readProblem(arena: Arena, source: unknown): CanonicalProblem {
  const outline = outlineProblem(source);
  const canonical = readAllButMatrices(arena, outline);
  readMatrices(arena, outline, canonical);
  return canonical;
}
