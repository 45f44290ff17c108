// One double at a time, for the JavaScript build. See `simd/lanes.ts`.

export type Lanes = f64;
export const LANES: i32 = 1;

export class lanes {
  @inline static load(address: usize): Lanes {
    return load<f64>(address);
  }
  @inline static store(address: usize, value: Lanes): void {
    store<f64>(address, value);
  }
  @inline static splat(value: f64): Lanes {
    return value;
  }
  @inline static add(a: Lanes, b: Lanes): Lanes {
    return a + b;
  }
  @inline static sub(a: Lanes, b: Lanes): Lanes {
    return a - b;
  }
  @inline static mul(a: Lanes, b: Lanes): Lanes {
    return a * b;
  }
  @inline static addProduct(a: Lanes, b: Lanes, c: Lanes): Lanes {
    return a + b * c;
  }
  @inline static sum(a: Lanes): f64 {
    return a;
  }
}
