import type { Arena } from "../runtime/arena.js";
import type { Vector } from "../runtime/handles.js";

/** y ← Mx, for a symmetric M. */
export type Operator = (x: Vector, y: Vector) => void;

/** The pivots of T − σI, for T with diagonal `alpha` and `beta` beside it; undefined unless all are positive. */
function positivePivots(alpha: number[], beta: number[], sigma: number): number[] | undefined {
  const pivots: number[] = [];
  for (let k = 0; k < alpha.length; k++) {
    pivots[k] = alpha[k] - sigma - (k > 0 ? beta[k - 1] ** 2 / pivots[k - 1] : 0);
    if (!(pivots[k] > 0)) return undefined;
  }
  return pivots;
}

/** Bisects to just below the lowest eigenvalue of T, then takes two steps of inverse iteration. */
function lowestEigenvector(alpha: number[], beta: number[]): number[] {
  const bound = 4 * Math.max(...alpha.map(Math.abs), ...beta) || 1;
  let [below, above] = [-bound, bound];
  while (above - below > 1e-12 * bound) {
    const middle = 0.5 * (below + above);
    if (positivePivots(alpha, beta, middle)) below = middle;
    else above = middle;
  }
  const pivots = positivePivots(alpha, beta, below)!;
  const v = alpha.map((_, k) => Number(k === 0));
  for (let step = 0; step < 2; step++) {
    for (let k = 1; k < v.length; k++) v[k] -= (beta[k - 1] / pivots[k - 1]) * v[k - 1];
    for (let k = v.length - 1; k >= 0; k--)
      v[k] = (bound * v[k] - (k + 1 < v.length ? beta[k] * v[k + 1] : 0)) / pivots[k];
  }
  return v;
}

/**
 * Replaces w by the unit vector of least curvature in its Krylov space of dimension `steps`. The recurrence runs
 * twice, to find the combination and then to form it, so that no basis is stored.
 */
export function lanczos(arena: Arena, n: number, multiply: Operator, w: Vector, steps: number): void {
  const { kernels } = arena;
  const norm = (v: Vector): number => Math.sqrt(kernels.dot(n, v, v));
  arena.scratch((scratch) => {
    const vectors = [scratch.vector(n), scratch.vector(n), scratch.vector(n)];
    const sum = scratch.vector(n);
    const alpha: number[] = [];
    const beta: number[] = [];
    const recur = (weights?: number[]): void => {
      let [previous, current, next] = vectors;
      kernels.scale(n, 1 / norm(w), w, current);
      for (let k = 0; k < Math.min(steps, n); k++) {
        if (weights) kernels.addScaled(n, weights[k], current, sum);
        multiply(current, next);
        const size = norm(next);
        alpha[k] = kernels.dot(n, current, next);
        kernels.addScaled(n, -alpha[k], current, next);
        if (k > 0) kernels.addScaled(n, -beta[k - 1], previous, next);
        beta[k] = norm(next);
        if (!(beta[k] > 1e-12 * size)) return;
        kernels.scale(n, 1 / beta[k], next, next);
        [previous, current, next] = [current, next, previous];
      }
    };
    recur();
    if (!Number.isFinite(alpha.at(-1)! + beta.at(-1)!)) return;
    recur(lowestEigenvector(alpha, beta));
    kernels.scale(n, 1 / norm(sum), sum, w);
  });
}
