import { Face, type Point, type Problem } from "../generated/kernels.js";
import { Cholesky } from "../linalg/cholesky.js";
import type { Factorization } from "../linalg/factorization.js";
import type { Arena } from "../runtime/arena.js";
import type { Vector } from "../runtime/handles.js";
import type { Kkt } from "./kkt.js";
import { copyPoint, newPoint } from "./problems.js";

/** Enough to factor a singular face, and little enough that refinement removes it in a few steps. */
const BOUNDS_REGULARIZATION = 1e-13;
const ROWS_REGULARIZATION = 1e-9;
const MAX_REFINEMENTS = 8;
const KRYLOV_STEPS = 10;
/** Where the first step leaves less than this share of the residual, one more like it is all that the face needs. */
const QUICK_GAIN = 1e-6;
/** Refinement leaves this much, so that a face with no solution sends the point no further than its inverse. */
const LEAST = 1e-15;
/** Offences up to this share of x and of the forces may be the error of one solve, so the face is solved exactly. */
const SLIGHT = 1e-6;
/** An offence below this share of the worst is left for the next face to confirm. */
const NEGLIGIBLE = 1e-7;
/** A point this many times the size of the start is the regularization's doing: the face has no solution. */
const RUNAWAY = 1e6;
/** Without multipliers, a constraint within this share of the shortest length is taken to be on its side. */
const ON_SIDE = 1e-9;
const UNSEEN_WEIGHT = 1e-30;
const USUAL_FACES = 6;
const BISECTIONS = 16;

export function newFace(arena: Arena, problem: Problem): Face {
  const vector = (): Vector => arena.vector(problem.n + problem.m);
  return new Face(arena, {
    problem,
    scale: vector(),
    side: vector(),
    target: arena.vector(problem.m),
    point: vector(),
    image: vector(),
    offence: arena.vector(problem.n + problem.m + 1),
  });
}

/** What a face's owner decides: whether P is convex, how short x may be taken to be, and whether a point will do. */
export interface FaceOwner {
  isConvex(): boolean;
  readonly shortestLength: number;
  adopt(answer: Point): boolean;
}

/** "wrong" means that some constraint is violated, or has a multiplier out of its range. */
export type FaceFinding = "adopted" | "wrong" | "no-solution" | "curves-down";

/** Solves the equations of one face after another. The factor is kept for as long as the face stays the same. */
export class FaceSolver {
  readonly face: Face;
  private readonly start: Point;
  private readonly answer: Point;
  private readonly shift: Vector;
  private readonly exactShift: Vector;
  private readonly residual: Vector;
  private readonly step: Vector;
  /** The mask that is factored. */
  private readonly mask: Vector;
  private factor: Factorization | undefined;
  private factorVersion = -1;
  private kktVersion = -1;
  private compliance = 0;
  private startSize = 0;
  private ranAway = false;
  private revised = false;

  constructor(
    private readonly arena: Arena,
    private readonly problem: Problem,
    private readonly kkt: Kkt,
    private readonly owner: FaceOwner,
  ) {
    const vector = (): Vector => arena.vector(problem.n + problem.m);
    this.face = newFace(arena, problem);
    this.start = newPoint(arena, problem);
    this.face.centre = this.start.y;
    this.answer = newPoint(arena, problem);
    this.shift = vector();
    this.exactShift = vector();
    this.residual = vector();
    this.step = vector();
    this.mask = vector();
  }

  get freeVariables(): number {
    return this.arena.kernels.dot(this.problem.n, this.face.scale, this.face.scale);
  }

  /** Of the last face, if that took the sparse factor, which costs the same whatever the face. Otherwise 0. */
  get sparseFactorTime(): number {
    return this.factor instanceof Cholesky ? this.kkt.factorizationTime : 0;
  }

  /** Holds each constraint that is on its side. */
  guessFromSlacks(point: Point): void {
    this.guess(point, UNSEEN_WEIGHT, ON_SIDE * this.owner.shortestLength);
  }

  /**
   * Until the next guess, the problem is the augmented Lagrangian's: a row gives way by `compliance` times its
   * multiplier's distance from the guessed point's. Its solution is not offered to the owner.
   */
  relax(compliance: number): void {
    this.face.compliance = compliance;
  }

  /** Holds each constraint whose multiplier, times `weight`, exceeds its slack, and each that is within `near` of a side. */
  guess(point: Point, weight = 1, near = 0): void {
    const { arena, problem, face, start } = this;
    const { kernels } = arena;
    copyPoint(arena, problem, point, start);
    face.compliance = 0;
    this.revised = false;
    this.startSize = 1 + kernels.maxAbs(problem.n, start.x) + kernels.maxAbs(problem.m, start.y);
    kernels.guessFace(face.ref, start.ref, weight, near);
    kernels.placeOnFace(face.ref, start.x, start.y);
  }

