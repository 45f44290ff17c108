// If x is 0 whenever the binary z is, a term ½dx² may be replaced by its perspective ½dx²/z (Frangioni and Gentile,
// 2006). The relaxation stays a quadratic program with ½d(x − tz)² + dtx − ½dt²z, which equals the term at z = 0 and
// z = 1 for any t, and the perspective where x = tz (Frangioni, Furini and Gentile, 2016).
import { SimplexEnding } from "../../generated/kernels.js";
import type { Vector } from "../../runtime/handles.js";
import type { Clock } from "../session/clock.js";
import { DenseBlock } from "./block.js";
import { type Draft, positionOf, type Switch } from "./draft.js";
import type { Relaxation } from "./relaxation.js";
import type { Shaper } from "./shaper.js";
import { doubles, type Part } from "./snapshots.js";

/** A variable that the root leaves at zero weighs this much in the choice of d, and one of typical size 1 more. */
const LEAST_WEIGHT = 0.2;
/** The sweeps that choose d come in passes, between which the clock is read. */
const MIXING_PASSES = 6;
const SWEEPS_A_PASS = 10;
/** The share of that d which P can spare is found by so many bisections, which leave under 1% of it unused. */
const BISECTIONS = 7;
/** What is left of P must have pivots above this, on a diagonal of ones, so that it is convex beyond doubt. */
const LEAST_PIVOT = 1e-9;
/** In the equilibrated units, a size below the first is zero, and a switch below the second is off. */
const NEGLIGIBLE = 1e-12;
const OFF = 1e-9;
/** The variables of one switch move their t together, so each goes only this share of the way. */
const DAMPING = 0.7;
/** The root chooses d so many times, each with the weights that the last one showed, unless the block is larger than this. */
const TURNS = 3;
const MOST_REWEIGHED = 400;
/** The root moves t at most so often, and while a round adds this share to what the perspective has gained. */
const MOST_ROUNDS = 30;
const LEAST_RISE = 0.002;
/** A node moves t for its children if this share of the root's gap is left. */
const MUCH_LEFT = 0.25;

function meanOfPositive(values: number[]): number {
  return values.reduce((a, b) => a + b) / values.filter((value) => value > NEGLIGIBLE).length || 1;
}

/** One term ½dx², in the equilibrated units. */
interface Term extends Switch {
  /** P's diagonal entry, and the part of it that the term takes. */
  curvature: number;
  d: number;
  /** The variable's place among those that P couples, or −1. */
  a: number;
  /** Where P holds (x, z), (z, x) and (z, z). */
  positions: number[];
  /** The rows that hold only x and z, with their two entries. */
  links: [number, number, number][];
  /** Whether z switches only x. */
  alone: boolean;
}

export class Perspective implements Shaper {
  readonly state: Part[];
  rootBound = -Infinity;
  private readonly terms: Term[];
  /** P's values and q without the terms. */
  private readonly plainP: Float64Array;
  private readonly plainQ: Float64Array;
  /** t for the next solve, and as P and q have it. */
  private readonly targets: Vector;
  private readonly loaded: Float64Array;

  constructor(
    private readonly relaxation: Relaxation,
    draft: Draft,
    pairs: Switch[],
    private readonly coupled: number[],
    private readonly clock: Clock,
  ) {
    const { arena, problem, units, box } = relaxation;
    const { n, P, q, At } = problem;
    this.plainP = arena.read(P.values, arena.getIndex(P.colPtr, n));
    this.plainQ = arena.read(q, n);
    const uses = new Int32Array(n);
    for (const { control } of pairs) uses[control]++;
    const { A } = box.domain;
    const places = new Map(coupled.map((j, a) => [j, a]));
    this.terms = pairs.map(({ variable: x, control: z, low, high }) => {
      const entry = (i: number, j: number): number => arena.get(At.values, positionOf(arena, At, j, i));
      const rows = arena.indexView(A.rowIdx, arena.getIndex(A.colPtr, x + 1)).subarray(arena.getIndex(A.colPtr, x));
      const links = [...rows].filter((i) => draft.rows[i].line.size === 2 && draft.rows[i].line.has(z));
      const curvature = this.plainP[positionOf(arena, P, x, x)];
      return {
        variable: x,
        control: z,
        low: low / units[x],
        high: high / units[x],
        curvature,
        d: curvature,
        a: places.get(x) ?? -1,
        positions: [positionOf(arena, P, x, z), positionOf(arena, P, z, x), positionOf(arena, P, z, z)],
        links: links.map((i) => [n + i, entry(i, x), entry(i, z)]),
        alone: uses[z] === 1,
      };
    });
    this.targets = arena.vector(pairs.length);
    this.loaded = new Float64Array(pairs.length);
    this.state = [doubles(this.targets, pairs.length)];
  }

