// Updates of Y, Z and R when a row or a bound enters or leaves the working set: section 2.6.1. Each is O(n²).
import { columnDot } from "../matrix";
import { Vector } from "../pointer";
import { addScaled, clear, copy, dot, hypotenuse, rotate } from "../vector";
import { borderReduced, removeDirection } from "./reduced";
import { NullSpace } from "./space";

/** Starts with no rows, and the variables that `movable` marks with a nonzero free. */
export function resetNullSpace(S: NullSpace, movable: Vector): void {
  S.held = S.free = S.rank = 0;
  S.curved = false;
  for (let j = 0; j < S.n; j++) {
    if (movable[j] == 0) continue;
    clear(S.n, S.z(S.free));
    S.z(S.free++)[j] = 1;
  }
}

/** Adds row i, unless its part outside the working set is at most the share `dependent` of it. Returns whether it did. */
export function holdRow(S: NullSpace, i: i32, dependent: f64): bool {
  const row = S.At.valuesOf(i),
    k = S.held;
  for (let c = 0; c < S.free; c++) S.w[c] = columnDot(S.At, i, S.z(c));
  if (!(dot(S.free, S.w, S.w) > dependent * dependent * dot(S.At.length(i), row, row))) return false;
  removeDirection(S);
  copy(S.n, S.z(S.free), S.y(k));
  for (let c = 0; c <= k; c++) S.r(c)[k] = columnDot(S.At, i, S.y(c));
  S.rows[k] = i;
  S.held++;
  return true;
}

/** Removes the working row at place p. */
export function releaseRow(S: NullSpace, p: i32): void {
  const last = S.held - 1;
  S.rows.from(p).copy(last - p, S.rows.from(p + 1));
  for (let c = 0; c <= last; c++) {
    const start = max(p, c - 1);
    S.r(c)
      .from(start)
      .copy(last - start, S.r(c).from(start + 1));
  }
  for (let c = p; c < last; c++) {
    const upper = S.r(c).from(c),
      lower = S.r(c + 1).from(c),
      length = hypotenuse(upper[0], lower[0]);
    const cosine = upper[0] / length,
      sine = lower[0] / length;
    rotate(last - c, cosine, sine, upper, lower);
    rotate(S.n, cosine, sine, S.y(c), S.y(c + 1));
  }
  copy(S.n, S.y(last), S.z(S.free++));
  S.held = last;
  borderReduced(S);
}

/** Fixes variable j, which some column of Z moves. */
export function fixVariable(S: NullSpace, j: i32): void {
  for (let c = 0; c < S.free; c++) S.w[c] = S.z(c)[j];
  removeDirection(S);
  // Rotating Y against the removed direction turns that into eⱼ, and the spare row of R into column j of A.
  const z = S.z(S.free),
    row = S.spare;
  clear(S.held, row);
  for (let c = S.held - 1; c >= 0; c--) {
    const y = S.y(c),
      length = hypotenuse(z[j], y[j]),
      cosine = z[j] / length,
      sine = y[j] / length;
    if (sine == 0) continue;
    rotate(S.n, cosine, sine, z, y);
    rotate(S.held - c, cosine, sine, row.from(c), S.r(c).from(c));
    y[j] = 0;
  }
  for (let c = 0; c < S.free; c++) S.z(c)[j] = 0;
}

export function freeVariable(S: NullSpace, j: i32): void {
  const z = S.z(S.free++),
    row = S.spare;
  clear(S.n, z);
  z[j] = 1;
  for (let c = 0; c < S.held; c++) row[c] = S.At.entry(j, S.rows[c]);
  for (let c = 0; c < S.held; c++) {
    const r = S.r(c).from(c),
      length = hypotenuse(r[0], row[c]),
      cosine = r[0] / length,
      sine = row[c] / length;
    if (sine == 0) continue;
    rotate(S.held - c, cosine, sine, r, row.from(c));
    rotate(S.n, cosine, sine, S.y(c), z);
  }
  borderReduced(S);
}

/** Solves Rλ = −Y'g, (2.28), into `w`. */
export function solveMultipliers(S: NullSpace, g: Vector): void {
  for (let c = S.held - 1; c >= 0; c--) {
    S.w[c] = -(dot(S.n, S.y(c), g) + dot(S.held - c - 1, S.r(c).from(c + 1), S.w.from(c + 1))) / S.r(c)[c];
  }
}

/** Adds to x the shortest move that changes the working rows by `w`. */
export function moveRows(S: NullSpace, x: Vector): void {
  for (let c = 0; c < S.held; c++) {
    const step = S.w[c] / S.r(c)[c];
    addScaled(S.held - c - 1, -step, S.r(c).from(c + 1), S.w.from(c + 1));
    addScaled(S.n, step, S.y(c), x);
  }
}
