// The least risky portfolio of at most three holdings, none of them under 10%, beside the one without these limits.
import { solve } from "qpwasm";

const assets = ["bonds", "bills", "property", "equities", "emerging", "gold", "timber", "utilities"];
export const mean = [0.03, 0.02, 0.055, 0.075, 0.09, 0.04, 0.05, 0.05];
// Each asset moves with the market by its beta, and has some risk of its own.
const beta = [0.1, 0, 0.7, 1, 1.3, -0.1, 0.4, 0.5];
const own = [0.05, 0.03, 0.1, 0.07, 0.16, 0.15, 0.12, 0.09];
const marketVariance = 0.0196;
export const covariance = beta.map((a, i) =>
  beta.map((b, j) => marketVariance * (a * b) + (i === j ? own[i] ** 2 : 0)),
);
export const [target, least, atMost] = [0.05, 0.1, 3];

const free = { P: covariance, A: [mean.map(() => 1), mean], l: [1, target], u: [1, null], lb: 0, ub: 1 };
const few = {
  ...free,
  lb: least,
  variableTypes: "semicontinuous",
  cardinality: [{ variables: [...assets.keys()], atMost }],
};

const percent = (share) => `${(100 * share).toFixed(1)}%`;
for (const problem of [free, few]) {
  const { x, objective } = solve(problem);
  const held = assets.flatMap((name, j) => (x[j] > 1e-9 ? `${name} ${percent(x[j])}` : []));
  console.log(`risk ${percent(Math.sqrt(2 * objective))}: ${held.join(", ")}`);
}
