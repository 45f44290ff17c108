// Nearly every small problem with a definite P ends with the first call of its plan's first method. Planning, running and
// judging that one attempt would take a fair share of the solve, and more of a program's first. So it is tried here,
// with the same kernels in the same order. Whatever does not pass the check starts again in a session.
import { FirstOrderCheck } from "../../check/first-order.js";
import {
  DualEnding,
  DualOpening,
  type DualSet,
  type Point,
  type Problem,
  UnitChoice,
} from "../../generated/kernels.js";
import { newDualSet, sliceOf } from "../../methods/dual-active-set/index.js";
import { Hessian } from "../../model/hessian.js";
import { newPoint } from "../../model/problems.js";
import { newScaledProblem, newUnits } from "../../model/scaling.js";
import type { Arena } from "../../runtime/arena.js";
import { Deadline } from "../../runtime/deadline.js";
import { ABSENT } from "../../runtime/handles.js";
import type { Options } from "../../types.js";
import type { Clock } from "./clock.js";

export class Shortcut {
  /** In the caller's units. */
  readonly answer: Point;
  readonly check: FirstOrderCheck;
  private readonly hessian: Hessian;
  private readonly working: DualSet;
  private readonly slice: number;

  constructor(
    readonly arena: Arena,
    original: Problem,
  ) {
    const units = newUnits(arena, original);
    const scaled = newScaledProblem(arena, original);
    this.answer = newPoint(arena, original);
    this.check = new FirstOrderCheck(arena, original, units);
    this.hessian = new Hessian(arena, scaled, units, Deadline.NEVER);
    this.working = newDualSet(arena, scaled, newPoint(arena, scaled));
    this.slice = sliceOf(scaled);
  }

  /** Solves the problem with its present values. True means that P is definite and that the check accepts `answer`. */
  proves(options: Options, clock: Clock): boolean {
    const { arena, answer, check, hessian, working } = this;
    const { kernels } = arena;
    const { measures } = check;
    const { problem: original, units } = measures;
    const { problem: scaled, point } = working;
    kernels.scaleProblem(original.ref, units.ref, UnitChoice.New, scaled.ref);
    hessian.forget();
    if (!hessian.definite) return false;
    kernels.scalePoint(scaled.ref, units.ref, ABSENT, ABSENT, ABSENT, point.ref);
    working.inverse = hessian.invertible().ref;
    working.length = units.shortest;
    const ending = kernels.advanceDual(working.ref, DualOpening.Reset, Math.min(this.slice, clock.iterationsLeft));
    check.restart(options);
    if (ending !== DualEnding.Solved || !(kernels.measureScaled(measures.ref, point.ref, answer.ref) <= 1))
      return false;
    clock.openAttempt("dual-active-set");
    clock.iterations += working.iterations;
    clock.closeAttempt("optimal");
    return true;
  }
}
