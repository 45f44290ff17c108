// The convex problem of a node, in equilibrated units, and the simplex method that solves it from its parent's basis.
import { Basis, Place, type Problem, Simplex, SimplexEnding, UnitChoice } from "../../generated/kernels.js";
import { sparseMatrix, storedEntries } from "../../linalg/matrix.js";
import { order } from "../../linalg/ordering/index.js";
import { withBounds } from "../../model/problems.js";
import { newScaledProblem, newUnits } from "../../model/scaling.js";
import type { Arena } from "../../runtime/arena.js";
import { from, type Indices, type Vector } from "../../runtime/handles.js";
import type { Clock } from "../session/clock.js";
import { Box } from "./box.js";
import { type Draft, problemOf } from "./draft.js";
import { Snapshots } from "./snapshots.js";
import { solveAside } from "./subproblem.js";

/** The `Place` of a variable that has no bound to start on. */
const HELD = 3;
/** From so many variables and rows on, with at most so many entries for each, the planner is quicker than the simplex method from nothing. */
const LARGE = 1500;
const SPARSE = 30;
const MOST_UPDATES = 400;
/** Entries that one call of the kernel visits, about, between two looks at the clock. */
const SLICE_ENTRIES = 3e6;
/** Far more than any solve without cycling needs. */
const ITERATIONS_A_CONSTRAINT = 10;

function newBasis(arena: Arena, { n, m, P, At }: Problem, A: Problem["At"]): Basis {
  const size = n + m;
  const room = storedEntries(arena, P) + 2 * storedEntries(arena, At);
  const M = sparseMatrix(arena, size, size, room);
  arena.kernels.assembleBasisMatrix(P.ref, A.ref, At.ref, M.ref);
  const mostSteps = 2 * size + MOST_UPDATES;
  const indices = (length = size): Indices => arena.indices(length);
  return new Basis(arena, {
    n,
    size,
    M,
    places: indices(),
    heads: indices(),
    mostSteps,
    slots: indices(mostSteps),
    starts: indices(mostSteps),
    ends: indices(mostSteps),
    inverses: arena.vector(mostSteps),
    work: arena.vector(size),
    counts: indices(),
    columns: indices(),
    next: indices(),
    ranks: indices(),
    seen: indices(),
    pattern: indices(),
    pending: indices(),
  });
}

export class Relaxation {
  readonly problem: Problem;
  readonly box: Box;
  readonly simplex: Simplex;
  /** The draft's x is origins + units∘x̂; its y is rowUnits∘ŷ; its objective is `costUnit` × the relaxation's. */
  readonly origins: number[];
  readonly units: Float64Array;
  readonly rowUnits: Float64Array;
  readonly costUnit: number;
  /** The smallest term of the draft's objective at x̂ = 1 or at x = 1. A far bound can make the first huge. */
  readonly leastCost: number;
  /** Called between the slices of every solve. */
  watch: (() => void) | undefined;
  private readonly storage: Arena;
  private readonly marks: Snapshots;
  private readonly slice: number;

