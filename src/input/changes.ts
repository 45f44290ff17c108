// An update of a Solver: everything is read and validated first, and only then written.
import { InputError } from "../errors.js";
import type { Matrix, Problem } from "../generated/kernels.js";
import { storedEntries } from "../linalg/matrix.js";
import { convexify } from "../model/convexify.js";
import { withMatrices } from "../model/problems.js";
import type { Arena } from "../runtime/arena.js";
import { cureFor, NO_SIDES } from "./fields.js";
import { readConstraints, readHessian } from "./matrix.js";
import {
  type CanonicalProblem,
  EACH_ROW,
  EACH_VARIABLE,
  readOffset,
  readTriangle,
  requireValidSides,
} from "./problem.js";
import { describe, isRecord, listOf, readSide, readVector } from "./values.js";

const CHANGEABLE = new Set("P triangle q A l u lb ub penalty offset".split(" "));

/** What an update can change. */
export type Changeable = Pick<CanonicalProblem, "problem" | "offset" | "warnings" | "convexified">;

export interface PendingChanges {
  /** The problem as it will be. It shares the matrices that do not change. */
  next: Changeable;
  /** Whether P, A or the set of fixed variables changes, so that no factor holds. */
  matrices: boolean;
  samePattern: boolean;
}

function refuseUnknown(source: object): void {
  for (const key in source) {
    if (CHANGEABLE.has(key)) continue;
    const cure = cureFor(key, CHANGEABLE) ?? `It takes ${[...CHANGEABLE].join(", ")}.`;
    throw new InputError(`update cannot change ${describe(key)}. ${cure}`);
  }
}

function readNewVectors(arena: Arena, source: Record<string, unknown>, sense: number, next: Problem): void {
  const { n, m, q } = next;
  if (source.q !== undefined) readVector(arena, "q", listOf("q", source.q, n, EACH_VARIABLE), q);
  if (source.q !== undefined && sense < 0) arena.kernels.scale(n, sense, q, q);
  if (source.l !== undefined) readSide(arena, "l", source.l, m, EACH_ROW, -Infinity, next.l);
  if (source.u !== undefined) readSide(arena, "u", source.u, m, EACH_ROW, Infinity, next.u);
  if (source.penalty !== undefined) readSide(arena, "penalty", source.penalty, m, EACH_ROW, Infinity, next.penalty);
  if (source.lb !== undefined) readSide(arena, "lb", source.lb, n, EACH_VARIABLE, -Infinity, next.lb);
  if (source.ub !== undefined) readSide(arena, "ub", source.ub, n, EACH_VARIABLE, Infinity, next.ub);
  requireValidSides(arena, next);
}

/** @param spare Has the problem's own matrices, and vectors that this may write over. */
export function readChanges(arena: Arena, source: unknown, current: CanonicalProblem, spare: Problem): PendingChanges {
  if (!isRecord(source)) throw new InputError(`The changes are ${describe(source)}, but must be an object.`);
  refuseUnknown(source);
  const { kernels } = arena;
  const { problem, sense } = current;
  const { n, m } = problem;
  const triangle = source.triangle === undefined ? current.triangle : readTriangle(source.triangle);
  const P = source.P === undefined ? problem.P : readHessian(arena, source.P, n, triangle);
  const At = source.A === undefined ? problem.At : readConstraints(arena, source.A, n);
  if (At.cols !== m) throw new InputError(`A has ${At.cols} rows, but this Solver's has ${m}. Make a new Solver.`);
  if (P !== problem.P) kernels.scale(storedEntries(arena, P), sense, P.values, P.values);
  kernels.copyProblem(problem.ref, spare.ref);
  readNewVectors(arena, source, sense, spare);
  const offset = source.offset === undefined ? current.offset : readOffset(source.offset);
  const hasSides = source.l !== undefined || source.u !== undefined;
  const warnings = hasSides ? current.warnings?.filter((warning) => warning !== NO_SIDES) : current.warnings;
  const convexified =
    P === problem.P || current.convexified === undefined ? current.convexified : convexify(arena, P, sense);
  const newMatrices = P !== problem.P || At !== problem.At;
  const same = (a: Matrix, b: Matrix): boolean => a === b || kernels.haveSamePattern(a.ref, b.ref) !== 0;
  return {
    next: { problem: newMatrices ? withMatrices(arena, spare, P, At) : spare, offset, warnings, convexified },
    matrices: newMatrices || !kernels.fixTheSame(problem.ref, spare.ref),
    samePattern: !newMatrices || (same(P, problem.P) && same(At, problem.At)),
  };
}

/** The patterns must be the same. */
export function applyChanges({ kernels }: Arena, next: Changeable, current: CanonicalProblem): void {
  kernels.copyProblem(next.problem.ref, current.problem.ref);
  current.offset = next.offset;
  current.warnings = next.warnings;
  current.convexified = next.convexified;
}
