// Sends problems and results between threads. A structured clone pays for every array and every boxed number, which
// costs more than a small solve. So values are written onto a tape: one Float64Array, in shared or transferred memory.
// Each value is a tag, a number (the value itself, or a length), and then its contents.
import { isFloat32Array, plainField } from "../input/libraries.js";
import { isList, isNumeric } from "../input/values.js";

export interface Packet {
  /** The packet is its entries from `start` to `end`. */
  tape: Float64Array;
  start: number;
  end: number;
  /** What the tape cannot hold, in the order met: strings, large typed arrays and anything unusual. */
  extras: unknown[];
}

/** Packets on their way to another thread, end to end. */
export interface Parcel {
  tapes: Float64Array[];
  extras: unknown[];
}

enum Tag {
  Number,
  Undefined,
  Null,
  Numbers,
  Singles,
  List,
  Record,
  Extra,
}

/** A longer typed array travels by itself, and keeps its type. */
export const TAPED_NUMBERS = 2 ** 15;
/** So does one of this many bytes, if it can be moved instead of copied. */
const LARGE_BYTES = 65536;
/** Deeper than any problem or options. Cycles end here. */
const DEPTH = 4;
/** The common keys are written as their places in this list. */
const KEYS = (
  "P q A l u lb ub penalty rows cols values colPtr rowPtr rowIdx colIdx " +
  "status message x y z rowValues objective residuals primal dual gap method attempts outcome iterations seconds"
).split(" ");
const KEY_CODES = new Map(KEYS.map((key, code) => [key, code]));
const NO_TAPE = new Float64Array(0);

const singlesAt = (tape: Float64Array, at: number, length: number): Float32Array =>
  new Float32Array(tape.buffer, tape.byteOffset + 8 * at, length);

/** Moving a buffer that holds more than the array would take other data with it. */
const isMovable = (value: unknown): value is ArrayBufferView<ArrayBuffer> =>
  ArrayBuffer.isView(value) &&
  value.byteLength >= LARGE_BYTES &&
  value.buffer instanceof ArrayBuffer &&
  value.buffer.byteLength === value.byteLength;

export class Writer {
  extras: unknown[] = [];
  /** Whether large arrays will be moved. */
  moves = false;
  private tape: Float64Array = NO_TAPE;
  private start = 0;
  private length = 0;

  /** @param newTape Gives room for at least so many entries, when the tape is full. */
  constructor(private readonly newTape: (length: number) => Float64Array) {}

  write(value: unknown, depth = 0): void {
    if (typeof value === "number") this.put(Tag.Number, value);
    else if (value === undefined) this.put(Tag.Undefined, 0);
    else if (value === null) this.put(Tag.Null, 0);
    else if (typeof value !== "object" || depth > DEPTH) this.extra(value);
    else if (Array.isArray(value)) this.list(value, depth);
    else if (ArrayBuffer.isView(value)) this.view(value);
    else if (Object.prototype.toString.call(value) === "[object Object]") this.record(value, depth);
    else this.extra(value);
  }

  /** What has been written since the last packet. */
  take(): Packet {
    const packet = { tape: this.tape, start: this.start, end: this.length, extras: this.extras };
    this.start = this.length;
    this.extras = [];
    return packet;
  }

  discard(): void {
    this.length = this.start;
    this.extras = [];
  }

  /** Leaves the tape to its packets. */
  letGo(): void {
    this.tape = NO_TAPE;
    this.start = this.length = 0;
  }

  /** Sends a value as it is. */
  extra(value: unknown): void {
    this.put(Tag.Extra, 0);
    this.extras.push(value);
  }

  private put(tag: number, value: number, room = 0): void {
    if (this.length + 2 + room > this.tape.length) {
      const begun = this.tape.subarray(this.start, this.length);
      this.tape = this.newTape(begun.length + 2 + room);
      this.tape.set(begun);
      this.start = 0;
      this.length = begun.length;
    }
    this.tape[this.length++] = tag;
    this.tape[this.length++] = value;
  }

