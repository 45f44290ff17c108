import { CurvatureCheck } from "../../check/curvature.js";
import { type Point, type Problem, UnitChoice, type Units } from "../../generated/kernels.js";
import { Hessian } from "../../model/hessian.js";
import { Kkt } from "../../model/kkt.js";
import { presolve, type Reduction } from "../../model/presolve.js";
import { newScaledProblem, newUnits } from "../../model/scaling.js";
import type { Arena } from "../../runtime/arena.js";
import type { Deadline } from "../../runtime/deadline.js";
import { ABSENT, type Vector } from "../../runtime/handles.js";

/** The caller's problem as the methods see it, scaled and presolved; its factors; and the way there and back. */
export class Formulation {
  readonly units: Units;
  /** The caller's problem in the equilibrated units, and what presolve leaves of it. */
  readonly scaled: Problem;
  readonly problem: Problem;
  readonly kkt: Kkt;
  readonly hessian: Hessian;
  readonly curvature: CurvatureCheck;
  private readonly reduction: Reduction | undefined;

  constructor(
    private readonly arena: Arena,
    readonly original: Problem,
    deadline: Deadline,
    // Dense methods pass over what presolve would take out, and it would leave the matrices sparse.
    presolves = !(original.P.dense && original.At.dense),
    borrowed?: Units,
  ) {
    const units = (this.units = borrowed ?? newUnits(arena, original));
    const scaled = (this.scaled = newScaledProblem(arena, original));
    arena.kernels.scaleProblem(original.ref, units.ref, borrowed ? UnitChoice.Borrowed : UnitChoice.New, scaled.ref);
    this.reduction = presolves ? presolve(arena, scaled) : undefined;
    this.problem = this.reduction?.problem ?? scaled;
    this.kkt = new Kkt(arena, this.problem, deadline);
    this.hessian = new Hessian(arena, this.problem, units, deadline);
    this.curvature = this.reduction
      ? new CurvatureCheck(arena, scaled, units, new Kkt(arena, scaled, deadline), deadline, undefined)
      : new CurvatureCheck(arena, scaled, units, this.kkt, deadline, this.hessian);
  }

  get isReduced(): boolean {
    return this.reduction !== undefined;
  }

  /**
   * Takes the new values of `original`, and says what that cost. New vectors are cheap. New `matrices` or new units cost
   * the factors, but not the analysis. After presolve they cost everything, as do vectors that change the reductions.
   */
  reload(matrices: boolean): "nothing" | "factors" | "everything" {
    const { reduction } = this;
    const choice = matrices ? UnitChoice.New : UnitChoice.KeptIfFit;
    if (!this.arena.kernels.scaleProblem(this.original.ref, this.units.ref, choice, this.scaled.ref))
      return !reduction || reduction.reload() ? "nothing" : "everything";
    if (reduction) return "everything";
    this.kkt.reload();
    this.hessian.forget();
    this.curvature.forget();
    return "factors";
  }

  /** Makes `point` of x, y and z, which are in the caller's units. What is left out is zero. */
  load(point: Point, x: Vector = ABSENT, y: Vector = ABSENT, z: Vector = ABSENT): void {
    const { units, reduction, scaled } = this;
    const { kernels } = this.arena;
    kernels.scalePoint(this.problem.ref, units.ref, x, reduction ? ABSENT : y, z, point.ref);
    if (!y || !reduction) return;
    this.arena.scratch((scratch) => {
      const whole = scratch.vector(scaled.m);
      kernels.divideEntries(scaled.m, units.cost, y, units.rows, whole);
      reduction.reduceMultipliers(whole, point.y);
    });
  }

  /** A point of `problem` as one of `scaled`, which has the rows that presolve took out. */
  whole(point: Point): Point {
    return this.reduction?.restore(point) ?? point;
  }
}
