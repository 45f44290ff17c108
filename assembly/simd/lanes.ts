// Two doubles at a time, for the Wasm build. `scalar/lanes.ts` offers the same names with one, for JavaScript.

export type Lanes = v128;
/** Yes or no for each lane. */
export type Mask = v128;
export const LANES: i32 = 2;

export class lanes {
  @inline static load(address: usize): Lanes {
    return v128.load(address, 0, 8);
  }
  /** The first lane alone; the other is zero. */
  @inline static only(address: usize): Lanes {
    return v128.load64_zero(address);
  }
  /** Integers, as doubles. */
  @inline static loadIndices(address: usize): Lanes {
    return f64x2.convert_low_i32x4_s(v128.load64_zero(address));
  }
  @inline static of(first: f64, second: f64): Lanes {
    return f64x2(first, second);
  }
  /** Stores the sum of a, and after it that of b. */
  @inline static storeSums(address: usize, a: Lanes, b: Lanes): void {
    v128.store(address, f64x2.add(f64x2.shuffle(a, b, 0, 2), f64x2.shuffle(a, b, 1, 3)), 0, 8);
  }
  /** One lane from each address. */
  @inline static gather(first: usize, second: usize): Lanes {
    return v128.load64_lane(second, v128.load64_zero(first), 1);
  }
  @inline static store(address: usize, value: Lanes): void {
    v128.store(address, value, 0, 8);
  }
  @inline static splat(value: f64): Lanes {
    return f64x2.splat(value);
  }
  @inline static add(a: Lanes, b: Lanes): Lanes {
    return f64x2.add(a, b);
  }
  @inline static sub(a: Lanes, b: Lanes): Lanes {
    return f64x2.sub(a, b);
  }
  @inline static mul(a: Lanes, b: Lanes): Lanes {
    return f64x2.mul(a, b);
  }
  @inline static div(a: Lanes, b: Lanes): Lanes {
    return f64x2.div(a, b);
  }
  /** a + b·c, rounded twice. */
  @inline static addProduct(a: Lanes, b: Lanes, c: Lanes): Lanes {
    return f64x2.add(a, f64x2.mul(b, c));
  }
  @inline static sqrt(a: Lanes): Lanes {
    return f64x2.sqrt(a);
  }
  @inline static negate(a: Lanes): Lanes {
    return f64x2.neg(a);
  }
  /** The power of two at or below a positive number. */
  @inline static floorPower(a: Lanes): Lanes {
    return v128.and(a, f64x2.splat(Infinity));
  }
  /** The exponent of that power. Its bits become the last digits of 2⁵², which is then taken away with the bias. */
  @inline static exponent(a: Lanes): Lanes {
    return f64x2.sub(v128.or(i64x2.shr_u(a, 52), f64x2.splat(2 ** 52)), f64x2.splat(2 ** 52 + 1023));
  }
  /** The lanes in the other order, with zero for one that has no partner. */
  @inline static other(a: Lanes): Lanes {
    return f64x2.shuffle(a, a, 1, 0);
  }
  @inline static first(a: Lanes): f64 {
    return f64x2.extract_lane(a, 0);
  }
  @inline static sum(a: Lanes): f64 {
    return f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1);
  }
  @inline static abs(a: Lanes): Lanes {
    return f64x2.abs(a);
  }
  /** Like `smaller`, it gives a where either is NaN. */
  @inline static larger(a: Lanes, b: Lanes): Lanes {
    return f64x2.pmax(a, b);
  }
  @inline static smaller(a: Lanes, b: Lanes): Lanes {
    return f64x2.pmin(a, b);
  }
  /** a > b ? c : 0 */
  @inline static ifGreater(a: Lanes, b: Lanes, c: Lanes): Lanes {
    return v128.and(f64x2.gt(a, b), c);
  }
  /** 0, 1 and so on. */
  @inline static count(): Lanes {
    return f64x2(0, 1);
  }
  @inline static largest(a: Lanes): f64 {
    return f64x2.extract_lane(f64x2.pmax(a, f64x2.shuffle(a, a, 1, 0)), 0);
  }
  @inline static smallest(a: Lanes): f64 {
    return f64x2.extract_lane(f64x2.pmin(a, f64x2.shuffle(a, a, 1, 0)), 0);
  }
  /** Of the lanes from entry i on, those that an array of n entries has. */
  @inline static within(i: i32, n: i32): Mask {
    return i32x4.gt_s(i32x4.splat(n - i), i32x4(0, 0, 1, 1));
  }
  @inline static none(): Mask {
    return i32x4.splat(0);
  }
  @inline static greater(a: Lanes, b: Lanes): Mask {
    return f64x2.gt(a, b);
  }
  @inline static equal(a: Lanes, b: Lanes): Mask {
    return f64x2.eq(a, b);
  }
  @inline static differ(a: Lanes, b: Lanes): Mask {
    return f64x2.ne(a, b);
  }
  @inline static both(a: Mask, b: Mask): Mask {
    return v128.and(a, b);
  }
  @inline static either(a: Mask, b: Mask): Mask {
    return v128.or(a, b);
  }
  @inline static any(mask: Mask): bool {
    return v128.any_true(mask);
  }
  /** mask ? a : 0 */
  @inline static keep(mask: Mask, a: Lanes): Lanes {
    return v128.and(mask, a);
  }
  /** mask ? 0 : a */
  @inline static drop(mask: Mask, a: Lanes): Lanes {
    return v128.andnot(a, mask);
  }
  /** mask ? a : b */
  @inline static choose(mask: Mask, a: Lanes, b: Lanes): Lanes {
    return v128.bitselect(a, b, mask);
  }
}