  private get t(): Float64Array {
    return this.relaxation.arena.view(this.targets, this.terms.length);
  }

  solve(cutoff: number, root: boolean): SimplexEnding {
    if (root) return this.solveRoot(cutoff);
    const { relaxation } = this;
    if (this.t.some((t, k) => t !== this.loaded[k])) this.load();
    const ending = relaxation.solve(cutoff);
    // A new t costs the children some iterations, which pays where much of the gap is left.
    if (
      ending === SimplexEnding.Solved &&
      cutoff < Infinity &&
      cutoff - relaxation.bound > MUCH_LEFT * (cutoff - this.rootBound)
    )
      this.aim();
    return ending;
  }

  /** Solves without the perspective first, to learn the sizes of the variables, and then chooses d and t in turn. */
  private solveRoot(cutoff: number): SimplexEnding {
    const { relaxation, terms, coupled } = this;
    let ending = relaxation.solveFromAfar(cutoff, false);
    if (ending !== SimplexEnding.Solved) return ending;
    const plain = (this.rootBound = relaxation.bound);
    const sizes = terms.map(({ variable }) => Math.abs(relaxation.value(variable)));
    const typical = meanOfPositive(sizes);
    this.t.set(terms.map(({ low, high }) => Math.min(Math.max(high > 0 ? typical : -typical, low), high)));
    let weights = sizes.map((size) => LEAST_WEIGHT + Math.min(size / typical, 1));
    const turns = terms.some(({ a }) => a >= 0) && coupled.length <= MOST_REWEIGHED ? TURNS : 1;
    for (let turn = 0; turn < turns && ending === SimplexEnding.Solved; turn++) {
      this.spareDiagonal(weights);
      ending = this.settleTargets(plain, cutoff);
      // A unit of d raises the bound by ½x²(1/z − 1).
      const gains = terms.map(({ variable, control }) => {
        const z = relaxation.value(control) * relaxation.units[control];
        return z > OFF ? relaxation.value(variable) ** 2 * Math.max(1 / z - 1, 0) : 0;
      });
      const mean = meanOfPositive(gains);
      weights = weights.map((weight, k) => (weight + LEAST_WEIGHT + gains[k] / mean) / 2);
    }
    if (ending === SimplexEnding.CutOff || ending === SimplexEnding.Infeasible) return ending;
    this.load();
    return relaxation.solveFromAfar(cutoff);
  }

  /** Solves and aims in turn while the bound rises, and keeps the best t. With t = 0 the bound is `plain`. */
  private settleTargets(plain: number, cutoff: number): SimplexEnding {
    const { relaxation } = this;
    let [best, highest, ending] = [this.t.map(() => 0), plain, SimplexEnding.Solved];
    for (let round = 0, idle = 0; round < MOST_ROUNDS && idle < 2; round++) {
      this.load();
      ending = relaxation.solveFromAfar(cutoff, false);
      if (ending !== SimplexEnding.Solved) break;
      const rise = relaxation.bound - highest;
      idle = rise > LEAST_RISE * Math.abs(relaxation.bound - plain) ? 0 : idle + 1;
      if (rise > 0) [best, highest] = [this.t.slice(), relaxation.bound];
      this.rootBound = Math.max(this.rootBound, highest);
      this.aim();
    }
    this.t.set(best);
    return ending;
  }

