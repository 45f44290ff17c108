// A problem in ordinary arrays, while the tree's set-up adds variables and rows to it.
import { type Matrix, Problem } from "../../generated/kernels.js";
import { eachEntry } from "../../linalg/entries.js";
import { sparseMatrix } from "../../linalg/matrix.js";
import type { Arena } from "../../runtime/arena.js";

/** A row or a column: its values by index. */
export type Line = Map<number, number>;

export interface Row {
  line: Line;
  l: number;
  u: number;
  penalty: number;
}

/** Variable `variable` is 0 if the binary `control` is, and else from `low` to `high`. */
export interface Switch {
  variable: number;
  control: number;
  low: number;
  high: number;
}

/** The caller's variables and rows come first. */
export interface Draft {
  P: Line[];
  q: number[];
  constant: number;
  rows: Row[];
  lb: number[];
  ub: number[];
  whole: boolean[];
  switches: Switch[];
}

export function addTo(line: Line, index: number, value: number): void {
  line.set(index, (line.get(index) ?? 0) + value);
}

function linesOf(arena: Arena, matrix: Matrix): Line[] {
  const lines = Array.from({ length: matrix.cols }, (): Line => new Map());
  eachEntry(arena, matrix, (j, i, value) => void (value !== 0 && lines[j].set(i, value)));
  return lines;
}

export function draftOf(arena: Arena, { n, P, q, At, l, u, penalty, lb, ub }: Problem, whole: boolean[]): Draft {
  const rows = linesOf(arena, At).map((line, i) => ({
    line,
    l: arena.get(l, i),
    u: arena.get(u, i),
    penalty: arena.get(penalty, i),
  }));
  const [costs, lower, upper] = [q, lb, ub].map((vector) => Array.from(arena.view(vector, n)));
  return { P: linesOf(arena, P), q: costs, constant: 0, rows, lb: lower, ub: upper, whole, switches: [] };
}

/** Zeros stay in the pattern. */
export function matrixOf(arena: Arena, rows: number, columns: Line[]): Matrix {
  const room = columns.reduce((sum, line) => sum + line.size, 0);
  const matrix = sparseMatrix(arena, rows, columns.length, room);
  const [rowIdx, values] = [arena.indexView(matrix.rowIdx, room), arena.view(matrix.values, room)];
  let end = 0;
  columns.forEach((line, j) => {
    const start = end;
    let sorted = true;
    for (const i of line.keys()) {
      sorted &&= end === start || rowIdx[end - 1] < i;
      rowIdx[end++] = i;
    }
    if (!sorted) rowIdx.subarray(start, end).sort();
    for (let p = start; p < end; p++) values[p] = line.get(rowIdx[p])!;
    arena.setIndex(matrix.colPtr, j + 1, end);
  });
  return matrix;
}

export function problemOf(arena: Arena, { P, q, rows, lb, ub }: Draft): Problem {
  const n = q.length;
  const each = <T>(pick: (row: Row) => T): T[] => rows.map(pick);
  return new Problem(arena, {
    n,
    m: rows.length,
    P: matrixOf(arena, n, P),
    q: arena.vectorOf(q),
    At: matrixOf(
      arena,
      n,
      each((row) => row.line),
    ),
    l: arena.vectorOf(each((row) => row.l)),
    u: arena.vectorOf(each((row) => row.u)),
    penalty: arena.vectorOf(each((row) => row.penalty)),
    lb: arena.vectorOf(lb),
    ub: arena.vectorOf(ub),
  });
}

/** The draft without its P, for work that reads only the rows and the bounds. */
export function rowsOnly(arena: Arena, draft: Draft): Problem {
  return problemOf(arena, { ...draft, P: draft.P.map(() => new Map()) });
}

/** Where entry (i, j), which must be in the pattern, lies among a sparse matrix's values. */
export function positionOf(arena: Arena, { colPtr, rowIdx }: Matrix, i: number, j: number): number {
  let p = arena.getIndex(colPtr, j);
  while (arena.getIndex(rowIdx, p) !== i) p++;
  return p;
}
