// Two doubles at a time, for the Wasm build. `scalar/lanes.ts` offers the same names with one, for JavaScript.

export type Lanes = v128;
export const LANES: i32 = 2;

export class lanes {
  @inline static load(address: usize): Lanes {
    return v128.load(address, 0, 8);
  }
  /** The first lane alone; the other is zero. */
  @inline static only(address: usize): Lanes {
    return v128.load64_zero(address);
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
  @inline static first(a: Lanes): f64 {
    return f64x2.extract_lane(a, 0);
  }
  @inline static sum(a: Lanes): f64 {
    return f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1);
  }
  @inline static abs(a: Lanes): Lanes {
    return f64x2.abs(a);
  }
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
}
