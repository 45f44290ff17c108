import { FirstOrderCheck } from "../../check/first-order.js";
import type { Candidate } from "../../check/verdict.js";
import type { Point } from "../../generated/kernels.js";
import { completeMultipliers, copyPoint, newPoint } from "../../model/problems.js";
import type { Arena } from "../../runtime/arena.js";
import type { Vector } from "../../runtime/handles.js";
import type { Formulation } from "./formulation.js";

/** The point that the methods move, the best one so far, and what the check says of them. */
export class Iterate {
  /** In the methods' units. */
  readonly point: Point;
  /** The last point measured, in the caller's units. */
  readonly answer: Point;
  readonly check: FirstOrderCheck;
  /** In the methods' units, once one is found. */
  ray: Vector | undefined;
  /** A further condition on the answer, for a problem that is solved for the sake of another. */
  serves: ((answer: Point) => boolean) | undefined;
  /** The excess of the point nearest to passing, of those that `excess` has seen. */
  bestExcess = Infinity;
  private best: Point | undefined;
  private kept: Point | undefined;
  private direction: Vector | undefined;

  constructor(
    private readonly arena: Arena,
    private readonly form: Formulation,
  ) {
    this.point = newPoint(arena, form.problem);
    this.answer = newPoint(arena, form.original);
    this.check = new FirstOrderCheck(arena, form.original, form.units);
  }

  /** Makes the point x, y and z, given in the caller's units, and forgets the points before. What is left out is zero. */
  moveTo(x: Vector | undefined, y?: Vector, z?: Vector): void {
    this.form.load(this.point, x, y, z);
    this.bestExcess = Infinity;
  }

  /** As `moveTo`, but with the bounds' multipliers that x and y imply, and the best point is kept. */
  moveNear(x: Vector, y: Vector): void {
    const { arena, form, point } = this;
    form.load(point, x, y);
    arena.scratch((scratch) => completeMultipliers(arena, form.problem, point, scratch.vector(form.problem.n)));
  }

  /** Where a plan keeps its start. */
  start(): Point {
    return (this.kept ??= newPoint(this.arena, this.form.problem));
  }

  /** Puts a point into `answer`, and returns the check's worst excess there. */
  measure(point = this.point): number {
    const { answer, check } = this;
    const excess = this.arena.kernels.measureScaled(check.measures.ref, this.form.whole(point).ref, answer.ref);
    return !this.serves || (excess <= 1 && this.serves(answer)) ? excess : 2 + excess;
  }

  /** As `measure`, and keeps the point if it is the best. */
  excess(point = this.point): number {
    const excess = this.measure(point);
    if (excess < this.bestExcess) {
      const { arena, form } = this;
      copyPoint(arena, form.problem, point, (this.best ??= newPoint(arena, form.problem)));
      this.bestExcess = excess;
    }
    return excess;
  }

  /** Whether the point last measured met the hard rows. */
  get wasFeasible(): boolean {
    return this.check.measures.primalExcess <= 1;
  }

  /** Goes back to the best point, if the current one fails and is worse, and says whether it did. */
  settle(): boolean {
    if (this.bestExcess === Infinity || this.ray || this.measure() <= Math.max(1, this.bestExcess)) return false;
    copyPoint(this.arena, this.form.problem, this.best!, this.point);
    return true;
  }

  isFinite(): boolean {
    const { answer, form } = this;
    const { n, m } = form.original;
    const { kernels } = this.arena;
    this.measure();
    return kernels.maxAbs(n, answer.x) + kernels.maxAbs(m, answer.y) + kernels.maxAbs(n, answer.z) < Infinity;
  }

  /** The point and the ray, in the caller's units, for the verdict. */
  candidate(isMeasured = false): Candidate {
    const { arena, answer, check, ray } = this;
    const { original: problem, units, curvature } = this.form;
    const direction = ray && (this.direction ??= arena.vector(problem.n));
    if (direction) arena.kernels.multiplyEntries(problem.n, 1, ray, units.variables, direction);
    if (!isMeasured) this.measure();
    return { arena, problem, units, answer, scaledX: this.point.x, direction, check, curvature };
  }
}
