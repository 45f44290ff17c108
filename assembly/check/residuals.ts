// The objective and the three residuals of a point, as docs/reference/statuses.md defines them, from the caller's data.
import { distance, Point } from "../model/problem";
import { ifGreater, larger } from "../vector";
import { lostInSum, Measures } from "./measures";

/** The side that a multiplier pushes on. */
export function pushedSide(multiplier: f64, lower: f64, upper: f64): f64 {
  return ifGreater(multiplier, 0, upper) + ifGreater(0, multiplier, lower);
}

/**
 * After the products. If not `compensated`, the results are what a caller would find with plain sums. The gap is a
 * small difference of long sums, so it always carries its rounding error. A NaN or an infinity in the point makes it NaN.
 */
export function measureResiduals(m: Measures, point: Point, compensated: bool): void {
  const problem = m.problem,
    xs = point.x,
    zs = point.z,
    qs = problem.q,
    lbs = problem.lb,
    ubs = problem.ub,
    Pxs = m.Px,
    Atys = m.Aty,
    slopes = m.slope;
  let quadratic: f64 = 0,
    linear: f64 = 0,
    penalties: f64 = 0,
    primal: f64 = 0,
    dual: f64 = 0,
    primalSize: f64 = 0,
    dualSize: f64 = 0,
    gap: f64 = 0,
    gapLost: f64 = 0;
  for (let j = 0, n = problem.n; j < n; j++) {
    const x = xs[j],
      z = zs[j],
      q = qs[j];
    let Px = Pxs[j];
    const first = Px + q,
      second = first + Atys[j];
    let slope = second + z;
    if (compensated) {
      slope += m.PxLost[j] + m.AtyLost[j] + lostInSum(Px, q, first) + lostInSum(first, Atys[j], second);
      Px += m.PxLost[j];
    }
    slopes[j] = slope;
    dual = larger(dual, abs(slope));
    dualSize = larger(dualSize, larger(abs(Px), abs(q)));
    primal = larger(primal, larger(lbs[j] - x, x - ubs[j]));
    primalSize = larger(primalSize, abs(x));
    quadratic += x * Px;
    linear += x * q;
    // A multiplier adds its side to the dual objective; against a missing side it is a dual residual.
    let side = pushedSide(z, lbs[j], ubs[j]);
    if (abs(side) == Infinity) {
      dual = larger(dual, abs(z));
      side = 0;
    }
    const own = x * Px + x * q,
      term = own + side * z + 0 * slope,
      next = gap + term;
    gapLost += lostInSum(gap, term, next);
    if (compensated) gapLost += lostInSum(x * Px, x * q, own) + lostInSum(own, side * z, term);
    gap = next;
  }
  for (let i = 0, rows = problem.m; i < rows; i++) {
    const Ax = m.Ax[i],
      y = point.y[i],
      l = problem.l[i],
      u = problem.u[i],
      penalty = problem.penalty[i];
    const violation = compensated ? distance(m.AxLost[i], l - Ax, u - Ax) : larger(0, larger(l - Ax, Ax - u));
    primalSize = larger(primalSize, abs(Ax));
    let side = pushedSide(y, l, u);
    if (abs(side) == Infinity) {
      dual = larger(dual, abs(y));
      side = 0;
    }
    let term = side * y + 0 * Ax;
    if (penalty == Infinity) primal = larger(primal, violation);
    else {
      dual = larger(dual, abs(y) - penalty);
      term += penalty * violation;
      penalties += penalty * violation;
    }
    const next = gap + term;
    gapLost += lostInSum(gap, term, next);
    gap = next;
  }
  m.primal = abs(primal);
  m.dual = dual;
  m.gap = gap + gapLost;
  m.primalSize = primalSize;
  m.dualSize = dualSize;
  m.gapSize = abs(quadratic) + abs(linear);
  m.objective = 0.5 * quadratic + linear + penalties;
}
