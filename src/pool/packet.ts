// Values as one run of numbers. A structured clone pays for every array and every boxed number, which costs more than
// a small solve; a packet crosses between threads as a single transferred buffer.
import { plainField } from "../input/libraries.js";

export interface Packet {
  tape: Float64Array<ArrayBuffer>;
  /** What the tape cannot hold, in the order met: strings, large typed arrays and anything unusual. */
  extras: unknown[];
}

enum Tag {
  Number,
  Undefined,
  Null,
  Numbers,
  List,
  Record,
  Extra,
}

/** A typed array of this many bytes travels by itself. */
const LARGE_BYTES = 65536;
/** Deeper than any problem or options. Cycles end here. */
const DEPTH = 4;
const KEYS = (
  "P q A l u lb ub penalty rows cols values colPtr rowPtr rowIdx colIdx " +
  "status message x y z rowValues objective residuals primal dual gap method attempts outcome iterations seconds"
).split(" ");
const KEY_CODES = new Map(KEYS.map((key, code) => [key, code]));
/** A Float32Array travels by itself, because its type says how it was rounded. */
const NUMERIC = [Float64Array, Int32Array, Uint32Array];

export class Writer {
  private tape = new Float64Array(1024);
  private length = 0;
  private extras: unknown[] = [];

  get extraCount(): number {
    return this.extras.length;
  }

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

  /** What has been written. The writer starts afresh. */
  take(): Packet {
    const packet = { tape: this.tape.slice(0, this.length), extras: this.extras };
    this.clear();
    return packet;
  }

  clear(): void {
    if (this.tape.length > 2 ** 20) this.tape = new Float64Array(1024);
    this.length = 0;
    this.extras = [];
  }

  private put(tag: number, value: number, room = 0): void {
    const needed = this.length + 2 + room;
    if (needed > this.tape.length) {
      const tape = new Float64Array(2 * needed);
      tape.set(this.tape);
      this.tape = tape;
    }
    this.tape[this.length++] = tag;
    this.tape[this.length++] = value;
  }

  private extra(value: unknown): void {
    this.put(Tag.Extra, 0);
    this.extras.push(value);
  }

  private view(value: ArrayBufferView): void {
    if (value.byteLength >= LARGE_BYTES || !NUMERIC.some((type) => value instanceof type)) return this.extra(value);
    const numbers = value as Float64Array;
    this.put(Tag.Numbers, numbers.length, numbers.length);
    this.tape.set(numbers, this.length);
    this.length += numbers.length;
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
  private position = 0;
  private extra = 0;

  constructor(
    private readonly packet: Packet,
    private readonly copy: boolean,
  ) {}

  read(): unknown {
    const { tape, extras } = this.packet;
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
        return extras[this.extra++];
      case Tag.Numbers: {
        const start = this.position;
        this.position += value;
        return this.copy ? tape.slice(start, this.position) : tape.subarray(start, this.position);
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

export function join(packets: Packet[]): Packet {
  const tape = new Float64Array(packets.reduce((sum, packet) => sum + packet.tape.length, 0));
  let length = 0;
  for (const packet of packets) {
    tape.set(packet.tape, length);
    length += packet.tape.length;
  }
  return { tape, extras: packets.flatMap((packet) => packet.extras) };
}

/** The buffers that a large typed array fills. Moving one that holds more would take other data with it. */
export function movableBuffers(values: unknown[]): ArrayBuffer[] {
  const buffers = new Set<ArrayBuffer>();
  for (const value of values) {
    if (!ArrayBuffer.isView(value) || value.byteLength < LARGE_BYTES) continue;
    if (value.buffer instanceof ArrayBuffer && value.buffer.byteLength === value.byteLength) buffers.add(value.buffer);
  }
  return [...buffers];
}
