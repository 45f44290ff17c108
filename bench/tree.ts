// Branch and bound: the time to a proof and the nodes a second, and HiGHS beside it on the linear problems.
import { formatProblem } from "../src/io.js";
import type { LeastSquaresProblem, Problem } from "../src/types.js";
import { solve, solveLeastSquares } from "./built.js";
import { bestSubset, covering, facilities, fewHoldings, indefiniteBox, knapsacks, unitCommitment } from "./discrete.js";
import { compare, solved, table } from "./measure.js";
import { installPeers, requirePeer } from "./peers/packages.js";
import { uniformRandom } from "./problems.js";

interface Highs {
  solve(text: string, options: object): { Status: string; ObjectiveValue: number };
}

const method = "branch-and-bound";

function withRows(problem: Problem, m: number): Problem {
  const next = uniformRandom(2);
  return { ...problem, A: Array.from({ length: m }, () => Array.from(problem.q, () => 2 * next() - 1)), u: 0.3 };
}

function benchQuadratic(): void {
  const row = table("Branch and bound, quadratic", "Problem", "Variables", "Nodes", "ms", "Nodes a second");
  const cases: Record<string, Problem | LeastSquaresProblem> = {
    "10 holdings of 100": fewHoldings(100, 10, 1),
    "5 holdings of 100": fewHoldings(100, 5, 1),
    "20 sites, 50 customers": facilities(20, 50, 1),
    "10 units, 8 hours": unitCommitment(10, 8, 1),
    "8 features of 40": bestSubset(1000, 40, 8, 1),
    "nonconvex box, 50": indefiniteBox(50, 0.5, 1),
    "nonconvex box, 80": indefiniteBox(80, 0.5, 1),
    "nonconvex binary, 80": { ...indefiniteBox(80, 0.5, 1), variableTypes: "binary" },
    "nonconvex, 10 rows": withRows(indefiniteBox(30, 1, 1), 10),
  };
  for (const [name, problem] of Object.entries(cases)) {
    const run = () => solved("C" in problem ? solveLeastSquares(problem) : solve(problem, { method }));
    const { x, nodes } = run();
    const { ms } = compare({ ms: run });
    row(name, x.length, nodes!, ms, Math.round((1000 * nodes!) / ms));
  }
}

/** HiGHS is given the same gap. Its time includes reading the problem as text. */
async function benchLinear(): Promise<void> {
  installPeers();
  const highs = await requirePeer<() => Promise<Highs>>("highs")();
  const row = table("Branch and bound, linear", "Problem", "Nodes", "ms", "Nodes a second", "highs ms", "Ratio");
  const cases = {
    "5 knapsacks, 60 items": knapsacks(60, 5, 1),
    "covering 300 × 200": covering(300, 200, 1),
    "10 units, 24 hours": { ...unitCommitment(10, 24, 1), P: undefined },
  };
  for (const [name, problem] of Object.entries(cases)) {
    const text = formatProblem(problem, "lp");
    const theirs = () => highs.solve(text, { mip_rel_gap: 1e-6, output_flag: false }).ObjectiveValue;
    const { objective, nodes, status } = solve(problem, { timeLimit: 5 });
    if (status !== "optimal") {
      row(name, nodes!, "over 5 s", Math.round(nodes! / 5), compare({ theirs }).theirs, "");
      continue;
    }
    if (Math.abs(theirs() / objective - 1) > 2e-6) throw new Error(`HiGHS has another optimum for ${name}`);
    const ms = compare({ ours: () => solve(problem), theirs });
    row(name, nodes!, ms.ours, Math.round((1000 * nodes!) / ms.ours), ms.theirs, ms.theirs / ms.ours);
  }
}

export async function benchTree(): Promise<void> {
  benchQuadratic();
  await benchLinear();
}
