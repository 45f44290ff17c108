// The efficient frontier: for each target return, the long-only portfolio of least variance, and the frontier's slope.
import { dot, Model, quadraticForm, sum } from "qpwasm/model";

const assets = ["bonds", "property", "equities", "emerging", "gold"];
export const mean = [0.03, 0.055, 0.075, 0.095, 0.04];
const volatility = [0.05, 0.13, 0.16, 0.24, 0.15];
const correlation = [
  [1.0, 0.2, 0.1, 0.1, 0.2],
  [0.2, 1.0, 0.6, 0.5, 0.1],
  [0.1, 0.6, 1.0, 0.7, 0.0],
  [0.1, 0.5, 0.7, 1.0, 0.2],
  [0.2, 0.1, 0.0, 0.2, 1.0],
];
export const covariance = correlation.map((row, i) => row.map((rho, j) => rho * volatility[i] * volatility[j]));
export const largestWeight = 0.6;

const model = new Model();
const weights = model.variables("weight", assets.length, { lb: 0, ub: largestWeight });
const target = model.parameter("target", 0);
const variance = quadraticForm(covariance, weights);
model.constrain("budget", sum(weights).equals(1));
model.constrain("return", dot(mean, weights).atLeast(target));
model.minimize(variance);

const print = (cells) => console.log(cells.map((cell) => cell.padStart(10)).join(""));
print(["target %", "risk %", "slope", ...assets]);
for (const wanted of [0.04, 0.05, 0.06, 0.07, 0.08]) {
  // Only a parameter changes, so the solver keeps its set-up and starts from the last answer.
  target.set(wanted);
  const solution = model.solve();
  if (solution.status !== "optimal") throw new Error(solution.message);
  const risk = Math.sqrt(solution.value(variance));
  // The risk that one more unit of return would cost, by the chain rule.
  const slope = solution.rate(variance, target) / (2 * risk);
  print([100 * wanted, 100 * risk, slope, ...solution.value(weights).map((w) => 100 * w)].map((v) => v.toFixed(2)));
}
