// The sets of problems on which the solvers are compared.
import { readdirSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import type { Problem } from "../../src/types.js";
import {
  heating,
  kernelMachine,
  linearMachine,
  monotoneFit,
  nonnegativeFit,
  samplePortfolio,
  shipping,
} from "../applications.js";
import { readProblem } from "../built.js";
import { gridFlow, obstacleBelow, obstacleBetween, plantedDense, portfolio, spline, torsion } from "../problems.js";
import { SOLVER_NAMES, type SolverName } from "./solvers.js";

export interface ProblemSet {
  name: string;
  problems: { name: string; make(): Problem | Promise<Problem> }[];
  /** Unless the command line says otherwise. */
  solvers: SolverName[];
  timeLimit: number;
}

export const family = (name: string, make: (size: number) => Problem, ...sizes: number[]): ProblemSet["problems"] =>
  sizes.map((size) => ({ name: `${name} ${size}`, make: () => make(size) }));

const membranes = (...sides: number[]): ProblemSet["problems"] => [
  ...family("obstacle below", obstacleBelow, ...sides),
  ...family("obstacle between", obstacleBetween, ...sides),
  ...family("torsion", torsion, ...sides),
];

/** Strictly convex, so that every peer applies. */
export const MIXED: ProblemSet = {
  name: "peers",
  problems: [
    ...family("dense", plantedDense, 10, 50, 200),
    ...family("portfolio", (assets) => portfolio(assets, assets / 20), 100, 1000),
    ...family("flow", gridFlow, 10, 40),
    ...membranes(20, 70),
    ...family("spline", spline, 6, 12),
  ],
  solvers: SOLVER_NAMES,
  timeLimit: 3,
};

/** What users bring. P is often singular here, so quadprog does not apply. */
export const APPLICATIONS: ProblemSet = {
  name: "applications",
  problems: [
    ...family("sample portfolio", samplePortfolio, 100, 1000),
    ...family("factor portfolio", (assets) => portfolio(assets, assets / 100), 500, 5000),
    ...family("kernel machine", kernelMachine, 200, 1000),
    ...family("linear machine", linearMachine, 300, 3000),
    ...family("nonnegative fit", nonnegativeFit, 50, 500),
    ...family("monotone fit", monotoneFit, 500, 50_000),
    ...family("shipping", shipping, 20, 150),
    ...family("heating", heating, 10, 200),
  ],
  solvers: ["qpwasm", "qpwasm/js", "clarabel", "highs"],
  timeLimit: 10,
};

/** From 10⁴ to 10⁵ variables. */
export const BOUNDS: ProblemSet = {
  name: "bounds",
  problems: [...membranes(100, 316), ...family("spline", spline, 22, 30, 46)],
  solvers: ["qpwasm", "qpwasm/js", "clarabel"],
  timeLimit: 60,
};

const PROBLEM_FILE = /\.(json|mps|qps|sif|lp|qplib)(\.gz)?$/i;

export function folderSet(folder: string): ProblemSet {
  const files = readdirSync(folder).filter((file) => PROBLEM_FILE.test(file));
  return {
    name: basename(resolve(folder)),
    problems: files.sort().map((name) => ({ name, make: () => readProblem(join(folder, name)) })),
    solvers: SOLVER_NAMES,
    timeLimit: 60,
  };
}
