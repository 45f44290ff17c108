// The blocked LDL' factorization of one panel, and the symmetric update that a finished panel applies to another.
// A panel's first `width` rows are its diagonal block. In the finished panel, the 4 × 4 blocks on the diagonal are
// zero on and above it; the blocks above those hold leftovers that nothing reads.
import { Indices, Vector } from "../pointer";
import { Pivots } from "./pivots";
import { BLOCK, multiplyTiles, packTile, rowOffset, subtractColumn, TILE, tileCount } from "./tile";

/** Scratch for panels of up to W = `widest` columns and H = `tallest` rows, both rounded up to whole tiles. */
@unmanaged
export class PanelWork {
  readonly widest: i32;
  readonly tallest: i32;
  /** W × W: the rows of LD that form the right-hand operand. */
  readonly packed: Vector;
  /** 4 × H: products on their way to the target. */
  readonly products: Vector;
  /** 4 × W: takes the rows of a tile that have no place in the target. */
  readonly discard: Vector;
  /** W: the target's offset of each updated column. */
  readonly columnOffsets: Indices;
  /** For each row of the whole matrix that the target has, its `rowOffset` there. */
  readonly rowOffsets: Indices;
}

/** Copies rows [start, end) of the first `depth` columns of LD into `packed`, as a panel. */
function packScaledRows(panel: Vector, width: i32, start: i32, end: i32, depth: i32, D: Vector, packed: Vector): void {
  for (let i = start; i < end; i += TILE, packed = packed.from(TILE * depth)) {
    // Rows past the end repeat the last one: their products are never used, and need only be ordinary numbers.
    const r0 = panel.from(rowOffset(i, width)),
      r1 = panel.from(rowOffset(min(i + 1, end - 1), width));
    const r2 = panel.from(rowOffset(min(i + 2, end - 1), width)),
      r3 = panel.from(rowOffset(min(i + 3, end - 1), width));
    packTile(depth, r0, r1, r2, r3, D, packed);
  }
}

/** Factors the `columns` columns of block − product, a 4 × 4 block on the diagonal whose first pivot is `first`. */
function factorDiagonalBlock(columns: i32, block: Vector, product: Vector, pivots: Pivots, first: i32): bool {
  for (let j = 0; j < columns; j++) subtractColumn(product.from(TILE * j), block.from(TILE * j));
  for (let j = 0; j < columns; j++) {
    const column = block.from(TILE * j);
    if (!pivots.accept(first + j, column[j])) return false;
    const inverse = pivots.inverses[first + j];
    for (let i = 0; i <= j; i++) column[i] = 0;
    for (let k = j + 1; k < columns; k++) {
      const Lkj = column[k] * inverse,
        later = block.from(TILE * k);
      for (let i = k; i < TILE; i++) later[i] -= column[i] * Lkj;
    }
    for (let i = j + 1; i < TILE; i++) column[i] *= inverse;
  }
  return true;
}

function difference(a: Vector, b: Vector, i: i32): Lanes {
  return lanes.sub(lanes.load(a.address(i)), lanes.load(b.address(i)));
}

/** The triangular solve: each of `count` blocks, `step` apart, becomes X with X·D·L' = block − product. */
function solveBlocks(
  columns: i32,
  count: i32,
  L: Vector,
  inverses: Vector,
  blocks: Vector,
  step: i32,
  products: Vector,
): void {
  const l10 = lanes.splat(-L[1]),
    l20 = lanes.splat(-L[2]),
    l30 = lanes.splat(-L[3]);
  const l21 = lanes.splat(-L[6]),
    l31 = lanes.splat(-L[7]),
    l32 = lanes.splat(-L[11]);
  for (let t = 0; t < count; t++, blocks = blocks.from(step), products = products.from(BLOCK)) {
    for (let i = 0; i < TILE; i += LANES) {
      const X = blocks.from(i),
        product = products.from(i);
      const y0 = difference(X, product, 0);
      lanes.store(X.address(0), lanes.mul(y0, lanes.splat(inverses[0])));
      if (columns == 1) continue;
      const y1 = lanes.addProduct(difference(X, product, 4), y0, l10);
      lanes.store(X.address(4), lanes.mul(y1, lanes.splat(inverses[1])));
      if (columns == 2) continue;
      const y2 = lanes.addProduct(lanes.addProduct(difference(X, product, 8), y0, l20), y1, l21);
      lanes.store(X.address(8), lanes.mul(y2, lanes.splat(inverses[2])));
      if (columns == 3) continue;
      const y3 = lanes.addProduct(
        lanes.addProduct(lanes.addProduct(difference(X, product, 12), y0, l30), y1, l31),
        y2,
        l32,
      );
      lanes.store(X.address(12), lanes.mul(y3, lanes.splat(inverses[3])));
    }
  }
}

