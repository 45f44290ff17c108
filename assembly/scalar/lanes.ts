// One double at a time, for the JavaScript build. See `simd/lanes.ts`.
/* eslint-disable @typescript-eslint/no-unused-vars -- The second lane's arguments have no use here. */

export type Lanes = f64;
export type Mask = bool;
export const LANES: i32 = 1;

export class lanes {
  @inline static load(address: usize): Lanes {
    return load<f64>(address);
  }
  @inline static only(address: usize): Lanes {
    return load<f64>(address);
  }
  @inline static loadIndices(address: usize): Lanes {
    return <f64>load<i32>(address);
  }
  @inline static of(first: f64, second: f64): Lanes {
    return first;
  }
  @inline static storeSums(address: usize, a: Lanes, b: Lanes): void {
    store<f64>(address, a);
    store<f64>(address, b, 8);
  }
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
  @inline static sqrt(a: Lanes): Lanes {
    return sqrt(a);
  }
  @inline static negate(a: Lanes): Lanes {
    return -a;
  }
  @inline static floorPower(a: Lanes): Lanes {
    return reinterpret<f64>(reinterpret<u64>(a) & 0x7ff0000000000000);
  }
  @inline static exponent(a: Lanes): Lanes {
    return <f64>(<i32>(reinterpret<u64>(a) >> 52) - 1023);
  }
  @inline static other(a: Lanes): Lanes {
    return 0;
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
  @inline static smallest(a: Lanes): f64 {
    return a;
  }
  @inline static within(i: i32, n: i32): Mask {
    return true;
  }
  @inline static none(): Mask {
    return false;
  }
  @inline static greater(a: Lanes, b: Lanes): Mask {
    return a > b;
  }
  @inline static equal(a: Lanes, b: Lanes): Mask {
    return a == b;
  }
  @inline static differ(a: Lanes, b: Lanes): Mask {
    return a != b;
  }
  @inline static both(a: Mask, b: Mask): Mask {
    return a && b;
  }
  @inline static either(a: Mask, b: Mask): Mask {
    return a || b;
  }
  @inline static any(mask: Mask): bool {
    return mask;
  }
  @inline static keep(mask: Mask, a: Lanes): Lanes {
    return mask ? a : 0;
  }
  @inline static drop(mask: Mask, a: Lanes): Lanes {
    return mask ? 0 : a;
  }
  @inline static choose(mask: Mask, a: Lanes, b: Lanes): Lanes {
    return mask ? a : b;
  }
}