  /** @param follows The continuous variables whose every bound the simplex method must see. */
  constructor(
    readonly arena: Arena,
    draft: Draft,
    follows: number[],
    private readonly clock: Clock,
  ) {
    const { kernels } = arena;
    const unscaled = problemOf(arena, draft);
    const { n, m } = unscaled;
    const problem = (this.problem = newScaledProblem(arena, unscaled));
    const chosen = newUnits(arena, unscaled);
    kernels.scaleProblem(unscaled.ref, chosen.ref, UnitChoice.New, problem.ref);
    const units = (this.units = arena.read(chosen.variables, n));
    const origins = (this.origins = draft.lb.map((low, j) => (low === draft.ub[j] ? low : 0)));
    // The tolerances are absolute, so it is the typical cost that should be 1, and not the largest.
    const costs = draft.q
      .map((_, j) =>
        Math.max(Math.abs(arena.get(problem.q, j)), Math.abs(draft.P[j].get(j) ?? 0) * units[j] ** 2 * chosen.cost),
      )
      .filter((cost) => cost > 0);
    const factor = 2 ** -Math.round(costs.reduce((sum, cost) => sum + Math.log2(cost), 0) / (costs.length || 1));
    kernels.scale(n, factor, problem.q, problem.q);
    kernels.scale(m, factor, problem.penalty, problem.penalty);
    kernels.scale(storedEntries(arena, problem.P), factor, problem.P.values, problem.P.values);
    this.costUnit = 1 / (factor * chosen.cost);
    const given = [...draft.q, ...draft.P.map((line, j) => line.get(j) ?? 0), ...draft.rows.map((row) => row.penalty)];
    this.leastCost = [...costs.map((cost) => cost / chosen.cost), ...given].reduce(
      (least, cost) => Math.min(least, Math.abs(cost) || least),
      1 / chosen.cost,
    );
    this.rowUnits = arena.read(chosen.rows, m).map((unit) => unit * this.costUnit);

    const switches = draft.switches
      .filter(({ variable: j, control: z }) => draft.lb[j] < draft.ub[j] && draft.lb[z] < draft.ub[z])
      .map((entry) => ({ ...entry, low: entry.low / units[entry.variable], high: entry.high / units[entry.variable] }));
    const grains = draft.whole.map((whole, j) => +whole / units[j]);
    const { domain } = (this.box = new Box(arena, problem, grains, switches));
    domain.leastTerms = 1;
    const basis = newBasis(arena, problem, domain.A);
    const { size } = basis;
    // Where P couples many variables, as on a grid, the fill is P's. Elsewhere it is the basis that decides.
    if (this.isLarge(basis) && draft.P.filter((line) => line.size > 2).length > LARGE / 2) {
      const { permutation, position } = order(arena, basis.M, clock.deadline);
      [basis.order, basis.positions] = [permutation, position];
    }
    const followed = draft.whole.map(Number);
    for (const j of [...follows, ...switches.map(({ variable }) => variable)]) followed[j] = 1;
    const copyOf = (vector: Vector): Vector => arena.vectorOf(arena.read(vector, n));
    const simplex = (this.simplex = new Simplex(arena, {
      problem,
      domain,
      basis,
      follows: arena.indicesOf(followed),
      rootLower: copyOf(problem.lb),
      rootUpper: copyOf(problem.ub),
      values: arena.vector(2 * size),
      low: arena.vector(2 * size),
      high: arena.vector(2 * size),
      proof: arena.vector(size),
      slopes: arena.vector(size),
    }));
    let constant = draft.constant;
    origins.forEach((x, j) => {
      if (x !== 0) draft.P[j].forEach((value, i) => (constant += 0.5 * x * value * origins[i]));
      constant += x * draft.q[j];
      const [low, high, cost] = [problem.lb, problem.ub, problem.q].map((vector) => arena.get(vector, j));
      const atUpper = high < Infinity && (cost < 0 || low === -Infinity);
      const inside = low < 0 && high > 0 && draft.P[j].get(j)! > 0;
      arena.setIndex(
        basis.places,
        j,
        inside ? Place.Inside : atUpper ? Place.AtUpper : low > -Infinity ? Place.AtLower : HELD,
      );
    });
    simplex.constant = constant / this.costUnit;
    this.storage = arena.child();
    this.reserve(2 * storedEntries(arena, basis.M) + 60 * size);
    this.marks = new Snapshots(arena, [
      [this.box.ends, 4 * n],
      [simplex.values, 4 * size],
      [basis.places, size],
      [basis.heads, size],
    ]);
    this.slice = Math.ceil(SLICE_ENTRIES / (100 + basis.capacity));
  }

  /** What the last solve proved, in the draft's units. */
  get bound(): number {
    return this.simplex.bound * this.costUnit;
  }

  value(j: number): number {
    return this.arena.get(this.simplex.values, j);
  }

  /** Of constraint k: variable k, or row k − n. */
  multiplier(k: number): number {
    return this.value(this.simplex.basis.size + k);
  }

