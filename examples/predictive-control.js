// Predictive control of a cart: plan ten steps, apply the first, and plan again. The cart starts too fast, so a hard
// speed limit would be infeasible. A soft one is broken only for as long as it must be.
import { Solver } from "qpwasm";

export const cart = { dt: 0.5, start: [-8, 3], maxSpeed: 1.5, maxForce: 1 };
export const plan = { horizon: 10, weights: { position: 1, speed: 1, force: 0.5 }, speedPenalty: 100 };
const { dt, maxSpeed, maxForce } = cart;

// Step k has three variables, and three rows: two that fix its state, and the speed limit.
const steps = plan.horizon + 1;
const n = 3 * steps;
const [position, speed, force] = [0, 1, 2].map((offset) => (k) => 3 * k + offset);
const repeat = (values) => Array(steps).fill(values).flat();

const A = { rows: n, cols: n, rowIdx: [], colIdx: [], values: [] };
function put(row, col, value) {
  A.rowIdx.push(row);
  A.colIdx.push(col);
  A.values.push(value);
}
for (let k = 0; k < steps; k++) {
  put(3 * k, position(k), 1);
  put(3 * k + 1, speed(k), 1);
  put(3 * k + 2, speed(k), 1);
  if (k === 0) continue;
  put(3 * k, position(k - 1), -1);
  put(3 * k, speed(k - 1), -dt);
  put(3 * k, force(k - 1), (-dt * dt) / 2);
  put(3 * k + 1, speed(k - 1), -1);
  put(3 * k + 1, force(k - 1), -dt);
}

const weights = repeat([plan.weights.position, plan.weights.speed, plan.weights.force]);
const diagonal = [...Array(n).keys()];
const l = repeat([0, 0, -maxSpeed]);
const u = repeat([0, 0, maxSpeed]);
const solver = new Solver({
  P: { rows: n, cols: n, rowIdx: diagonal, colIdx: diagonal, values: weights },
  q: repeat([0, 0, 0]),
  A,
  l,
  u,
  penalty: repeat([Infinity, Infinity, plan.speedPenalty]),
  lb: repeat([-Infinity, -Infinity, -maxForce]),
  ub: repeat([Infinity, Infinity, maxForce]),
});

console.log("    time position    speed    force");
let [p, v] = cart.start;
for (let t = 0; t < 16; t++) {
  // The first two rows hold the measured state.
  l[0] = u[0] = p;
  l[1] = u[1] = v;
  solver.update({ l, u });
  const { status, message, x } = solver.solve();
  if (status !== "optimal") throw new Error(message);
  const f = x[force(0)];
  console.log([t * dt, p, v, f].map((value) => (Math.round(1000 * value) / 1000).toFixed(3).padStart(8)).join(" "));
  [p, v] = [p + dt * v + ((dt * dt) / 2) * f, v + dt * f];
}
solver.dispose();
