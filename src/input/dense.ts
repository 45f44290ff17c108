// The short way in: P and A given as rows are copied straight into a problem that already has room for them.
import type { Problem, Triangle } from "../generated/kernels.js";
import { denseMatrix } from "../linalg/matrix.js";
import { problemOn } from "../model/problems.js";
import type { Arena } from "../runtime/arena.js";
import { copyRows, symmetrizeInPlace, wantsDense } from "./matrix.js";
import { allowedAsymmetry, isSingle } from "./precision.js";
import { isList, isRecord, type List } from "./values.js";

/** Up to this many entries in P and A together; a kept workspace then takes at most about 10 MB. */
const MOST_ENTRIES = 200_000;
const NO_ROWS: List = [];

export interface DenseShape {
  n: number;
  m: number;
}

/** The shape of a problem that can come this way. */
export function denseShape(source: unknown): DenseShape | undefined {
  if (!isRecord(source)) return undefined;
  const { P, q, A = NO_ROWS } = source;
  if (!Array.isArray(P) || !isList(q) || !Array.isArray(A) || P.length !== q.length) return undefined;
  return q.length * (q.length + A.length) <= MOST_ENTRIES ? { n: q.length, m: A.length } : undefined;
}

export function emptyDenseProblem(arena: Arena, n: number, m: number): Problem {
  return problemOn(arena, denseMatrix(arena, n, n), denseMatrix(arena, n, m));
}

/** Returns false, with the problem half filled, if a matrix has so many zeros that it should be stored sparse. */
export function readDenseMatrices(
  arena: Arena,
  source: Record<string, unknown>,
  triangle: Triangle,
  { P, At }: Problem,
): boolean {
  copyRows(arena, "P", source.P as List, P);
  copyRows(arena, "A", (source.A ?? NO_ROWS) as List, At);
  if (!wantsDense(arena, P) || !wantsDense(arena, At)) return false;
  symmetrizeInPlace(arena, P, triangle, allowedAsymmetry(isSingle(source.P)));
  return true;
}
