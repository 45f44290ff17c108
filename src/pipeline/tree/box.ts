import { Domain, type Problem } from "../../generated/kernels.js";
import { transposed } from "../../linalg/matrix.js";
import type { Arena } from "../../runtime/arena.js";
import { from, type Vector } from "../../runtime/handles.js";
import type { Switch } from "./draft.js";

/** The bounds of the node at hand. They start as the problem's. */
export class Box {
  readonly domain: Domain;
  /** The lower bounds and then the upper ones. */
  readonly ends: Vector;

  constructor(
    private readonly arena: Arena,
    problem: Problem,
    readonly grains: number[],
    readonly switches: Switch[],
  ) {
    const { n, m } = problem;
    const ends = (this.ends = arena.vector(2 * n));
    const each = (field: keyof Switch): number[] => switches.map((entry) => entry[field]);
    this.domain = new Domain(arena, {
      problem,
      A: transposed(arena, problem.At, false),
      lower: ends,
      upper: from(ends, n),
      grains: arena.vectorOf(grains),
      switchCount: switches.length,
      switches: arena.indicesOf(each("control")),
      switched: arena.indicesOf(each("variable")),
      onLower: arena.vectorOf(each("low")),
      onUpper: arena.vectorOf(each("high")),
      dirty: arena.indices(m),
    });
    arena
      .view(ends, 2 * n)
      .fill(-Infinity, 0, n)
      .fill(Infinity, n);
    for (let j = 0; j < n; j++) this.confine(j, arena.get(problem.lb, j), arena.get(problem.ub, j));
    arena.indexView(this.domain.dirty, m).fill(1);
    this.domain.changed = true;
  }

  lower(j: number): number {
    return this.arena.get(this.domain.lower, j);
  }

  upper(j: number): number {
    return this.arena.get(this.domain.upper, j);
  }

  confine(j: number, low: number, high: number): void {
    this.arena.kernels.confine(this.domain.ref, j, low, high);
  }

  /** Tightens the bounds by the rows and the switches. Returns false if no point is left. */
  propagate(): boolean {
    return this.arena.kernels.propagate(this.domain.ref) === 1;
  }
}
