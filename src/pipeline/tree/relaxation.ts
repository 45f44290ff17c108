// The convex problem of a node, in equilibrated units, and the simplex method that solves it from its parent's basis.
import { Basis, Place, Problem, Simplex, SimplexEnding } from "../../generated/kernels.js";
import { sparseMatrix, storedEntries } from "../../linalg/matrix.js";
import { order } from "../../linalg/ordering/index.js";
import { withBounds } from "../../model/problems.js";
import type { Arena } from "../../runtime/arena.js";
import { from, type Indices, type Vector } from "../../runtime/handles.js";
import type { Clock } from "../session/clock.js";
import { Box } from "./box.js";
import { type Draft, matrixOf } from "./draft.js";
import { equilibrate } from "./equilibrate.js";
import { doubles, Snapshots } from "./snapshots.js";
import { provenBound, solveAside } from "./subproblem.js";

/** The `Place` of a variable that has no bound to start on, as in assembly/tree/basis.ts. */
const HELD = 3;
/** From so many variables and rows on, with at most so many entries for each, the planner is quicker than the simplex method from nothing. */
const LARGE = 1500;
const SPARSE = 30;
/** Room for the updates between two factorizations. Their cost calls for a new one sooner than this, as a rule. */
const MOST_UPDATES = 400;
/** The first room for the factors' entries, for each variable and row. It doubles whenever that is too little. */
const FIRST_CAPACITY = 60;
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

/** Where a variable starts: at zero if it has curvature and room around that, and else at the bound that its cost prefers. */
function firstPlace(arena: Arena, { lb, ub, q }: Problem, j: number, curved: boolean): number {
  const [low, high] = [arena.get(lb, j), arena.get(ub, j)];
  if (curved && low < 0 && high > 0) return Place.Inside;
  if (high < Infinity && (arena.get(q, j) < 0 || low === -Infinity)) return Place.AtUpper;
  return low > -Infinity ? Place.AtLower : HELD;
}

/** The problem of its feasible point nearest to zero. */
function nearestToZero(arena: Arena, problem: Problem): Problem {
  const { n } = problem;
  const identity = Array.from({ length: n }, (_, j) => new Map([[j, 1]]));
  const { m, At, l, u, penalty, lb, ub } = problem;
  return new Problem(arena, { n, m, P: matrixOf(arena, n, identity), q: arena.vector(n), At, l, u, penalty, lb, ub });
}

export class Relaxation {
  readonly problem: Problem;
  readonly box: Box;
  readonly simplex: Simplex;
  /** These are described in `Equilibrated`. */
  readonly units: Float64Array;
  readonly costUnit: number;
  readonly leastCost: number;
  private readonly origins: number[];
  private readonly rowUnits: Float64Array;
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
    const scaled = equilibrate(arena, draft);
    const { problem, units } = scaled;
    const { n } = problem;
    this.problem = problem;
    this.units = units;
    this.origins = scaled.origins;
    this.rowUnits = scaled.rowUnits;
    this.costUnit = scaled.costUnit;
    this.leastCost = scaled.leastCost;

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
      heights: arena.vector(n),
    }));
    arena.kernels.loadCurvature(simplex.ref);
    simplex.constant = scaled.constant;
    for (let j = 0; j < n; j++) arena.setIndex(basis.places, j, firstPlace(arena, problem, j, draft.P[j].get(j)! > 0));
    this.storage = arena.child();
    this.reserve(2 * storedEntries(arena, basis.M) + FIRST_CAPACITY * size);
    this.marks = new Snapshots(arena, [
      this.box.state,
      doubles(simplex.values, 2 * size),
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

  /** A value of variable j in the draft's units. */
  unscale(j: number, value: number): number {
    return this.origins[j] + this.units[j] * value;
  }

  /** In the draft's units. */
  rowMultipliers(): Float64Array {
    return this.rowUnits.map((unit, i) => unit * this.multiplier(this.problem.n + i));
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
      const node = withBounds(scratch, problem, lower, upper);
      const { status, session, shift } = solveAside(scratch, node, this.clock);
      simplex.bound = shift ? Infinity : -Infinity;
      if (shift) return SimplexEnding.Infeasible;
      // A point on a ray is further out after every split, so its whole numbers would never be settled.
      const falls = status === "unbounded";
      const { iterate } = falls ? solveAside(scratch, nearestToZero(scratch, node), this.clock).session : session;
      iterate.measure();
      arena.kernels.seedSimplex(simplex.ref, iterate.answer.ref, iterate.check.measures.Ax);
      if (falls) return SimplexEnding.Unbounded;
      // The relaxation is convex, whatever rounding shows the check.
      if (status !== "optimal" && status !== "local-optimum") {
        // Any multipliers prove some bound.
        arena.kernels.proveBound(simplex.ref);
        return SimplexEnding.Failed;
      }
      arena.kernels.clear(n + m, simplex.slopes);
      simplex.bound = provenBound(iterate.check.measures) + simplex.constant;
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
      // If there has been no new factorization, dropping the later updates brings the old basis back.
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
    if (ending === undefined) return Infinity;
    return ending === SimplexEnding.Unbounded || ending === SimplexEnding.Failed ? -Infinity : this.bound;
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
