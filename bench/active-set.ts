// How the cost of one iteration of the active-set method grows. Set-up and the check are counted in.
import { solve } from "./built.js";
import { compare, solved, table } from "./measure.js";
import { plantedDense } from "./problems.js";

const SIZES = [100, 200, 400, 800];

export function benchActiveSet(): void {
  const row = table(
    "Active set, dense and indefinite, n rows",
    "n",
    "Iterations",
    "µs an iteration",
    "Exponent from 100",
  );
  const runs = SIZES.map((n) => plantedDense(n, 1, -0.2)).map(
    (problem) => () => solved(solve(problem, { method: "active-set" })),
  );
  const times = compare(Object.fromEntries(runs.entries()));
  let first = 0;
  SIZES.forEach((n, k) => {
    const { iterations } = runs[k]();
    const each = (1000 * times[k]) / iterations;
    first ||= each;
    row(n, iterations, each, k === 0 ? "" : Math.log(each / first) / Math.log(n / SIZES[0]));
  });
}
