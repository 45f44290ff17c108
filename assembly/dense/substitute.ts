// Triangular solves through one finished panel of a unit lower triangular L. `rows` names the panel's rows in x, its
// own columns first, and is padded to whole tiles with the index of a spare entry of x that holds zero.
import { Indices, Vector } from "../pointer";
import { fill } from "../vector";
import { addTileTransposeTimes, TILE, tileTimes } from "./tile";

/** Forward substitution, in place. Workspace: sums[4]. */
export function forwardPanel(height: i32, width: i32, panel: Vector, rows: Indices, x: Vector, sums: Vector): void {
  const own = x.from(rows[0]);
  for (let i = 0; i < height; i += TILE) {
    const tile = panel.from(i * width),
      at = rows.from(i);
    tileTimes(min(i, width), tile, own, sums);
    const x0 = x[at[0]] - sums[0];
    let x1 = x[at[1]] - sums[1],
      x2 = x[at[2]] - sums[2],
      x3 = x[at[3]] - sums[3];
    if (i < width) {
      const L = tile.from(TILE * i);
      x1 -= L[1] * x0;
      x2 -= L[2] * x0;
      x3 -= L[3] * x0;
      if (i + 1 < width) {
        x2 -= L[6] * x1;
        x3 -= L[7] * x1;
      }
      if (i + 2 < width) x3 -= L[11] * x2;
    }
    x[at[0]] = x0;
    x[at[1]] = x1;
    x[at[2]] = x2;
    x[at[3]] = x3;
  }
}

/**
 * Back substitution with the transpose, in place, through the first `height` rows and `columns` columns of a panel.
 * x is zero at the rest of the last tile's rows. Workspace: sums[LANES × width].
 */
export function backwardPanel(
  height: i32,
  width: i32,
  columns: i32,
  panel: Vector,
  rows: Indices,
  x: Vector,
  sums: Vector,
): void {
  const own = x.from(rows[0]);
  fill(LANES * columns, 0, sums);
  for (let i = (height - 1) & ~3; i >= 0; i -= TILE) {
    const tile = panel.from(i * width),
      at = rows.from(i);
    let x0 = x[at[0]],
      x1 = x[at[1]],
      x2 = x[at[2]],
      x3 = x[at[3]];
    if (i < columns) {
      const L = tile.from(TILE * i);
      if (i + 3 < columns) own[i + 3] = x3 -= total(sums, i + 3);
      if (i + 2 < columns) own[i + 2] = x2 -= total(sums, i + 2) + L[11] * x3;
      if (i + 1 < columns) own[i + 1] = x1 -= total(sums, i + 1) + L[6] * x2 + L[7] * x3;
      own[i] = x0 -= total(sums, i) + L[1] * x1 + L[2] * x2 + L[3] * x3;
    }
    addTileTransposeTimes(min(i, columns), tile, x0, x1, x2, x3, sums);
  }
}

function total(sums: Vector, k: i32): f64 {
  return lanes.sum(lanes.load(sums.address(LANES * k)));
}
