// The efficient frontier: for each target return, the long-only portfolio of least variance.
import { Solver } from "qpwasm";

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

// Minimise ½w'Σw. The weights add up to 1, and the second row is the expected return.
const solver = new Solver({
  P: covariance,
  q: assets.map(() => 0),
  A: [assets.map(() => 1), mean],
  l: [1, null],
  u: [1, null],
  lb: 0,
  ub: largestWeight,
});

const print = (cells) => console.log(cells.map((cell) => cell.padStart(10)).join(""));
print(["target %", "risk %", ...assets]);
for (const target of [0.04, 0.05, 0.06, 0.07, 0.08]) {
  // Only one side changes, so the solver keeps its set-up and starts from the last answer.
  solver.update({ l: [1, target] });
  const { status, message, x, objective } = solver.solve();
  if (status !== "optimal") throw new Error(message);
  print([target, Math.sqrt(2 * objective), ...x].map((share) => (100 * share).toFixed(2)));
}
solver.dispose();