  /**
   * Solves the face, and offers its point to the owner if little or nothing is wrong with it. If `hasty`, it spends no
   * refinement on a point that is far from right.
   */
  solve(hasty = false): FaceFinding {
    const { face, residual, step, problem } = this;
    const { kernels } = this.arena;
    const size = problem.n + problem.m;
    if (!this.factorFace()) return "curves-down";
    const first = kernels.faceResidual(face.ref, residual, this.revised);
    this.factor!.solve(residual, step);
    kernels.addScaled(size, 1, step, face.point);
    const left = kernels.faceResidual(face.ref, residual, false);
    // An ill-conditioned face can show offences that are only the regularization's.
    if (this.isNearlyRight() || (left > 0.01 * first && !hasty && !this.isFarOut())) {
      this.refine(left, left < QUICK_GAIN * first);
      if (this.isNearlyRight()) {
        if (face.compliance > 0) return "adopted";
        kernels.publishFaceAnswer(face.ref, this.answer.ref);
        if (this.owner.adopt(this.answer)) return "adopted";
      }
    }
    this.ranAway = this.isFarOut();
    return this.ranAway ? "no-solution" : "wrong";
  }

  /**
   * Holds what is violated, and lets go of what has a wrong multiplier: of the worst `releases` or so. With a `seed` it
   * changes a random half. Returns the number of offences.
   */
  revise(releases = Infinity, seed = 0): number {
    const { face, start } = this;
    const { kernels } = this.arena;
    const least = NEGLIGIBLE * Math.max(face.worstViolation, face.worstSign);
    let sign = least * face.force;
    const wrong = releases < Infinity ? kernels.countWrongSigns(face.ref, sign) : 0;
    if (wrong > releases) sign = releases === 0 ? Infinity : Math.max(sign, this.signOfWorst(releases));
    const share = seed === 0 ? 1 : 0.5;
    // Ties can leave too many.
    const ofReleases = wrong > releases && releases > 0 ? (2 * releases) / kernels.countWrongSigns(face.ref, sign) : 1;
    kernels.reviseFace(face.ref, least * face.length, sign, share, Math.min(share, ofReleases), seed);
    // On a singular face the solution is the one nearest to the point before, which must not be one that ran away.
    this.revised = !this.ranAway;
    if (this.ranAway) kernels.placeOnFace(face.ref, start.x, start.y);
    return face.violated + Math.max(face.wrong, wrong);
  }

  /** A size that about `count` wrong multipliers exceed, and at least one, by bisection. */
  private signOfWorst(count: number): number {
    const { face } = this;
    let [low, high] = [0, face.worstSign * face.force];
    for (let k = 0; k < BISECTIONS; k++) {
      const middle = 0.5 * (low + high);
      const above = this.arena.kernels.countWrongSigns(face.ref, middle);
      if (above >= 0.8 * count) low = middle;
      else high = middle;
      if (above >= 0.8 * count && above <= 1.2 * count) break;
    }
    return low;
  }

  private isFarOut(): boolean {
    const { n, m } = this.problem;
    return !(this.arena.kernels.maxAbs(n + m, this.face.point) < RUNAWAY * this.startSize);
  }

  private isNearlyRight(): boolean {
    const { face } = this;
    this.arena.kernels.surveyFace(face.ref, this.owner.shortestLength);
    return face.worstViolation <= SLIGHT && face.worstSign <= SLIGHT;
  }

  private factorFace(): boolean {
    const { problem, face, mask, shift, kkt } = this;
    const { n, m } = problem;
    const { kernels } = this.arena;
    const kept =
      this.factor?.version === this.factorVersion &&
      kkt.version === this.kktVersion &&
      face.compliance === this.compliance;
    if (!kernels.copyIfChanged(n + m, face.scale, mask) && kept) return true;
    const regularization = m === 0 ? BOUNDS_REGULARIZATION : ROWS_REGULARIZATION;
    kernels.faceShift(problem.ref, mask, regularization, regularization + face.compliance, shift);
    this.factorVersion = -1;
    if (m > 0 && !this.owner.isConvex()) {
      this.factor = kkt.factor;
      if (kkt.factor.factorIndefinite(mask, shift) !== m) return false;
    } else {
      const factor = (this.factor = kkt.factorFor(mask, USUAL_FACES));
      if (m === 0 ? !factor.factor(mask, shift) : factor.factorModified(mask, shift, 0, regularization) === Infinity)
        return false;
    }
    this.factorVersion = this.factor.version;
    this.kktVersion = kkt.version;
    this.compliance = face.compliance;
    return true;
  }

  /** Regularized Newton steps, from a point with this residual. On a singular face they reach the nearest solution. */
  private refine(norm: number, gainsQuickly: boolean): void {
    const { problem, face, residual, step } = this;
    const { kernels } = this.arena;
    // The residual has entries that are forces and entries that are lengths, and both must be down to their rounding.
    const floor = Number.EPSILON * Math.max(kernels.maxAbs(problem.n, problem.q), Math.min(face.force, face.length));
    for (let k = 0, before = Infinity; k < MAX_REFINEMENTS && norm < 0.5 * before && norm > floor; k++) {
      if (k === 0 && gainsQuickly) this.factor!.solve(residual, step);
      else {
        // The first of these steps makes the shift for them all.
        if (before === Infinity)
          kernels.faceShift(problem.ref, face.scale, LEAST, LEAST + face.compliance, this.exactShift);
        before = norm;
        this.factor!.solveRefined(this.exactShift, residual, step, KRYLOV_STEPS, 1e-4 * norm);
      }
      kernels.addScaled(problem.n + problem.m, 1, step, face.point);
      norm = kernels.faceResidual(face.ref, residual, false);
    }
  }
}
