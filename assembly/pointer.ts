/** An array in memory that the host owns. It has no length and no checks: each kernel states what it relies on. */
@unmanaged
@final
export class Ptr<T> {
  @inline
  @operator("[]")
  get(i: i32): T {
    return load<T>(this.address(i));
  }

  @inline
  @operator("[]=")
  set(i: i32, value: T): void {
    store<T>(this.address(i), value);
  }

  /** The same array, starting at entry i. */
  @inline
  from(i: i32): Ptr<T> {
    return changetype<Ptr<T>>(this.address(i));
  }

  @inline
  address(i: i32): usize {
    return changetype<usize>(this) + ((<usize>i) << alignof<T>());
  }

  /** False for an optional argument that the host left out. */
  @inline
  get present(): bool {
    return changetype<usize>(this) != 0;
  }

  fill(count: i32, value: T): void {
    for (let i = 0; i < count; i++) this[i] = value;
  }

  /** Copies `count` entries of `source` here, first to last, so `source` may overlap only from above. */
  copy(count: i32, source: Ptr<T>): void {
    for (let i = 0; i < count; i++) this[i] = source[i];
  }
}

export type Vector = Ptr<f64>;
export type Indices = Ptr<i32>;

/** An address that was stored among indices. */
export function entryAt(address: i32): Vector {
  return changetype<Vector>(address);
}
