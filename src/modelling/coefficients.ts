// The numbers of a compiled problem. One that depends on a parameter stays an expression, to be evaluated at each solve.
import { evaluate, type Point } from "./evaluate.js";
import { add, type Coefficient, type Expression, Literal, multiply, scale } from "./expression.js";

export function plus(a: Coefficient, b: Coefficient): Coefficient {
  if (typeof a !== "number") return b === 0 ? a : add(a, typeof b === "number" ? new Literal(b) : b);
  return typeof b === "number" ? a + b : plus(b, a);
}

export function times(a: Coefficient, b: Coefficient): Coefficient {
  if (typeof a !== "number") return b === 0 ? 0 : typeof b === "number" ? scale(a, b) : multiply(a, b);
  return typeof b === "number" ? a * b : times(b, a);
}

/** An array of coefficients: its numbers, and the expressions that are added to some of them. */
export class Coefficients {
  length = 0;
  private numbers: Float64Array;
  private readonly slots: number[] = [];
  private readonly terms: Expression[] = [];

  /** It starts empty, with room for so many. */
  constructor(room = 8) {
    this.numbers = new Float64Array(room);
  }

  get isFixed(): boolean {
    return this.terms.length === 0;
  }

  push(value: Coefficient): void {
    this.extend(1);
    this.add(this.length - 1, value);
  }

  pushAll(values: readonly Coefficient[] | Float64Array): void {
    const start = this.length;
    this.extend(values.length);
    const { numbers } = this;
    if (values instanceof Float64Array) return numbers.set(values, start);
    for (let k = 0; k < values.length; k++) {
      const value = values[k];
      if (typeof value === "number") numbers[start + k] = value;
      else this.add(start + k, value);
    }
  }

  add(slot: number, value: Coefficient): void {
    if (typeof value === "number") this.numbers[slot] += value;
    else {
      this.slots.push(slot);
      this.terms.push(value);
    }
  }

  /** A new array of `length` coefficients. For each map, entry k of this one is added at map[k], unless that is −1. */
  scattered(length: number, maps: readonly Int32Array[]): Coefficients {
    const { numbers, slots, terms } = this;
    const target = new Coefficients(length);
    target.extend(length);
    for (const map of maps) {
      for (let k = 0; k < this.length; k++) if (map[k] >= 0) target.numbers[map[k]] += numbers[k];
      for (let k = 0; k < slots.length; k++) if (map[slots[k]] >= 0) target.add(map[slots[k]], terms[k]);
    }
    return target;
  }

  at(point: Point): Float64Array {
    return this.addTo(this.numbers.slice(0, this.length), evaluate(this.terms, point).values);
  }

  rates(point: Point, direction: Point): Float64Array {
    return this.addTo(new Float64Array(this.length), evaluate(this.terms, point, direction).rates);
  }

  /** Appends so many zeros. */
  extend(count: number): void {
    const { numbers } = this;
    this.length += count;
    if (this.length <= numbers.length) return;
    this.numbers = new Float64Array(this.length + (this.length >> 2) + numbers.length);
    this.numbers.set(numbers);
  }

  private addTo(array: Float64Array, values: number[]): Float64Array {
    for (let k = 0; k < values.length; k++) array[this.slots[k]] += values[k];
    return array;
  }
}
