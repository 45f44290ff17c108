// What writing a problem with names costs: beside the same problem as matrices, and for each term of a long sum.
import type { Expression, Model } from "../src/modelling.js";
import type { Problem, TripletMatrix } from "../src/types.js";
import { modelling, solve } from "./built.js";
import { compare, solved, table } from "./measure.js";
import { portfolio } from "./problems.js";

const { dot, square, sum } = modelling;

/** Returns a function that writes a `portfolio` as its author would, from a table of loadings. */
function writerOf(problem: Problem, assets: number, factors: number): () => Model {
  const A = problem.A as TripletMatrix;
  const loadings = Array.from({ length: factors }, () => new Float64Array(assets));
  for (let p = 0; p < A.values.length; p++)
    if (A.rowIdx[p] < factors && A.colIdx[p] < assets) loadings[A.rowIdx[p]][A.colIdx[p]] = A.values[p];
  const variances = Array.from((problem.P as TripletMatrix).values).slice(0, assets);
  const costs = Array.from(problem.q!).slice(0, assets);
  return () => {
    const model = new modelling.Model();
    const w = model.variables("w", assets, { lb: 0 });
    model.constrain("budget", sum(w).equals(1));
    const risk = dot(variances, w.map(square)).plus(sum(loadings.map((row) => square(dot(row, w)))));
    model.minimize(risk.times(0.5).plus(dot(costs, w)));
    return model;
  };
}

function benchFactorModels(): void {
  const row = table(
    "A factor model",
    "Assets × factors",
    "Matrices ms",
    "Model ms",
    "Ratio",
    "With building ms",
    "Ratio",
  );
  for (const [assets, factors] of [
    [500, 20],
    [5000, 50],
  ]) {
    const problem = portfolio(assets, factors);
    const write = writerOf(problem, assets, factors);
    const model = write();
    const [expected, found] = [solve(problem).objective, model.solve().objective];
    if (!(Math.abs(found - expected) <= 1e-6 * Math.abs(expected))) throw new Error(`${found} is not ${expected}.`);
    const { matrices, compiled, whole } = compare({
      matrices: () => solved(solve(problem)),
      compiled: () => solved(model.solve().result),
      whole: () => solved(write().solve().result),
    });
    row(`${assets} × ${factors}`, matrices, compiled, compiled / matrices, whole, whole / matrices);
  }
}

/** A sum over a thousand variables that a loop extends one term at a time, compiled. */
function buildSum(terms: number): Problem {
  const model = new modelling.Model();
  const x = model.variables("x", 1000);
  let total: Expression = sum([]);
  for (let k = 0; k < terms; k++) total = total.plus(x[k % 1000].times(k + 0.5));
  model.minimize(total);
  return model.toProblem();
}

export function benchModels(): void {
  benchFactorModels();
  const row = table("A sum built term by term", "Terms", "Milliseconds", "Nanoseconds a term");
  for (const terms of [1e4, 1e5, 1e6]) {
    const { build } = compare({ build: () => buildSum(terms) });
    row(terms, build, (1e6 * build) / terms);
  }
}
