import { Vector } from "../pointer";
import { BLOCK, multiplyTiles, TILE, tileCount } from "./tile";

/** A tile of this depth is 4 KiB and stays in the first-level cache; 128 columns of it stay in the second. */
const PACKED_DEPTH: i32 = 128;
const PACKED_COLUMNS: i32 = 128;

/** Packs `depth` rows of `count` columns of a column-major matrix, transposed, into a panel. */
function packColumns(depth: i32, count: i32, M: Vector, stride: i32, panel: Vector): void {
  for (let j = 0; j < TILE * tileCount(count); j++) {
    const row = panel.from((j & ~3) * depth + (j & 3)),
      column = M.from(j * stride);
    if (j < count) for (let k = 0; k < depth; k++) row[TILE * k] = column[k];
    else for (let k = 0; k < depth; k++) row[TILE * k] = 0;
  }
}

/** The length of the workspace of `addTransposeProduct`, when `cols` and `depth` are at most `size`. */
export function productWorkspace(size: i32): i32 {
  const side = TILE * tileCount(min(size, max(PACKED_DEPTH, PACKED_COLUMNS)));
  return side * (side + 2 * TILE);
}

/**
 * C ← C + A'B, for column-major A (depth × rows), B (depth × cols) and C (rows × cols). `stride` is the distance
 * between columns in all three.
 */
export function addTransposeProduct(
  rows: i32,
  cols: i32,
  depth: i32,
  stride: i32,
  A: Vector,
  B: Vector,
  C: Vector,
  work: Vector,
): void {
  const a = work,
    strip = a.from(TILE * min(depth, PACKED_DEPTH)),
    b = strip.from(BLOCK * tileCount(min(cols, PACKED_COLUMNS)));
  for (let j0 = 0; j0 < cols; j0 += PACKED_COLUMNS) {
    const width = min(PACKED_COLUMNS, cols - j0);
    for (let k0 = 0; k0 < depth; k0 += PACKED_DEPTH) {
      const deep = min(PACKED_DEPTH, depth - k0);
      packColumns(deep, width, B.from(j0 * stride + k0), stride, b);
      for (let i0 = 0; i0 < rows; i0 += TILE) {
        const height = min(TILE, rows - i0);
        packColumns(deep, height, A.from(i0 * stride + k0), stride, a);
        multiplyTiles(deep, tileCount(width), a, 0, b, TILE * deep, strip);
        for (let j = 0; j < width; j++) {
          const column = C.from((j0 + j) * stride + i0);
          for (let i = 0; i < height; i++) column[i] += strip[TILE * j + i];
        }
      }
    }
  }
}
