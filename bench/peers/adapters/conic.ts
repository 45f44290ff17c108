// The form that Clarabel, SCS and quadprog take: Gx + s = h, with s zero in the first rows and nonnegative in the rest.
import type { Answer, Model } from "../model.js";
import { assemble, type Csc, eachEntry, type Visit } from "../sparse.js";

export interface Conic {
  G: Csc;
  h: Float64Array;
  equalities: number;
  /** From x and the w with Px + q + G'w = 0. */
  answer(x: ArrayLike<number>, w: ArrayLike<number>): Answer;
}

export function toConic({ A, l, u, lb, ub }: Model): Conic {
  // The bounds follow the rows, as rows of the identity.
  const lower = [...l, ...lb];
  const upper = [...u, ...ub];
  const equal = lower.flatMap((side, source) => (side === upper[source] ? [{ source, sign: 1, side }] : []));
  const unequal = (sides: number[], sign: number): typeof equal =>
    sides.flatMap((side, source) =>
      Number.isFinite(side) && lower[source] !== upper[source] ? [{ source, sign, side }] : [],
    );
  const rows = [...equal, ...unequal(upper, 1), ...unequal(lower, -1)];
  const rowsFrom = lower.map((): number[] => []);
  rows.forEach(({ source }, k) => rowsFrom[source].push(k));
  // SCS needs a row, so a problem with none gets 0 ≤ 1.
  const h = rows.length > 0 ? Float64Array.from(rows, ({ sign, side }) => sign * side) : Float64Array.of(1);
  const G = assemble(h.length, A.cols, (add) => {
    const copy: Visit = (source, j, value) => rowsFrom[source].forEach((k) => add(k, j, rows[k].sign * value));
    eachEntry(A, copy);
    for (let j = 0; j < A.cols; j++) copy(A.rows + j, j, 1);
  });
  return {
    G,
    h,
    equalities: equal.length,
    answer(x, w) {
      const net = new Float64Array(lower.length);
      rows.forEach(({ source, sign }, k) => (net[source] += sign * w[k]));
      return { x: Float64Array.from(x), y: net.subarray(0, A.rows), z: net.subarray(A.rows) };
    },
  };
}
