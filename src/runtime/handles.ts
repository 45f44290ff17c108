// What the host holds of things in kernel memory. At run time each is an address; the types allow no arithmetic on
// it. A handle stays valid when the memory grows, which a typed-array view does not.

/** An array of doubles. */
export interface Vector {
  readonly kind: "Vector";
}

/** An array of 32-bit integers. */
export interface Indices {
  readonly kind: "Indices";
}

/** A record: a kernel's workspace or state, declared as an `@unmanaged` class in assembly/. */
export interface Ref<Name extends string> {
  readonly kind: Name;
}

/** Stands for an optional array that is left out. */
export const ABSENT = 0 as never;

/** The views through which a record reads and writes its fields. */
export interface RecordMemory {
  readonly bytes: Uint8Array;
  readonly i32: Int32Array;
  readonly u32: Uint32Array;
  readonly f64: Float64Array;
}

export interface RecordArena {
  readonly heap: RecordMemory;
  reserve(bytes: number): number;
}

/** In bytes. */
export const address = (array: Vector | Indices): number => array as unknown as number;

/** The part of `vector` that starts at entry `start`. */
export function from(vector: Vector, start: number): Vector {
  return (address(vector) + 8 * start) as unknown as Vector;
}

/** The part of `indices` that starts at entry `start`. */
export function indicesFrom(indices: Indices, start: number): Indices {
  return (address(indices) + 4 * start) as unknown as Indices;
}
