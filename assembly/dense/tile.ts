// The register-level kernels. A tile is 4 rows of a matrix, stored column after column: entry (i, k) is at 4k + i.
// A panel is a matrix stored as tile after tile, padded with zero rows, so the multiply reads it with no repacking.
import { Vector } from "../pointer";

export const TILE: i32 = 4;
/** Entries of a 4 × 4 block. */
export const BLOCK: i32 = 16;

export function tileCount(rows: i32): i32 {
  return (rows + 3) >> 2;
}

/** Where row i of a panel starts. Its entry in column k lies 4k further. */
export function rowOffset(i: i32, width: i32): i32 {
  return (i & ~3) * width + (i & 3);
}

/**
 * `count` products a·b' of two tiles with `depth` columns, written to `out` as 4 × 4 blocks. From one product to the
 * next, a advances by `aStep` entries and b by `bStep`. Nearly all the flops of the library are spent here.
 */
export function multiplyTiles(depth: i32, count: i32, a: Vector, aStep: i32, b: Vector, bStep: i32, out: Vector): void {
  for (let t = 0; t < count; t++) {
    let pa = a.address(t * aStep),
      pb = b.address(t * bStep);
    const end = pa + ((<usize>depth) << 5),
      c = out.address(t * BLOCK);
    if (ASC_FEATURE_SIMD) {
      // Eight sums, two of a and one of b fit the sixteen registers of x86-64.
      let top0 = f64x2.splat(0),
        top1 = top0,
        top2 = top0,
        top3 = top0;
      let low0 = top0,
        low1 = top0,
        low2 = top0,
        low3 = top0;
      for (; pa != end; pa += 32, pb += 32) {
        const top = v128.load(pa),
          low = v128.load(pa, 16);
        const b0 = v128.load64_splat(pb);
        top0 = lanes.addProduct(top0, top, b0);
        low0 = lanes.addProduct(low0, low, b0);
        const b1 = v128.load64_splat(pb, 8);
        top1 = lanes.addProduct(top1, top, b1);
        low1 = lanes.addProduct(low1, low, b1);
        const b2 = v128.load64_splat(pb, 16);
        top2 = lanes.addProduct(top2, top, b2);
        low2 = lanes.addProduct(low2, low, b2);
        const b3 = v128.load64_splat(pb, 24);
        top3 = lanes.addProduct(top3, top, b3);
        low3 = lanes.addProduct(low3, low, b3);
      }
      v128.store(c, top0);
      v128.store(c, low0, 16);
      v128.store(c, top1, 32);
      v128.store(c, low1, 48);
      v128.store(c, top2, 64);
      v128.store(c, low2, 80);
      v128.store(c, top3, 96);
      v128.store(c, low3, 112);
    } else {
      multiplyTilesScalar(depth, changetype<Vector>(pa), changetype<Vector>(pb), changetype<Vector>(c));
    }
  }
}

/** One product of `multiplyTiles`, all sixteen sums at once: in JavaScript a checked load costs more than a spill. */
// prettier-ignore
function multiplyTilesScalar(depth: i32, a: Vector, b: Vector, c: Vector): void {
  let c00 = 0.0, c10 = 0.0, c20 = 0.0, c30 = 0.0, c01 = 0.0, c11 = 0.0, c21 = 0.0, c31 = 0.0;
  let c02 = 0.0, c12 = 0.0, c22 = 0.0, c32 = 0.0, c03 = 0.0, c13 = 0.0, c23 = 0.0, c33 = 0.0;
  for (let k = 0; k < depth; k++, a = a.from(TILE), b = b.from(TILE)) {
    const a0 = a[0], a1 = a[1], a2 = a[2], a3 = a[3], b0 = b[0], b1 = b[1], b2 = b[2], b3 = b[3];
    c00 += a0 * b0; c10 += a1 * b0; c20 += a2 * b0; c30 += a3 * b0;
    c01 += a0 * b1; c11 += a1 * b1; c21 += a2 * b1; c31 += a3 * b1;
    c02 += a0 * b2; c12 += a1 * b2; c22 += a2 * b2; c32 += a3 * b2;
    c03 += a0 * b3; c13 += a1 * b3; c23 += a2 * b3; c33 += a3 * b3;
  }
  c[0] = c00; c[1] = c10; c[2] = c20; c[3] = c30; c[4] = c01; c[5] = c11; c[6] = c21; c[7] = c31;
  c[8] = c02; c[9] = c12; c[10] = c22; c[11] = c32; c[12] = c03; c[13] = c13; c[14] = c23; c[15] = c33;
}

