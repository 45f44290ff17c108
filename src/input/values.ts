// Reading arrays and sides. Everything here takes `unknown`: JavaScript callers and files can pass anything.
import { InputError } from "../errors.js";
import type { Arena } from "../runtime/arena.js";
import type { Indices, Vector } from "../runtime/handles.js";
import { librarySizes, plainVector } from "./libraries.js";

/** Other solvers' way to write infinity. */
export const INFINITE_FROM = 1e20;

/** From this length on, a typed array is quicker copied whole and checked by a kernel. */
const BULK = 16;

export type List = ArrayLike<unknown>;

/** A value as an error message shows it. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === "bigint") return `the bigint ${value}`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (isList(value)) return "an array";
  const sizes = librarySizes(value);
  return sizes ? `a matrix of size ${sizes.join(" × ")}` : "an object";
}

export function isList(value: unknown): value is List {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !isList(value);
}

/** An array, or a library's vector, as a list; if a length is given, `reason` says where it comes from. */
export function listOf(field: string, source: unknown, length?: number, reason?: string): List {
  return isList(source) && (length === undefined || source.length === length)
    ? source
    : convertedList(field, source, length, reason);
}

// Apart from `listOf`, as `readListedSide` is from `readSide`, so that those are short enough for V8 to inline.
function convertedList(field: string, source: unknown, length?: number, reason?: string): List {
  const value = isList(source) ? source : plainVector(source);
  if (!isList(value)) throw new InputError(`${field} must be an array, but is ${describe(value)}.`);
  if (length !== undefined && value.length !== length) {
    throw new InputError(`${field} has ${value.length} entries, but must have ${length}: ${reason}.`);
  }
  return value;
}

/** A typed array of numbers, which can be copied whole. */
export const isNumeric = (list: List): list is Float64Array =>
  list instanceof Float64Array || (!Array.isArray(list) && typeof list[0] === "number");

const part = <T extends Float64Array | Int32Array>(list: T, first: number, count: number): T =>
  count === list.length ? list : (list.subarray(first, first + count) as T);

/** Copies `count` entries from `first` on, with NaN for any that is no number. */
export function copyNumbers(arena: Arena, source: List, first: number, count: number, target: Vector): void {
  const memory = arena.heap.f64;
  const start = arena.startOf(target);
  if (source instanceof Float64Array) {
    if (count >= BULK) return memory.set(part(source, first, count), start);
    for (let i = 0; i < count; i++) memory[(start + i) | 0] = source[(first + i) | 0];
    return;
  }
  if (isNumeric(source)) return memory.set(part(source, first, count), start);
  for (let i = 0; i < count; i++) {
    const value = source[first + i];
    memory[start + i] = typeof value === "number" ? value : NaN;
  }
}

/** As `copyNumbers`, for indices. Any that is no 32-bit integer becomes negative. */
export function copyIndices(arena: Arena, source: List, first: number, count: number, target: Indices): void {
  const memory = arena.heap.i32;
  const start = arena.startOfIndices(target);
  if (source instanceof Int32Array) {
    if (count >= BULK) return memory.set(part(source, first, count), start);
    for (let i = 0; i < count; i++) memory[(start + i) | 0] = source[(first + i) | 0];
  } else copyOtherIndices(memory, source, first, count, start);
}

function copyOtherIndices(memory: Int32Array, source: List, first: number, count: number, start: number): void {
  if (source instanceof Uint32Array || source instanceof Uint16Array)
    return memory.set(source.subarray(first, first + count), start);
  for (let i = 0; i < count; i++) {
    const index = source[first + i];
    memory[start + i] = typeof index === "number" && (index | 0) === index ? index : -1;
  }
}

/** Copies finite numbers into `target`. Returns the index of the first entry that is not one, or −1. */
export function copyFinite(arena: Arena, source: List, first: number, count: number, target: Vector): number {
  const memory = arena.heap.f64;
  const start = arena.startOf(target);
  // Each kind of array has its own loop, which the engine can compile for that kind.
  if (Array.isArray(source)) {
    let i = 0;
    // Four at a time, the engine checks the arrays once for all. Whatever is amiss is left to the loop below.
    for (; i + 4 <= count; i += 4) {
      const from = (first + i) | 0;
      const a = source[from];
      const b = source[(from + 1) | 0];
      const c = source[(from + 2) | 0];
      const d = source[(from + 3) | 0];
      if (typeof a !== "number" || typeof b !== "number" || typeof c !== "number" || typeof d !== "number") break;
      const to = (start + i) | 0;
      const sum = (memory[to] = +a) + (memory[(to + 1) | 0] = +b) + (memory[(to + 2) | 0] = +c);
      if ((sum + (memory[(to + 3) | 0] = +d)) * 0 !== 0) break;
    }
    for (; i < count; i++) {
      const entry = source[(first + i) | 0];
      if (typeof entry !== "number") return first + i;
      // Converting the entry once, and `| 0` on the indices, take a third off this loop. v − v is 0 only if v is finite.
      const value = +entry;
      if (value - value !== 0) return first + i;
      memory[(start + i) | 0] = value;
    }
    return -1;
  }
  if (!isNumeric(source)) return count > 0 ? first : -1;
  if (count >= BULK) {
    memory.set(part(source, first, count), start);
    if (arena.kernels.maxAbs(count, target) < Infinity) return -1;
  }
  for (let i = 0; i < count; i++) if ((memory[start + i] = source[first + i]) * 0 !== 0) return first + i;
  return -1;
}

export function notFinite(place: string, value: unknown): InputError {
  return new InputError(`${place} is ${describe(value)}, but must be a finite number.`);
}

export function readVector(arena: Arena, field: string, source: List, vector = arena.vector(source.length)): Vector {
  const bad = copyFinite(arena, source, 0, source.length, vector);
  if (bad >= 0) throw notFinite(`${field}[${bad}]`, source[bad]);
  return vector;
}

function sideEntry(field: string, index: number, value: unknown, missing: number): number {
  if (value === null) return missing;
  if (typeof value === "number" && value * Math.sign(missing) >= INFINITE_FROM) return missing;
  if (typeof value === "number" && Math.abs(value) < INFINITE_FROM) return value;
  const place = index < 0 ? field : `${field}[${index}]`;
  throw new InputError(
    `${place} is ${describe(value)}, but must be a number below 1e20 in size, or ${missing} or null for none.`,
  );
}

/** A side or the penalties. `missing` is the infinity that stands for none. */
export function readSide(
  arena: Arena,
  field: string,
  source: unknown,
  length: number,
  reason: string,
  missing: number,
  side: Vector,
): Vector {
  if (typeof source !== "object" || source === null) {
    arena.kernels.fill(length, source === undefined ? missing : sideEntry(field, -1, source, missing), side);
    return side;
  }
  return readListedSide(arena, field, source, length, reason, missing, side);
}

function readListedSide(
  arena: Arena,
  field: string,
  source: unknown,
  length: number,
  reason: string,
  missing: number,
  side: Vector,
): Vector {
  const memory = arena.heap.f64;
  const start = arena.startOf(side);
  const list = listOf(field, source, length, reason);
  if (length >= BULK && isNumeric(list)) {
    memory.set(list, start);
    if (arena.kernels.markMissing(length, side, INFINITE_FROM, missing)) return side;
  }
  for (let i = 0; i < length; i++) {
    const value = list[i];
    memory[start + i] =
      typeof value === "number" && (Math.abs(value) < INFINITE_FROM || value === missing)
        ? value
        : sideEntry(field, i, value, missing);
  }
  return side;
}