  /** Solves within the box, until the bound reaches `cutoff`. With a `quota` of iterations it is only a probe. */
  solve(cutoff: number, quota?: number): SimplexEnding {
    const { simplex, clock } = this;
    const { kernels } = this.arena;
    const most = quota ?? ITERATIONS_A_CONSTRAINT * (simplex.basis.size + 10);
    kernels.startSimplex(simplex.ref);
    for (;;) {
      clock.check();
      this.watch?.();
      const before = simplex.iterations;
      const until = Math.min(most, before + Math.min(this.slice, clock.iterationsLeft));
      const ending = kernels.runSimplex(simplex.ref, until, cutoff / this.costUnit, quota !== undefined);
      clock.iterations += simplex.iterations - before;
      if (ending === SimplexEnding.Full) this.reserve(2 * simplex.basis.capacity);
      else if (ending !== SimplexEnding.Unfinished || simplex.iterations >= most) return ending;
    }
  }

  /** As `solve`, when the basis is far from the answer. A large problem goes to the planner first. */
  solveFromAfar(cutoff: number, needsBasis = true): SimplexEnding {
    const ending = this.isLarge(this.simplex.basis) ? this.solveAfresh() : undefined;
    return ending === SimplexEnding.Solved && !needsBasis ? ending : this.solve(cutoff);
  }

  /** Solves within the box by the planner, from nothing, and takes the basis of its answer. */
  solveAfresh(): SimplexEnding {
    const { arena, problem, simplex } = this;
    const { n, m } = problem;
    const { lower, upper } = this.box.domain;
    return arena.scratch((scratch) => {
      const { status, session, shift } = solveAside(scratch, withBounds(scratch, problem, lower, upper), this.clock);
      const { answer, check } = session.iterate;
      simplex.bound = shift ? Infinity : -Infinity;
      if (shift) return SimplexEnding.Infeasible;
      session.iterate.measure();
      arena.kernels.seedSimplex(simplex.ref, answer.ref, check.measures.Ax);
      // The relaxation is convex, whatever rounding shows the check.
      if (status !== "optimal" && status !== "local-optimum")
        return status === "unbounded" ? SimplexEnding.Unbounded : SimplexEnding.Failed;
      arena.kernels.clear(n + m, simplex.slopes);
      simplex.bound = check.measures.objective - Math.max(0, check.measures.gap) + simplex.constant;
      return SimplexEnding.Solved;
    });
  }

  /** After a solve: takes from the box what the multipliers put above `worthless`. Returns whether there was any. */
  confineBySlopes(worthless: number): boolean {
    this.arena.kernels.confineBySlopes(this.simplex.ref, worthless / this.costUnit);
    return this.box.domain.changed;
  }

  /** Remembers the box and the basis, until what it returns is called: with `undo`, to go back to them. */
  mark(): (undo: boolean) => void {
    const { basis } = this.simplex;
    const { used, updatesEnd, version, credit, stale } = basis;
    const mark = this.marks.save();
    return (undo) => {
      if (!undo) return this.marks.discard(mark);
      this.marks.restore(mark);
      basis.stale = stale || version !== basis.version;
      if (!basis.stale) [basis.used, basis.updatesEnd, basis.credit] = [used, updatesEnd, credit];
    };
  }

  /** The bound that a few iterations prove with variable j from `low` to `high`. Everything is then as before. */
  probe(j: number, low: number, high: number, cutoff: number, quota: number): number {
    const finish = this.mark();
    this.box.confine(j, low, high);
    const ending = this.box.propagate() ? this.solve(cutoff, quota) : undefined;
    finish(true);
    return ending === undefined ? Infinity : ending <= SimplexEnding.Infeasible ? this.bound : -Infinity;
  }

  /** The rows' multipliers. */
  get y(): Vector {
    return from(this.simplex.values, this.simplex.basis.size + this.problem.n);
  }

  private isLarge({ size, M }: Basis): boolean {
    return size > LARGE && storedEntries(this.arena, M) < SPARSE * size;
  }

  private reserve(capacity: number): void {
    const { storage } = this;
    const { basis } = this.simplex;
    storage.release();
    basis.rows = storage.indices(capacity);
    basis.entries = storage.vector(capacity);
    basis.capacity = capacity;
    basis.stale = true;
    basis.version++;
  }
}
