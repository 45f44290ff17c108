import type { Matrix } from "../generated/kernels.js";
import { storedEntries } from "../linalg/matrix.js";
import type { Arena } from "../runtime/arena.js";
import type { Vector } from "../runtime/handles.js";
import type { CsrMatrix, DenseMatrix, Problem } from "../types.js";
import type { Choices } from "./choices.js";
import type { CanonicalProblem } from "./problem.js";

/** The canonical problem in ordinary arrays, such that reading it gives the same again. */
export function exportProblem(
  arena: Arena,
  { problem, sense, offset, rowNames, variableNames, choices }: CanonicalProblem,
): Problem & Partial<Choices> & { P: DenseMatrix | CsrMatrix; A: DenseMatrix | CsrMatrix } {
  const { n, m } = problem;
  const signed = (vector: Vector, length: number, sign: number): Float64Array =>
    arena.read(vector, length).map((entry) => sign * entry + 0);
  const transposeOf = (M: Matrix, sign: number): DenseMatrix | CsrMatrix => {
    const count = storedEntries(arena, M);
    const shape = { rows: M.cols, cols: M.rows, values: signed(M.values, count, sign) };
    return M.dense
      ? shape
      : {
          ...shape,
          rowPtr: arena.indexView(M.colPtr, M.cols + 1).slice(),
          colIdx: arena.indexView(M.rowIdx, count).slice(),
        };
  };
  return {
    P: transposeOf(problem.P, sense),
    q: signed(problem.q, n, sense),
    A: transposeOf(problem.At, 1),
    l: arena.read(problem.l, m),
    u: arena.read(problem.u, m),
    penalty: arena.read(problem.penalty, m),
    lb: arena.read(problem.lb, n),
    ub: arena.read(problem.ub, n),
    offset,
    maximize: sense < 0,
    rowNames,
    variableNames,
    ...choices,
  };
}
