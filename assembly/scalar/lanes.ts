// One double at a time, for the JavaScript build. See `simd/lanes.ts`.

export type Lanes = f64;
export const LANES: i32 = 1;

export class lanes {
  @inline static load(address: usize): Lanes {
    return load<f64>(address);
  }
  @inline static only(address: usize): Lanes {
    return load<f64>(address);
  }
  @inline static storeSums(address: usize, a: Lanes, b: Lanes): void {
    store<f64>(address, a);
    store<f64>(address, b, 8);
  }
  // eslint-disable-next-line @typescript-eslint/no-unused-vars
  @inline static gather(first: usize, second: usize): Lanes {
    return load<f64>(first);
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
  @inline static div(a: Lanes, b: Lanes): Lanes {
    return a / b;
  }
  @inline static addProduct(a: Lanes, b: Lanes, c: Lanes): Lanes {
    return a + b * c;
  }
  @inline static first(a: Lanes): f64 {
    return a;
  }
  @inline static sum(a: Lanes): f64 {
    return a;
  }
  @inline static abs(a: Lanes): Lanes {
    return abs(a);
  }
  @inline static larger(a: Lanes, b: Lanes): Lanes {
    return a < b ? b : a;
  }
  @inline static smaller(a: Lanes, b: Lanes): Lanes {
    return b < a ? b : a;
  }
  @inline static ifGreater(a: Lanes, b: Lanes, c: Lanes): Lanes {
    return a > b ? c : 0;
  }
  @inline static count(): Lanes {
    return 0;
  }
  @inline static largest(a: Lanes): f64 {
    return a;
  }
}
