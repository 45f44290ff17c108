import { type Matrix, Mixing } from "../../generated/kernels.js";
import { Cholesky } from "../../linalg/cholesky.js";
import { denseMatrix } from "../../linalg/matrix.js";
import type { Arena } from "../../runtime/arena.js";
import type { Deadline } from "../../runtime/deadline.js";
import type { Vector } from "../../runtime/handles.js";
import { eachEntry } from "../../linalg/entries.js";

/** Entries of each vector of the mixing method, as in its kernel. */
export const RANK = 8;

/** P on some of the variables, with what chooses a diagonal to add to it and what confirms that the sum is convex. */
export class DenseBlock {
  readonly mixing: Mixing;
  readonly factor: Cholesky;
  readonly shift: Vector;

  constructor(arena: Arena, P: Matrix, members: number[], deadline: Deadline) {
    const size = members.length;
    const H = denseMatrix(arena, size, size);
    const place = new Map(members.map((j, a) => [j, a]));
    eachEntry(arena, P, (i, j, value) => {
      if (place.has(i) && place.has(j)) arena.set(H.values, size * place.get(i)! + place.get(j)!, value);
    });
    const vector = (length = size): Vector => arena.vector(length);
    this.mixing = new Mixing(arena, {
      H,
      widths: vector(),
      linear: vector(),
      least: vector(),
      most: vector(),
      vectors: vector(RANK * size),
      delta: vector(),
      members: arena.indices(size),
      C: vector(size * size),
      packed: vector(RANK * size),
      pull: vector(RANK),
    });
    arena.kernels.fillRandom(RANK * size, 1, this.mixing.vectors);
    this.factor = new Cholesky(arena, H, deadline);
    this.shift = vector();
  }
}
