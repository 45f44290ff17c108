// What the simplex method takes from outside: its matrix, and a basis that another method has found.
import { Matrix } from "../matrix";
import { Place } from "../model/place";
import { Point } from "../model/problem";
import { Vector } from "../pointer";
import { copy } from "../vector";
import { Simplex, TOLERANCE } from "./state";

function appendColumn(source: Matrix, j: i32, firstRow: i32, sign: f64, M: Matrix, end: i32): i32 {
  for (let p = 0; p < source.length(j); p++, end++) {
    M.rowIdx[end] = firstRow + source.rowsOf(j)[p];
    M.values[end] = sign * source.valuesOf(j)[p];
  }
  return end;
}

/** M ← [P A'; −A 0]. It has room for that. */
export function assembleBasisMatrix(P: Matrix, A: Matrix, At: Matrix, M: Matrix): void {
  for (let k = 0, n = P.cols; k < M.cols; k++) {
    const end = appendColumn(k < n ? P : At, k < n ? k : k - n, 0, 1, M, M.colPtr[k]);
    M.colPtr[k + 1] = k < n ? appendColumn(A, k, n, -1, M, end) : end;
  }
}

/** Copies P's new values into M, and sets the heights. */
export function loadCurvature(S: Simplex): void {
  const P = S.problem.P;
  for (let j = 0; j < P.cols; j++) {
    const length = P.length(j),
      rows = P.rowsOf(j);
    copy(length, P.valuesOf(j), S.basis.M.valuesOf(j));
    // 2|Pᵢⱼxᵢxⱼ| ≤ Pᵢᵢxᵢ² + Pⱼⱼxⱼ², so each entry of a column counts as its diagonal one.
    let p = 0;
    while (p < length && rows[p] != j) p++;
    S.heights[j] = p < length ? length * abs(P.valuesOf(j)[p]) : 0;
  }
  S.basis.stale = true;
}

/** Takes a point, and the places that its multipliers name. */
export function seedSimplex(S: Simplex, point: Point, Ax: Vector): void {
  const problem = S.problem,
    n = problem.n,
    size = S.basis.size;
  for (let k = 0; k < size; k++) {
    const value = k < n ? point.x[k] : Ax[k - n],
      multiplier = k < n ? point.z[k] : point.y[k - n],
      below = value - problem.lower(k),
      above = problem.upper(k) - value;
    const side = below <= above ? Place.AtLower : Place.AtUpper,
      binds = min(below, above) <= abs(multiplier) + (k < n ? TOLERANCE : 0);
    S.values[k] = value;
    S.values[size + k] = multiplier;
    S.basis.places[k] = !binds ? Place.Inside : abs(multiplier) >= problem.weight(k) ? 2 * side : side;
  }
  S.basis.stale = true;
}
