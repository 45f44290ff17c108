// An update of a Solver: everything is read and validated first, and only then written.
import { InputError } from "../errors.js";
import { type Matrix, Problem } from "../generated/kernels.js";
import { storedEntries } from "../linalg/matrix.js";
import { convexify } from "../model/convexify.js";
import type { Arena } from "../runtime/arena.js";
import type { Vector } from "../runtime/handles.js";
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

export interface PendingChanges {
  /** The problem as it will be. It shares what does not change. */
  next: CanonicalProblem;
  /** Whether P, A or the set of fixed variables changes, so that no factor holds. */
  matrices: boolean;
  samePattern: boolean;
  /** Writes the changes into the problem; the patterns must be the same. */
  apply(): void;
}

function refuseUnknown(source: object): void {
  for (const key in source) {
    if (CHANGEABLE.has(key)) continue;
    const cure = cureFor(key, CHANGEABLE) ?? `It takes ${[...CHANGEABLE].join(", ")}.`;
    throw new InputError(`update cannot change ${describe(key)}. ${cure}`);
  }
}

export function readChanges(arena: Arena, source: unknown, current: CanonicalProblem): PendingChanges {
  if (!isRecord(source)) throw new InputError(`The changes are ${describe(source)}, but must be an object.`);
  refuseUnknown(source);
  const { kernels } = arena;
  const { problem, sense } = current;
  const { n, m } = problem;
  const side = (field: "l" | "u" | "lb" | "ub" | "penalty", length: number, reason: string, missing: number): Vector =>
    source[field] === undefined
      ? problem[field]
      : readSide(arena, field, source[field], length, reason, missing, arena.vector(length));
  const triangle = source.triangle === undefined ? current.triangle : readTriangle(source.triangle);
  const P = source.P === undefined ? problem.P : readHessian(arena, source.P, n, triangle);
  const At = source.A === undefined ? problem.At : readConstraints(arena, source.A, n);
  if (At.cols !== m) throw new InputError(`A has ${At.cols} rows, but this Solver's has ${m}. Make a new Solver.`);
  const q =
    source.q === undefined ? problem.q : readVector(arena, "q", listOf("q", source.q, n, "one for each variable"));
  if (q !== problem.q) kernels.scale(n, sense, q, q);
  if (P !== problem.P) kernels.scale(storedEntries(arena, P), sense, P.values, P.values);
  const next = new Problem(arena, {
    n,
    m,
    P,
    q,
    At,
    l: side("l", m, EACH_ROW, -Infinity),
    u: side("u", m, EACH_ROW, Infinity),
    penalty: side("penalty", m, EACH_ROW, Infinity),
    lb: side("lb", n, EACH_VARIABLE, -Infinity),
    ub: side("ub", n, EACH_VARIABLE, Infinity),
  });
  requireValidSides(arena, next);
  const offset = source.offset === undefined ? current.offset : readOffset(source.offset);
  const hasSides = source.l !== undefined || source.u !== undefined;
  const warnings = hasSides ? current.warnings?.filter((warning) => warning !== NO_SIDES) : current.warnings;
  const convexified =
    P === problem.P || current.convexified === undefined ? current.convexified : convexify(arena, P, sense);
  const same = (a: Matrix, b: Matrix): boolean => a === b || kernels.haveSamePattern(a.ref, b.ref) !== 0;
  return {
    next: { ...current, problem: next, offset, warnings, convexified },
    matrices: P !== problem.P || At !== problem.At || !kernels.fixTheSame(problem.ref, next.ref),
    samePattern: same(P, problem.P) && same(At, problem.At),
    apply() {
      kernels.copyProblem(next.ref, problem.ref);
      current.offset = offset;
      current.warnings = warnings;
      current.convexified = convexified;
    },
  };
}
