// A support vector machine with a Gaussian kernel, trained through its dual.
import { solve } from "qpwasm";

// Points on a spiral, labelled +1 inside the unit circle. Every 13th label is wrong.
export const points = Array.from({ length: 80 }, (_, i) => {
  const radius = Math.sqrt((i + 0.5) / 40);
  return [radius * Math.cos(2.4 * i), radius * Math.sin(2.4 * i)];
});
export const labels = points.map((point, i) => (Math.hypot(...point) < 1 ? 1 : -1) * (i % 13 === 12 ? -1 : 1));
export const kernel = (a, b) => Math.exp(-((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2));
export const C = 5;

// Minimise ½ Σ α[i] α[j] labels[i] labels[j] K(i, j) − Σ α[i], with labels'α = 0 and 0 ≤ α ≤ C.
const result = solve({
  P: points.map((a, i) => points.map((b, j) => labels[i] * labels[j] * kernel(a, b))),
  q: points.map(() => -1),
  A: [labels],
  l: 0,
  u: 0,
  lb: 0,
  ub: C,
});
if (result.status !== "optimal") throw new Error(result.message);

const alpha = result.x;
const bias = result.y[0]; // The multiplier of the equality.
const support = [...alpha.keys()].filter((i) => alpha[i] > 1e-6 * C);
const score = (point) => support.reduce((sum, i) => sum + alpha[i] * labels[i] * kernel(points[i], point), bias);

const correct = points.filter((point, i) => Math.sign(score(point)) === labels[i]);
console.log(`${support.length} support vectors; ${correct.length} of ${points.length} labels reproduced`);
for (const x of [0, 0.5, 1, 1.5]) console.log(`score at (${x}, 0): ${score([x, 0]).toFixed(4)}`);