  /** Single precision stays so, because the type says how the numbers were rounded. */
  private view(value: ArrayBufferView): void {
    if (!isList(value) || (value.length > 0 && !isNumeric(value))) return this.extra(value);
    const numbers = value as Float64Array;
    const { length } = numbers;
    if (length > TAPED_NUMBERS || (this.moves && isMovable(value))) return this.extra(value);
    const single = isFloat32Array(value);
    const room = single ? Math.ceil(length / 2) : length;
    this.put(single ? Tag.Singles : Tag.Numbers, length, room);
    if (single) singlesAt(this.tape, this.length, length).set(numbers);
    else this.tape.set(numbers, this.length);
    this.length += room;
  }

  private list(list: unknown[], depth: number): void {
    const count = list.length;
    if (typeof list[0] === "number") {
      this.put(Tag.Numbers, count, count);
      const { tape, length } = this;
      let i = 0;
      for (; i < count; i++) {
        const entry = list[i];
        if (typeof entry !== "number") break;
        tape[length + i] = entry;
      }
      // A list that is not all numbers takes back its tag and length, and is written entry by entry.
      this.length += i === count ? count : -2;
      if (i === count) return;
    }
    this.put(Tag.List, count);
    for (let i = 0; i < count; i++) this.write(list[i], depth + 1);
  }

  private record(record: object, depth: number): void {
    const keys = Object.keys(record);
    this.put(Tag.Record, keys.length);
    for (const key of keys) {
      this.write(KEY_CODES.get(key) ?? key);
      const value = (record as Record<string, unknown>)[key];
      this.write(depth === 0 ? plainField(key, value) : value, depth + 1);
    }
  }
}

/** Lists of numbers come back as `Float64Array`s: copies, or views of the tape. */
export class Reader {
  private tape: Float64Array = NO_TAPE;
  private nextTape = 0;
  private position = 0;
  private extra = 0;

  constructor(
    private readonly parcel: Parcel,
    private readonly copy: boolean,
  ) {}

  read(): unknown {
    if (this.position === this.tape.length) {
      this.tape = this.parcel.tapes[this.nextTape++];
      this.position = 0;
    }
    const { tape } = this;
    const tag: Tag = tape[this.position++];
    const value = tape[this.position++];
    switch (tag) {
      case Tag.Number:
        return value;
      case Tag.Undefined:
        return undefined;
      case Tag.Null:
        return null;
      case Tag.Extra:
        return this.parcel.extras[this.extra++];
      case Tag.Numbers: {
        const start = this.position;
        this.position += value;
        return this.copy ? tape.slice(start, this.position) : tape.subarray(start, this.position);
      }
      case Tag.Singles: {
        const start = this.position;
        this.position += Math.ceil(value / 2);
        return singlesAt(tape, start, value);
      }
      case Tag.List: {
        const list = [];
        for (let i = 0; i < value; i++) list.push(this.read());
        return list;
      }
      case Tag.Record: {
        const record: Record<string, unknown> = {};
        for (let i = 0; i < value; i++) {
          const key = this.read() as string | number;
          const entry = this.read();
          if (key !== "__proto__") record[typeof key === "number" ? KEYS[key] : key] = entry;
        }
        return record;
      }
    }
  }
}

/** Packets that follow each other on a tape become one stretch of it. Unless the tape is shared, that is a copy. */
export function parcelOf(packets: Packet[]): { parcel: Parcel; copies: ArrayBuffer[] } {
  const tapes: Float64Array[] = [];
  for (let k = 0; k < packets.length;) {
    const { tape, start } = packets[k];
    let end = start;
    while (packets[k]?.tape === tape && packets[k].start === end) end = packets[k++].end;
    tapes.push(tape.buffer instanceof ArrayBuffer ? tape.slice(start, end) : tape.subarray(start, end));
  }
  const copies = tapes.map(({ buffer }) => buffer).filter((buffer) => buffer instanceof ArrayBuffer);
  return { parcel: { tapes, extras: packets.flatMap((packet) => packet.extras) }, copies };
}

/** The buffers that a large typed array fills. */
export const movableBuffers = (values: unknown[]): ArrayBuffer[] => [
  ...new Set(values.filter(isMovable).map(({ buffer }) => buffer)),
];
