// The objective and the three residuals of a point, as docs/reference/statuses.md defines them, from the caller's data.
import { distances, Point } from "../model/problem";
import { at, isBounded, larger, put, timesEach } from "../vector";
import { lostInSum, lostInSums, Measures } from "./measures";

/** The side that each multiplier pushes on. */
export function pushedSides(multipliers: Lanes, lower: Lanes, upper: Lanes): Lanes {
  const zero = lanes.splat(0);
  return lanes.add(lanes.ifGreater(multipliers, zero, upper), lanes.ifGreater(zero, multipliers, lower));
}

export function pushedSide(multiplier: f64, lower: f64, upper: f64): f64 {
  return lanes.first(pushedSides(lanes.splat(multiplier), lanes.splat(lower), lanes.splat(upper)));
}

/** Adds up the lanes of a sum that carries its rounding error, and adds them to the gap in the same way. */
function addToGap(m: Measures, sums: Lanes, lost: Lanes): void {
  const sum = lanes.sum(sums),
    next = m.gap + sum;
  m.gapLost += lanes.sum(lost) + lostInSum(lanes.first(sums), lanes.first(lanes.other(sums)), sum);
  m.gapLost += lostInSum(m.gap, sum, next);
  m.gap = next;
}

function measureVariables(m: Measures, point: Point, compensated: bool): void {
  const problem = m.problem,
    zero = lanes.splat(0);
  let quadratic = zero,
    linear = zero,
    primal = zero,
    dual = zero,
    primalSize = zero,
    dualSize = zero,
    gap = zero,
    gapLost = zero;
  for (let j = 0, n = problem.n; j < n; j += LANES) {
    const real = lanes.within(j, n),
      x = lanes.keep(real, at(point.x, j)),
      z = lanes.keep(real, at(point.z, j)),
      q = lanes.keep(real, at(problem.q, j)),
      lb = at(problem.lb, j),
      ub = at(problem.ub, j),
      Aty = at(m.Aty, j);
    let Px = at(m.Px, j);
    const first = lanes.add(Px, q),
      second = lanes.add(first, Aty);
    let slope = lanes.add(second, z);
    if (compensated) {
      const inProducts = lanes.add(at(m.PxLost, j), at(m.AtyLost, j)),
        inSums = lanes.add(lostInSums(Px, q, first), lostInSums(first, Aty, second));
      slope = lanes.add(slope, lanes.add(inProducts, inSums));
      Px = lanes.add(Px, at(m.PxLost, j));
    }
    put(m.slope, j, slope);
    // A multiplier adds its side to the dual objective; against a missing side it is a dual residual.
    const side = pushedSides(z, lb, ub),
      held = lanes.keep(isBounded(side), lanes.mul(side, z)),
      curved = lanes.mul(x, Px),
      straight = lanes.mul(x, q),
      own = lanes.add(curved, straight),
      term = lanes.add(lanes.add(own, held), timesEach(0, slope)),
      next = lanes.add(gap, term);
    dual = lanes.larger(dual, lanes.larger(lanes.abs(slope), lanes.drop(isBounded(side), lanes.abs(z))));
    dualSize = lanes.larger(dualSize, lanes.larger(lanes.abs(Px), lanes.abs(q)));
    primal = lanes.larger(primal, lanes.keep(real, distances(x, lb, ub)));
    primalSize = lanes.larger(primalSize, lanes.abs(x));
    quadratic = lanes.add(quadratic, curved);
    linear = lanes.add(linear, straight);
    gapLost = lanes.add(gapLost, lostInSums(gap, term, next));
    if (compensated)
      gapLost = lanes.add(gapLost, lanes.add(lostInSums(curved, straight, own), lostInSums(own, held, term)));
    gap = next;
  }
  m.primal = lanes.largest(primal);
  m.outside = m.primal > 0;
  m.dual = lanes.largest(dual);
  m.primalSize = lanes.largest(primalSize);
  m.dualSize = lanes.largest(dualSize);
  m.gapSize = abs(lanes.sum(quadratic)) + abs(lanes.sum(linear));
  m.objective = 0.5 * lanes.sum(quadratic) + lanes.sum(linear);
  addToGap(m, gap, gapLost);
}

function measureRows(m: Measures, point: Point, compensated: bool): void {
  const problem = m.problem,
    zero = lanes.splat(0);
  let penalties = zero,
    primal = zero,
    stray = zero,
    primalSize = zero,
    gap = zero,
    gapLost = zero;
  for (let i = 0, rows = problem.m; i < rows; i += LANES) {
    const real = lanes.within(i, rows),
      Ax = at(m.Ax, i),
      y = lanes.keep(real, at(point.y, i)),
      l = at(problem.l, i),
      u = at(problem.u, i),
      penalty = at(problem.penalty, i),
      soft = lanes.both(real, isBounded(penalty)),
      past = compensated ? distances(at(m.AxLost, i), lanes.sub(l, Ax), lanes.sub(u, Ax)) : distances(Ax, l, u),
      violation = lanes.keep(real, past),
      side = pushedSides(y, l, u),
      paid = lanes.keep(soft, lanes.mul(penalty, violation)),
      term = lanes.add(lanes.addProduct(timesEach(0, Ax), lanes.keep(isBounded(side), side), y), paid),
      next = lanes.add(gap, term);
    primal = lanes.larger(primal, lanes.drop(soft, violation));
    primalSize = lanes.larger(primalSize, lanes.abs(Ax));
    stray = lanes.larger(stray, lanes.sub(lanes.abs(y), lanes.keep(lanes.both(real, isBounded(side)), penalty)));
    penalties = lanes.add(penalties, paid);
    gapLost = lanes.add(gapLost, lostInSums(gap, term, next));
    gap = next;
  }
  m.primal = larger(m.primal, lanes.largest(primal));
  m.dual = larger(m.dual, lanes.largest(stray));
  m.stray = lanes.largest(stray) > 0;
  m.primalSize = larger(m.primalSize, lanes.largest(primalSize));
  m.objective += lanes.sum(penalties);
  addToGap(m, gap, gapLost);
}

/**
 * After the products. If not `compensated`, the results are what a caller would find with plain sums. The gap is a
 * small difference of long sums, so it always carries its rounding error. A NaN or an infinity in the point makes it NaN.
 */
export function measureResiduals(m: Measures, point: Point, compensated: bool): void {
  m.gap = m.gapLost = 0;
  measureVariables(m, point, compensated);
  measureRows(m, point, compensated);
  m.gap += m.gapLost;
}
