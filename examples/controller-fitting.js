// Finds the weights with which a predictive controller pushes a cart as a recorded driver did, by gradient descent
// through the solver.
import { Solver } from "qpwasm";

export const cart = { dt: 0.5, maxForce: 1, horizon: 6 };
/** The driver's position, speed and force. */
export const recorded = [
  [-4, 0, 1],
  [-2, 1.5, -1],
  [-1, 0.2, 0.0783],
  [-0.5, 1, -1],
  [0, -0.6, 0.7273],
  [0.5, 0, -0.1604],
  [1, -1, 0.8914],
  [0.3, 0.3, -0.4599],
];
const { dt, maxForce, horizon } = cart;

// Each step has a position, a speed and a force, and two rows that fix its state. Step 0's state is the measured one.
const steps = [...Array(horizon + 1).keys()];
const n = 3 * steps.length;
const rowOf = (entries) => Array.from({ length: n }, (_, j) => entries[j] ?? 0);
const A = steps.flatMap((k) => {
  const [p, v, f] = [3 * k - 3, 3 * k - 2, 3 * k - 1]; // The step before, whose indices are negative at step 0.
  return [rowOf({ [3 * k]: 1, [p]: -1, [v]: -dt, [f]: (-dt * dt) / 2 }), rowOf({ [3 * k + 1]: 1, [v]: -1, [f]: -dt })];
});
const limits = steps.flatMap(() => [Infinity, Infinity, maxForce]);
const solver = new Solver({ q: rowOf({}), A, l: 0, u: 0, lb: limits.map((limit) => -limit), ub: limits });
const diagonal = [...Array(n).keys()];
const FIRST_FORCE = 2; // Its place in x, after the first position and speed.
const STEP_SIZE = 3;

/** Half the sum of the squared errors in the force, and its gradient in the weights of position and speed. */
function misfit(weights) {
  // Only the ratios matter, so the force's weight is 1.
  const values = steps.flatMap(() => [...weights, 1]);
  solver.update({ P: { rows: n, cols: n, rowIdx: diagonal, colIdx: diagonal, values } });
  let loss = 0;
  const gradient = [0, 0];
  for (const [position, speed, force] of recorded) {
    const sides = A.map((_, i) => [position, speed][i] ?? 0);
    solver.update({ l: sides, u: sides });
    const { status, message, x } = solver.solve();
    if (status !== "optimal") throw new Error(message);
    const error = x[FIRST_FORCE] - force;
    loss += error ** 2 / 2;
    // The gradient in P has P's pattern, and a weight stands in it once for each step.
    const { P } = solver.gradient({ x: rowOf({ [FIRST_FORCE]: error }) });
    for (const k of steps) for (const w of [0, 1]) gradient[w] += P.values[3 * k + w];
  }
  return { loss, gradient };
}

console.log("step     loss position    speed");
let weights = [1, 1];
for (let step = 0; step <= 20; step++) {
  const { loss, gradient } = misfit(weights);
  if (step % 4 === 0)
    console.log(String(step).padStart(4), loss.toFixed(6), ...weights.map((w) => w.toFixed(2).padStart(8)));
  // A step in the weights' logarithms keeps them positive.
  weights = weights.map((weight, w) => weight * Math.exp(-STEP_SIZE * weight * gradient[w]));
}
solver.dispose();