/** Makes a tile of four rows from panels, with column k multiplied by D[k]. */
export function packTile(depth: i32, r0: Vector, r1: Vector, r2: Vector, r3: Vector, D: Vector, tile: Vector): void {
  const end = TILE * depth;
  if (ASC_FEATURE_SIMD) {
    const paired = r1 == r0.from(1) && r3 == r2.from(1);
    for (let at = 0; at < end; at += TILE, D = D.from(1)) {
      const d = v128.load64_splat(D.address(0));
      let top = v128.load(r0.address(at)),
        low = v128.load(r2.address(at));
      if (!paired) {
        top = v128.load64_lane(r1.address(at), top, 1);
        low = v128.load64_lane(r3.address(at), low, 1);
      }
      v128.store(tile.address(at), f64x2.mul(top, d));
      v128.store(tile.address(at), f64x2.mul(low, d), 16);
    }
  } else {
    for (let at = 0; at < end; at += TILE, D = D.from(1)) {
      const d = D[0],
        out = tile.from(at);
      out[0] = r0[at] * d;
      out[1] = r1[at] * d;
      out[2] = r2[at] * d;
      out[3] = r3[at] * d;
    }
  }
}

/** out[0..4) ← the first `depth` columns of the tile, times x. */
export function tileTimes(depth: i32, tile: Vector, x: Vector, out: Vector): void {
  let top = lanes.splat(0),
    low = top,
    third = top,
    fourth = top;
  for (let k = 0; k < depth; k++, tile = tile.from(TILE)) {
    const xk = lanes.splat(x[k]);
    top = lanes.addProduct(top, lanes.load(tile.address(0)), xk);
    low = lanes.addProduct(low, lanes.load(tile.address(LANES)), xk);
    if (LANES == 1) {
      third = lanes.addProduct(third, lanes.load(tile.address(2)), xk);
      fourth = lanes.addProduct(fourth, lanes.load(tile.address(3)), xk);
    }
  }
  lanes.store(out.address(0), top);
  lanes.store(out.address(LANES), low);
  if (LANES == 1) {
    lanes.store(out.address(2), third);
    lanes.store(out.address(3), fourth);
  }
}

/** Adds column k of the tile times (x0, x1, x2, x3) to the k-th group of LANES partial sums, for k < depth. */
export function addTileTransposeTimes(
  depth: i32,
  tile: Vector,
  x0: f64,
  x1: f64,
  x2: f64,
  x3: f64,
  sums: Vector,
): void {
  if (ASC_FEATURE_SIMD) {
    const top = f64x2(x0, x1),
      low = f64x2(x2, x3);
    // Tiles are taken last to first. With their columns in that order too, the processor sees one stream to fetch ahead.
    for (let k = depth - 1; k >= 0; k--) {
      const column = tile.from(TILE * k),
        term = lanes.addProduct(lanes.mul(lanes.load(column.address(0)), top), lanes.load(column.address(2)), low);
      lanes.store(sums.address(2 * k), lanes.add(lanes.load(sums.address(2 * k)), term));
    }
  } else {
    for (let k = 0; k < depth; k++, tile = tile.from(TILE))
      sums[k] += tile[0] * x0 + tile[1] * x1 + tile[2] * x2 + tile[3] * x3;
  }
}

/** target[0..4) −= source[0..4) */
export function subtractColumn(source: Vector, target: Vector): void {
  subtractLanes(source, target, 0);
  subtractLanes(source, target, LANES);
  if (LANES == 1) {
    subtractLanes(source, target, 2);
    subtractLanes(source, target, 3);
  }
}

function subtractLanes(source: Vector, target: Vector, i: i32): void {
  lanes.store(target.address(i), lanes.sub(lanes.load(target.address(i)), lanes.load(source.address(i))));
}
