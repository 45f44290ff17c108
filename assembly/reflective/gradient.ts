// Projected gradient steps with full momentum, which restarts whenever it points uphill: the greedy FISTA of J. Liang,
// T. Luo and C.-B. Schönlieb, "Improving fast iterative shrinkage-thresholding algorithm" (2022).
import { transposeTimes } from "../matrix";
import { Problem } from "../model/problem";
import { Vector } from "../pointer";
import { Strips, stripsTransposeTimes } from "../strips";
import { at, copy, put } from "../vector";

/** Steps this much longer than the safe ones are quicker, and stable up to 4/3. */
const OVERSTEP: f64 = 1.25;

/** The vectors are padded with zeros to whole strips, and y to what `stripsTransposeTimes` needs. */
@unmanaged
export class GradientSteps {
  readonly problem: Problem;
  /** P in the form of assembly/strips.ts. Its arrays are absent if that form would be no faster. */
  readonly strips: Strips;
  readonly q: Vector;
  readonly lb: Vector;
  readonly ub: Vector;
  /** Each variable's step length. */
  readonly lengths: Vector;
  /** The iterate, the point that momentum leads to, and P times that. */
  readonly x: Vector;
  readonly y: Vector;
  readonly Py: Vector;
  /** The largest entry of the last step from y. It is zero only at a stationary point. */
  residual: f64;
}

/**
 * Takes the inverse lengths from a diagonal matrix that exceeds P, so that no variable's unit
 * matters. Returns false if a variable that can move has no curvature. Workspace: Py.
 */
export function chooseStepLengths(it: GradientSteps): bool {
  const problem = it.problem,
    P = problem.P,
    scale = it.Py;
  for (let j = 0; j < problem.n; j++) {
    const moves = problem.lb[j] < problem.ub[j],
      diagonal = P.entry(j, j);
    if (moves && !(diagonal > 0)) return false;
    scale[j] = moves ? 1 / sqrt(diagonal) : 0;
  }
  for (let j = 0; j < problem.n; j++) {
    const rows = P.rowsOf(j),
      values = P.valuesOf(j);
    let sum: f64 = 0;
    for (let p = 0, length = P.length(j); p < length; p++) sum += abs(values[p]) * scale[rows[p]];
    it.lengths[j] = scale[j] > 0 ? (OVERSTEP * scale[j]) / sum : 1;
  }
  return true;
}

/** A class, because only a method can be marked for inlining. */
class Step {
  /** Where the step from y ends, in the lanes from i on. */
  @inline static end(i: i32, y: Vector, Py: Vector, q: Vector, lengths: Vector, lb: Vector, ub: Vector): Lanes {
    const free = lanes.sub(at(y, i), lanes.mul(at(lengths, i), lanes.add(at(Py, i), at(q, i))));
    return lanes.smaller(lanes.larger(free, at(lb, i)), at(ub, i));
  }

  /** Moves x to `to`, and y as far again. Returns the products of the step and the move: their sum is negative uphill. */
  @inline static take(i: i32, to: Lanes, x: Vector, y: Vector): Lanes {
    const step = lanes.sub(to, at(y, i)),
      move = lanes.sub(to, at(x, i));
    put(x, i, to);
    put(y, i, lanes.add(to, move));
    return lanes.mul(step, move);
  }
}

function measureStep(it: GradientSteps): void {
  let largest = lanes.splat(0);
  for (let j = 0, n = it.problem.n; j < n; j += LANES) {
    const to = Step.end(j, it.y, it.Py, it.q, it.lengths, it.lb, it.ub);
    largest = lanes.larger(largest, lanes.abs(lanes.sub(to, at(it.y, j))));
  }
  it.residual = lanes.largest(largest);
}

function takeStep(it: GradientSteps): void {
  const n = it.problem.n;
  let downhill = lanes.splat(0);
  for (let j = 0; j < n; j += 4 * LANES) {
    const x = it.x.from(j),
      y = it.y.from(j),
      Py = it.Py.from(j),
      q = it.q.from(j);
    const lengths = it.lengths.from(j),
      lb = it.lb.from(j),
      ub = it.ub.from(j);
    const first = Step.take(0, Step.end(0, y, Py, q, lengths, lb, ub), x, y),
      second = Step.take(LANES, Step.end(LANES, y, Py, q, lengths, lb, ub), x, y),
      third = Step.take(2 * LANES, Step.end(2 * LANES, y, Py, q, lengths, lb, ub), x, y),
      fourth = Step.take(3 * LANES, Step.end(3 * LANES, y, Py, q, lengths, lb, ub), x, y);
    downhill = lanes.add(downhill, lanes.add(lanes.add(first, second), lanes.add(third, fourth)));
  }
  if (lanes.sum(downhill) < 0) copy(n, it.x, it.y);
}

export function takeGradientSteps(it: GradientSteps, count: i32): void {
  for (let k = 1; k <= count; k++) {
    if (it.strips.values.present) stripsTransposeTimes(it.problem.n, it.strips, it.y, it.Py);
    else transposeTimes(it.problem.P, it.y, it.Py);
    if (k == count) measureStep(it);
    takeStep(it);
  }
}
