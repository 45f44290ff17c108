import { Domain, type Problem } from "../../generated/kernels.js";
import { transposed } from "../../linalg/matrix.js";
import type { Arena } from "../../runtime/arena.js";
import { from } from "../../runtime/handles.js";
import { type Draft, rowsOnly, type Switch } from "./draft.js";
import { doubles, type Part } from "./snapshots.js";

/** The bounds of the node at hand. They start as the problem's. */
export class Box {
  readonly domain: Domain;
  /** The lower bounds and then the upper ones, which are all that a snapshot needs. */
  readonly state: Part;

  /** @param grains The step between a variable's allowed values, or 0 if it is continuous. */
  constructor(
    private readonly arena: Arena,
    problem: Problem,
    readonly grains: number[],
    readonly switches: Switch[],
  ) {
    const { n, m } = problem;
    const ends = arena.vector(2 * n);
    this.state = doubles(ends, 2 * n);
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

/** A box for the set-up, in the caller's units. */
export function boxOf(arena: Arena, draft: Draft): Box {
  return new Box(arena, rowsOnly(arena, draft), draft.whole.map(Number), draft.switches);
}

/** Makes the box's bounds on variable j the draft's own. */
export function takeBounds({ lb, ub }: Draft, box: Box, j: number): void {
  [lb[j], ub[j]] = [box.lower(j), box.upper(j)];
}
