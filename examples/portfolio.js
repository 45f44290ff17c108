// Rebalancing a portfolio when every trade has a fee. A holding that is nearly right is left alone.
import { abs, dot, Model, quadraticForm, sum } from "qpwasm/model";

const assets = ["bonds", "property", "equities", "gold"];
export const held = [0.55, 0.15, 0.1, 0.2];
export const mean = [0.03, 0.055, 0.075, 0.04];
export const covariance = [
  [0.0025, 0.0013, 0.0008, 0.0015],
  [0.0013, 0.0169, 0.0125, 0.002],
  [0.0008, 0.0125, 0.0256, 0],
  [0.0015, 0.002, 0, 0.0225],
];
export const [aversion, fee] = [2.5, 0.005];

const model = new Model();
const weights = Object.values(model.variables("weight", assets, { lb: 0 }));
const traded = sum(weights.map((weight, j) => abs(weight.minus(held[j]))));
const risk = quadraticForm(covariance, weights);
model.constrain("budget", sum(weights).equals(1));
model.maximize(dot(mean, weights).minus(risk.times(aversion)).minus(traded.times(fee)));

console.log(model.solve());
