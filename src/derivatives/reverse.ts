// The gradient of a function of the answer in all the data: the transpose of forward.ts, step by step.
import type { CanonicalProblem } from "../input/problem.js";
import { readFields, readNumber, readRates } from "./arguments.js";
import { fillPattern, type Pattern, RankTwo } from "./pattern.js";
import type { FaceSystem } from "./system.js";
import type { Gradient } from "./types.js";

const FIELDS = ["x", "y", "z", "objective"];

const negated = (value: number): number => -value;

export function gradientOf(
  { problem, sense, triangle }: CanonicalProblem,
  system: FaceSystem,
  patterns: Record<"P" | "A", Pattern>,
  source: unknown,
): Gradient {
  const given = readFields("gradient", source, FIELDS);
  const { n, m } = problem;
  const { x, y, z, variableSides, rowSides, beyond, excess } = system.face;
  const offset = readNumber("objective", given.objective);
  const weight = sense * offset;
  const right = { x: readRates("x", given.x, n, "variable"), y: readRates("y", given.y, m, "row") };
  // (a, b) becomes the solution of the adjoint system. On a bound, a is the given gradient in z.
  const [a, b] = [readRates("z", given.z, n, "variable"), new Float64Array(m)];
  for (let j = 0; j < n; j++) if (variableSides[j] === 0) a[j] = 0;
  const left = system.solve(right, { x: a, y: b });

  // The gradient in P is half·x' + x·half'.
  const [q, lb, ub, half] = [n, n, n, n].map((length) => new Float64Array(length));
  for (let j = 0; j < n; j++) {
    q[j] = sense * (weight * x[j] - a[j]) + 0;
    half[j] = (sense * ((weight * x[j]) / 2 - a[j])) / 2;
    if (variableSides[j] !== 0) (variableSides[j] > 0 ? ub : lb)[j] = left.x[j] - weight * z[j];
  }
  const [l, u, penalty] = [m, m, m].map((length) => new Float64Array(length));
  for (let i = 0; i < m; i++) {
    b[i] -= weight * y[i];
    (rowSides[i] + beyond[i] > 0 ? u : l)[i] = b[i];
    if (beyond[i] !== 0) penalty[i] = beyond[i] * left.y[i] + weight * excess[i];
  }
  const P = fillPattern(patterns.P, new RankTwo(half, x, x, half, triangle));
  const A = fillPattern(patterns.A, new RankTwo(y.map(negated), a, b.map(negated), x));
  return { P, q, A, l, u, lb, ub, penalty, offset, differentiable: system.differentiable };
}
