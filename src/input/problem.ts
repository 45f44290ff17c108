import { InputError } from "../errors.js";
import { type Problem, Triangle } from "../generated/kernels.js";
import { storedEntries } from "../linalg/matrix.js";
import { problemOn } from "../model/problems.js";
import type { Arena } from "../runtime/arena.js";
import { readDenseMatrices } from "./dense.js";
import { readConstraints, readHessian } from "./matrix.js";
import { nearestName } from "./spelling.js";
import { describe, isRecord, listOf, notFinite, readSide, readVector } from "./values.js";

/** The caller's problem as a minimisation, in the caller's units. */
export interface CanonicalProblem {
  readonly problem: Problem;
  /** The caller's objective is sense × the problem's + offset. */
  readonly sense: 1 | -1;
  offset: number;
  triangle: Triangle;
  readonly rowNames: readonly string[] | undefined;
}

export const EACH_VARIABLE = "one for each entry of q";
export const EACH_ROW = "one for each row of A";

const FIELDS = new Set("P q A l u lb ub penalty triangle offset maximize variableNames rowNames".split(" "));
/** What other solvers call the data. Ignoring one of these would solve another problem in silence. */
const FOREIGN_FIELDS = new Map(
  Object.entries({
    "H Hessian hessian Dmat": "Pass it as P.",
    "c f g dvec": "Pass the linear cost as q.",
    "G C Aeq Aineq Amat": "Stack all rows in A.",
    "b h beq bineq bvec lbA ubA": "Give the rows' sides as l and u; l[i] = u[i] is an equality.",
    "lower upper bounds xl xu": "Give the variables' bounds as lb and ub.",
    "sense minimize": "Pass maximize: true, or leave it out to minimise.",
  }).flatMap(([names, cure]) => names.split(" ").map((name): [string, string] => [name, cure])),
);

/** Other fields, a name for instance, are the caller's own business. */
function refuseMistakenFields(source: object): void {
  for (const key in source) {
    if (FIELDS.has(key)) continue;
    const meant = nearestName(key, FIELDS);
    const cure = FOREIGN_FIELDS.get(key) ?? (meant && `Did you mean ${meant}?`);
    if (cure) throw new InputError(`A problem has no field ${describe(key)}. ${cure}`);
  }
}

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
): CanonicalProblem {
  const { n, m, P, q } = problem;
  if (!source.A && (typeof source.l === "number" || typeof source.u === "number")) {
    throw new InputError(
      "l and u are the sides of the rows of A, and there is no A. The variables' bounds are lb and ub.",
    );
  }
  readVector(arena, "q", listOf("q", source.q), q);
  readSide(arena, "l", source.l, m, EACH_ROW, -Infinity, problem.l);
  readSide(arena, "u", source.u, m, EACH_ROW, Infinity, problem.u);
  readSide(arena, "penalty", source.penalty, m, EACH_ROW, Infinity, problem.penalty);
  readSide(arena, "lb", source.lb, n, EACH_VARIABLE, -Infinity, problem.lb);
  readSide(arena, "ub", source.ub, n, EACH_VARIABLE, Infinity, problem.ub);
  requireValidSides(arena, problem);
  const maximize = source.maximize ?? false;
  if (typeof maximize !== "boolean")
    throw new InputError(`maximize is ${describe(maximize)}, but must be true or false.`);
  if (maximize) {
    arena.kernels.scale(n, -1, q, q);
    arena.kernels.scale(storedEntries(arena, P), -1, P.values, P.values);
  }
  readNames("variableNames", source.variableNames, n, EACH_VARIABLE);
  const rowNames = readNames("rowNames", source.rowNames, m, EACH_ROW);
  return { problem, sense: maximize ? -1 : 1, offset: readOffset(source.offset ?? 0), triangle, rowNames };
}

/** Validates the caller's problem and copies it into the arena. */
export function readProblem(arena: Arena, source: unknown): CanonicalProblem {
  if (!isRecord(source))
    throw new InputError(`The problem is ${describe(source)}, but must be an object with a field q.`);
  refuseMistakenFields(source);
  const n = listOf("q", source.q).length;
  const triangle = readTriangle(source.triangle);
  const P = readHessian(arena, source.P, n, triangle);
  return readVectors(arena, source, triangle, problemOn(arena, P, readConstraints(arena, source.A, n)));
}

/** The same into `target`, for a source of its `denseShape`. Undefined if the problem should be stored sparse after all. */
export function readDenseProblem(
  arena: Arena,
  source: Record<string, unknown>,
  target: Problem,
): CanonicalProblem | undefined {
  refuseMistakenFields(source);
  const triangle = readTriangle(source.triangle);
  return readDenseMatrices(arena, source, triangle, target) ? readVectors(arena, source, triangle, target) : undefined;
}
