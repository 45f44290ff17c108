import { InputError } from "../errors.js";
import { Problem, Triangle } from "../generated/kernels.js";
import { storedEntries } from "../linalg/matrix.js";
import type { Arena } from "../runtime/arena.js";
import type { Vector } from "../runtime/handles.js";
import { readConstraints, readHessian } from "./matrix.js";
import { nearestName } from "./spelling.js";
import { describe, isRecord, listOf, notFinite, readSide, readVector } from "./values.js";

/** The caller's problem as a minimisation, in the caller's units. */
export interface CanonicalProblem {
  readonly problem: Problem;
  /** The caller's objective is sense × the problem's + offset. */
  readonly sense: 1 | -1;
  readonly offset: number;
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

function readTriangle(value: unknown): Triangle {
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

function requireOrdered(
  arena: Arena,
  lowerField: string,
  lower: Vector,
  upperField: string,
  upper: Vector,
  length: number,
): void {
  for (let i = 0; i < length; i++) {
    const low = arena.get(lower, i);
    const high = arena.get(upper, i);
    if (low > high)
      throw new InputError(`${lowerField}[${i}] = ${low} is above ${upperField}[${i}] = ${high}. Are the two swapped?`);
  }
}

function readPenalties(arena: Arena, source: unknown, m: number): Vector {
  const penalty = readSide(arena, "penalty", source, m, EACH_ROW, Infinity);
  for (let i = 0; i < m; i++) {
    if (arena.get(penalty, i) < 0)
      throw new InputError(`penalty[${i}] is ${arena.get(penalty, i)}, but must not be negative.`);
  }
  return penalty;
}

/** Validates the caller's problem and copies it into the arena. */
export function readProblem(arena: Arena, source: unknown): CanonicalProblem {
  if (!isRecord(source))
    throw new InputError(`The problem is ${describe(source)}, but must be an object with a field q.`);
  refuseMistakenFields(source);
  const costs = listOf("q", source.q);
  const n = costs.length;
  const q = readVector(arena, "q", costs);
  const P = readHessian(arena, source.P, n, readTriangle(source.triangle));
  const At = readConstraints(arena, source.A, n);
  const m = At.cols;
  if (!source.A && (typeof source.l === "number" || typeof source.u === "number")) {
    throw new InputError(
      "l and u are the sides of the rows of A, and there is no A. The variables' bounds are lb and ub.",
    );
  }
  const l = readSide(arena, "l", source.l, m, EACH_ROW, -Infinity);
  const u = readSide(arena, "u", source.u, m, EACH_ROW, Infinity);
  const lb = readSide(arena, "lb", source.lb, n, EACH_VARIABLE, -Infinity);
  const ub = readSide(arena, "ub", source.ub, n, EACH_VARIABLE, Infinity);
  requireOrdered(arena, "l", l, "u", u, m);
  requireOrdered(arena, "lb", lb, "ub", ub, n);
  const penalty = readPenalties(arena, source.penalty, m);

  const offset = source.offset ?? 0;
  if (typeof offset !== "number" || !Number.isFinite(offset)) throw notFinite("offset", offset);
  const maximize = source.maximize ?? false;
  if (typeof maximize !== "boolean")
    throw new InputError(`maximize is ${describe(maximize)}, but must be true or false.`);
  if (maximize) {
    arena.kernels.scale(n, -1, q, q);
    arena.kernels.scale(storedEntries(arena, P), -1, P.values, P.values);
  }
  readNames("variableNames", source.variableNames, n, EACH_VARIABLE);
  return {
    problem: new Problem(arena, { n, m, P, q, At, l, u, penalty, lb, ub }),
    sense: maximize ? -1 : 1,
    offset,
    rowNames: readNames("rowNames", source.rowNames, m, EACH_ROW),
  };
}
