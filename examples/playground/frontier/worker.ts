import { Model, quadraticForm, sum } from "qpwasm/model";
import { ASSETS, COVARIANCE, TARGETS } from "./market.js";

export interface Portfolio {
  weights: number[];
  mean: number;
  risk: number;
}

export interface Frontier {
  kind: "frontier";
  /** One for each of the `TARGETS`. */
  portfolios: Portfolio[];
  nodes: number;
  seconds: number;
}

/** For each target return, the portfolio of least risk that holds at most so many assets. */
function traceFrontier(holdings: number): Frontier {
  const model = new Model();
  const weights = model.variables("weight", ASSETS.length, { lb: 0, ub: 1 });
  const target = model.parameter("target", 0);
  const mean = sum(ASSETS.map((asset, j) => weights[j].times(asset.mean)));
  const variance = quadraticForm(COVARIANCE, weights);
  model.constrain("budget", sum(weights).equals(1));
  model.constrain("return", mean.atLeast(target));
  if (holdings < ASSETS.length) model.limitNonzeros(weights, holdings);
  model.minimize(variance);

  let [nodes, seconds] = [0, 0];
  const portfolios = TARGETS.map((wanted) => {
    target.set(wanted);
    const solution = model.solve();
    if (solution.status !== "optimal") throw new Error(solution.message);
    nodes += solution.result.nodes ?? 0;
    seconds += solution.result.seconds;
    return { weights: solution.value(weights), mean: solution.value(mean), risk: Math.sqrt(solution.value(variance)) };
  });
  model.dispose();
  return { kind: "frontier", portfolios, nodes, seconds };
}

export interface Reply extends Frontier {
  unlimited: Portfolio[];
}

const unlimited = traceFrontier(ASSETS.length).portfolios;
onmessage = ({ data: holdings }: MessageEvent<number>) => postMessage({ ...traceFrontier(holdings), unlimited });
