// A proximal step is at most the slope over ε long, so along a flat, gentle descent the same step recurs many times.
import { transposeTimes } from "../matrix";
import { isWorking, Place } from "../model/place";
import { Vector } from "../pointer";
import { addScaled, dot, larger, maxAbs, smaller } from "../vector";
import { DualSet, loadLagrangianGradient, normalDot } from "./working";

/** A constraint that changes by less than this share of the step is parallel to it. */
const PARALLEL: f64 = 1e-7;
/** x grows by this factor at most, since far along a ray rounding would hide that it is one. */
const LONGEST: f64 = 100;

/** How many steps d constraint k, which is not in the working set, can take before it meets a side. */
function stepsToSide(W: DualSet, k: i32, rate: f64): f64 {
  const place = W.places[k];
  if (place * rate > 0 || W.problem.weight(k) == 0) return Infinity;
  const upper = place == Place.Inside ? rate > 0 : place > 0;
  return ((upper ? W.problem.upper(k) : W.problem.lower(k)) - W.value[k]) / rate;
}

/** If the last proximal step d stayed on one face, moves the next one's centre on along d, to a minimum or a side. */
export function extendProximalStep(W: DualSet, d: Vector): void {
  const problem = W.problem,
    n = problem.n,
    size = maxAbs(n, d);
  let t = (LONGEST * larger(maxAbs(n, W.value), W.length)) / size;
  for (let k = 0; k < n + problem.m; k++) {
    const rate = normalDot(problem, k, d);
    if (abs(rate) <= PARALLEL * size) continue;
    if (isWorking(W.places[k])) return;
    t = smaller(t, stepsToSide(W, k, rate));
  }
  transposeTimes(problem.P, d, W.work);
  const curvature = dot(n, d, W.work);
  loadLagrangianGradient(W);
  const slope = dot(n, d, W.work);
  if (curvature > 0) t = smaller(t, -slope / curvature);
  if (slope < 0 && t > 0) addScaled(n, t, d, W.value);
}
