// min g's + ½s'As subject to ‖s‖ ≤ Δ, in two dimensions: the appendix of Coleman and Li (1992).

const MAX_SECULAR_STEPS = 100;
const SECULAR_TOLERANCE = 1e-12;

export type Pair = [number, number];

/** The solution in the eigenvectors' coordinates, for eigenvalues λ₁ ≤ λ₂ and α = −V'g of (7.3). */
function solveDiagonal(lambda1: number, lambda2: number, alpha1: number, alpha2: number, radius: number): Pair {
  // The unknown is t = λ₁ + λ, which keeps its digits when the case is nearly hard.
  const spread = lambda2 - lambda1;
  const over = (alpha: number, divisor: number): number => (alpha === 0 ? 0 : alpha / divisor);
  // No root lies left of this: there λ < 0, or one coordinate alone exceeds Δ.
  let t = Math.max(lambda1, Math.abs(alpha1) / radius, Math.abs(alpha2) / radius - spread);
  for (let step = 0; ; step++) {
    const s1 = over(alpha1, t);
    const s2 = over(alpha2, t + spread);
    const norm = Math.hypot(s1, s2);
    // Case 3, the hard case: the eigenvector of λ₁ makes up the length, (7.9).
    if (t === 0 && lambda1 < 0 && norm < radius) return [Math.sqrt(radius * radius - s2 * s2), s2];
    if (norm <= radius * (1 + SECULAR_TOLERANCE) || step === MAX_SECULAR_STEPS) return [s1, s2];
    // Newton's method on (7.6), which is convex, so that it approaches the root from the left.
    t += ((norm / radius - 1) * norm * norm) / (over(s1 * s1, t) + over(s2 * s2, t + spread));
  }
}

/** A = [a b; b c] */
export function solveTrustRegion(a: number, b: number, c: number, g1: number, g2: number, radius: number): Pair {
  // (7.2): the rotation by this angle turns the first axis into the eigenvector of the smaller eigenvalue.
  const angle = 0.5 * Math.atan2(-2 * b, c - a);
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  const lambda1 = a * cos * cos + 2 * b * cos * sin + c * sin * sin;
  const lambda2 = Math.max(lambda1, a * sin * sin - 2 * b * cos * sin + c * cos * cos);
  const [s1, s2] = solveDiagonal(lambda1, lambda2, -(cos * g1 + sin * g2), -(cos * g2 - sin * g1), radius);
  return [cos * s1 - sin * s2, sin * s1 + cos * s2];
}
