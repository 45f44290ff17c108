import type { Arena } from "../../runtime/arena.js";
import type { Indices, Vector } from "../../runtime/handles.js";

/** An array, and its length in words of four bytes. */
export type Part = [Vector | Indices, number];

export const doubles = (vector: Vector, length: number): Part => [vector, 2 * length];

const wordOf = (array: Vector | Indices): number => (array as unknown as number) >>> 2;

/** Copies of the arrays that make up a state. The memory of a copy is used again once it is restored or discarded. */
export class Snapshots {
  /** What the copies in use take. */
  bytes = 0;
  private readonly words: number;
  private readonly spare: Indices[] = [];

  constructor(
    private readonly arena: Arena,
    private readonly parts: Part[],
  ) {
    this.words = parts.reduce((sum, [, words]) => sum + words, 0);
  }

  save(): Indices {
    const copy = this.spare.pop() ?? this.arena.indices(this.words);
    this.bytes += 4 * this.words;
    this.transfer(copy, true);
    return copy;
  }

  restore(copy: Indices): void {
    this.transfer(copy, false);
    this.discard(copy);
  }

  discard(copy: Indices): void {
    this.bytes -= 4 * this.words;
    this.spare.push(copy);
  }

  private transfer(copy: Indices, saving: boolean): void {
    const { i32 } = this.arena.heap;
    let at = wordOf(copy);
    for (const [array, words] of this.parts) {
      const source = saving ? wordOf(array) : at;
      i32.copyWithin(saving ? at : wordOf(array), source, source + words);
      at += words;
    }
  }
}