/**
 * Factors a panel in place, four columns at a time, left-looking. Its pivots are `first` and those after.
 * If one stops the factorization, the columns before it are finished down to its row.
 */
export function factorPanel(height: i32, width: i32, panel: Vector, pivots: Pivots, first: i32, work: PanelWork): bool {
  const step = TILE * width,
    products = work.products;
  for (let j = 0; j < width; j += TILE) {
    const columns = min(TILE, width - j),
      tiles = tileCount(height - j);
    const tile = panel.from(j * width),
      block = tile.from(TILE * j);
    packScaledRows(panel, width, j, j + columns, j, pivots.values.from(first), work.packed);
    multiplyTiles(j, tiles, tile, step, work.packed, 0, products);
    if (!factorDiagonalBlock(columns, block, products, pivots, first + j)) return false;
    solveBlocks(
      columns,
      tiles - 1,
      block,
      pivots.inverses.from(first + j),
      block.from(step),
      step,
      products.from(BLOCK),
    );
  }
  return true;
}

/** Subtracts the first `columns` columns of the products from four rows of the target. */
function subtractProducts(columns: i32, work: PanelWork, r0: Vector, r1: Vector, r2: Vector, r3: Vector): void {
  const offsets = work.columnOffsets;
  let product = work.products;
  if (r3 == r0.from(3) && r2 == r0.from(2) && r1 == r0.from(1)) {
    for (let j = 0; j < columns; j++, product = product.from(TILE)) subtractColumn(product, r0.from(offsets[j]));
    return;
  }
  for (let j = 0; j < columns; j++, product = product.from(TILE)) {
    const at = offsets[j];
    r0[at] -= product[0];
    r1[at] -= product[1];
    r2[at] -= product[2];
    r3[at] -= product[3];
  }
}

/**
 * The symmetric update: target ← target − L[start.., :]·D·L[start..end, :]', on and below the diagonal.
 * L is a finished panel whose rows are `rows`. Its rows [start, end) are columns of the target, whose first column
 * is `first`, and `work.rowOffsets` places all its rows from `start` on.
 */
export function updatePanel(
  height: i32,
  width: i32,
  L: Vector,
  D: Vector,
  rows: Indices,
  start: i32,
  end: i32,
  target: Vector,
  first: i32,
  work: PanelWork,
): void {
  const rowOffsets = work.rowOffsets,
    discard = work.discard;
  packScaledRows(L, width, start, end, width, D, work.packed);
  for (let j = start; j < end; j++) work.columnOffsets[j - start] = TILE * (rows[j] - first);
  for (let i = start & ~3; i < height; i += TILE) {
    const columns = min(i + TILE, end) - start;
    multiplyTiles(width, tileCount(columns), L.from(i * width), 0, work.packed, TILE * width, work.products);
    subtractProducts(
      columns,
      work,
      i >= start ? target.from(rowOffsets[rows[i]]) : discard,
      i + 1 >= start && i + 1 < height ? target.from(rowOffsets[rows[i + 1]]) : discard,
      i + 2 >= start && i + 2 < height ? target.from(rowOffsets[rows[i + 2]]) : discard,
      i + 3 < height ? target.from(rowOffsets[rows[i + 3]]) : discard,
    );
  }
}