  /** Sets d for the variables that P couples: as much of its diagonal as leaves it convex, by these weights. */
  private spareDiagonal(weights: number[]): void {
    const { relaxation, coupled, clock } = this;
    const size = coupled.length;
    const terms = this.terms.filter(({ a }) => a >= 0);
    if (terms.length === 0) return;
    relaxation.arena.view(relaxation.problem.P.values, this.plainP.length).set(this.plainP);
    relaxation.arena.scratch((arena) => {
      const { mixing, factor, shift } = new DenseBlock(arena, relaxation.problem.P, coupled, clock.deadline);
      for (let a = 0; a < size; a++)
        arena.set(mixing.widths, a, 1 / Math.sqrt(arena.get(mixing.H.values, a * (size + 1)) || 1));
      arena.kernels.fill(size, Infinity, mixing.most);
      // With a least norm and no most, δ is never positive, and the mixing method maximises Σ weight·d.
      this.terms.forEach(({ a, curvature }, k) => {
        if (a >= 0) arena.set(mixing.least, a, Math.sqrt(weights[k] * curvature));
      });
      arena.kernels.packMixing(mixing.ref);
      for (let pass = 0; pass < MIXING_PASSES; pass++) {
        clock.deadline.check();
        arena.kernels.sweepMixing(mixing.ref, SWEEPS_A_PASS);
      }
      const wanted = arena.read(mixing.delta, size).map((delta) => Math.min(delta, 0));
      let share = 0;
      for (let step = 0.5, left = BISECTIONS; left > 0; step /= 2, left--) {
        arena.view(shift, size).set(wanted.map((delta) => (share + step) * delta));
        if (factor.factor(mixing.widths, shift, LEAST_PIVOT)) share += step;
      }
      for (const term of terms) term.d = -share * wanted[term.a] * term.curvature;
    });
  }

  /** Moves each t to the x that is best at z = 1, at the prices of the last solve. */
  private aim(): void {
    const { relaxation, t } = this;
    this.terms.forEach(({ variable, control, low, high, d, links, alone }, k) => {
      if (d === 0) return;
      const unit = relaxation.units[control];
      const excess = relaxation.value(variable) - t[k] * unit * relaxation.value(control);
      // What the bounds of x and z, and the rows that link them, add to the slopes in x and in z.
      let [pushX, pushZ] = [relaxation.multiplier(variable), relaxation.multiplier(control)];
      for (const [row, ofX, ofZ] of links) {
        pushX += ofX * relaxation.multiplier(row);
        pushZ += ofZ * relaxation.multiplier(row);
      }
      // A switch of one variable has a price, and the term's projection is linear up to where ½dt² meets it.
      const price = d * t[k] * (excess + 0.5 * t[k]) - pushZ / unit;
      const best = alone ? (high > 0 ? 1 : -1) * Math.sqrt((2 * Math.max(price, 0)) / d) : t[k] + excess + pushX / d;
      t[k] += (alone ? 1 : DAMPING) * (Math.min(Math.max(best, low), high) - t[k]);
    });
  }

  /** Writes the terms at the current t into P and q. */
  private load(): void {
    const { arena, problem, units, simplex } = this.relaxation;
    const [P, q] = [arena.view(problem.P.values, this.plainP.length), arena.view(problem.q, problem.n)];
    this.loaded.set(this.t);
    P.set(this.plainP);
    q.set(this.plainQ);
    this.terms.forEach(({ variable, control, d, positions }, k) => {
      const [t, unit] = [this.loaded[k], units[control]];
      P[positions[0]] -= d * t * unit;
      P[positions[1]] -= d * t * unit;
      P[positions[2]] += d * (t * unit) ** 2;
      q[variable] += d * t;
      q[control] -= 0.5 * d * t * t * unit;
    });
    arena.kernels.loadCurvature(simplex.ref);
  }
}
