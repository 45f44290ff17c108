// Predictive control of a cart: plan ten steps, apply the first, and plan again. The cart starts too fast, so a hard
// speed limit would be infeasible. A soft one is broken only for as long as it must be.
import { Model, sum, sumOfSquares } from "qpwasm/model";

export const cart = { dt: 0.5, start: [-8, 3], maxSpeed: 1.5, maxForce: 1 };
export const plan = { horizon: 10, weights: { position: 1, speed: 1, force: 0.5 }, speedPenalty: 100 };
const { dt, maxSpeed, maxForce } = cart;
const { horizon, weights, speedPenalty } = plan;

const model = new Model();
const measured = { position: model.parameter("measured position", 0), speed: model.parameter("measured speed", 0) };
// The state after each step, and the force during it.
const position = model.variables("position", horizon);
const speed = model.variables("speed", horizon);
const force = model.variables("force", horizon, { lb: -maxForce, ub: maxForce });
for (let k = 0; k < horizon; k++) {
  const [p, v] = k === 0 ? [measured.position, measured.speed] : [position[k - 1], speed[k - 1]];
  model.constrain(`motion(${k})`, position[k].equals(sum([p, v.times(dt), force[k].times((dt * dt) / 2)])));
  model.constrain(`thrust(${k})`, speed[k].equals(v.plus(force[k].times(dt))));
  model.constrain(`limit(${k})`, speed[k].between(-maxSpeed, maxSpeed), { penalty: speedPenalty });
}
const costs = Object.entries({ position, speed, force }).map(([name, path]) => sumOfSquares(path).times(weights[name]));
model.minimize(sum(costs).dividedBy(2));

console.log("    time position    speed    force");
let [p, v] = cart.start;
for (let t = 0; t < 16; t++) {
  measured.position.set(p);
  measured.speed.set(v);
  const solution = model.solve();
  if (solution.status !== "optimal") throw new Error(solution.message);
  const f = solution.value(force[0]);
  console.log([t * dt, p, v, f].map((value) => (Math.round(1000 * value) / 1000).toFixed(3).padStart(8)).join(" "));
  [p, v] = [p + dt * v + ((dt * dt) / 2) * f, v + dt * f];
}
