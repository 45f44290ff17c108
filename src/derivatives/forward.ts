// The rates of the answer along one direction of the data. On the face, Px + q + A'y + z = 0 and Ax = side give
//   P·dx + A'·dy + dz = −(dP·x + dq + dA'·y),   A·dx = dside − dA·x.
import { InputError } from "../errors.js";
import { readConstraints, readHessian } from "../input/matrix.js";
import { type CanonicalProblem, readTriangle } from "../input/problem.js";
import type { Arena } from "../runtime/arena.js";
import { readFields, readNumber, readRates } from "./arguments.js";
import { product } from "./matrices.js";
import type { FaceSystem } from "./system.js";
import type { Derivative } from "./types.js";

const FIELDS = ["P", "triangle", "q", "A", "l", "u", "lb", "ub", "penalty", "offset"];

export function derivativeOf(
  scratch: Arena,
  canonical: CanonicalProblem,
  system: FaceSystem,
  source: unknown,
): Derivative {
  const change = readFields("derivative", source, FIELDS);
  const { sense } = canonical;
  const { n, m } = canonical.problem;
  const { x, y, z, variableSides, rowSides, beyond, excess } = system.face;
  const [dq, dlb, dub] = ["q", "lb", "ub"].map((field) => readRates(field, change[field], n, "variable"));
  const [dl, du, dpenalty] = ["l", "u", "penalty"].map((field) => readRates(field, change[field], m, "row"));
  const triangle = change.triangle === undefined ? canonical.triangle : readTriangle(change.triangle);
  const dPx = product(scratch, readHessian(scratch, change.P, n, triangle), x);
  const right = { x: new Float64Array(n), y: new Float64Array(m) };
  let [dAx, dAty]: Float64Array[] = [right.y, right.x];
  if (change.A !== undefined && change.A !== null) {
    const dAt = readConstraints(scratch, change.A, n);
    if (dAt.cols !== m) throw new InputError(`A has ${dAt.cols} rows, but this Solver's has ${m}.`);
    [dAx, dAty] = [product(scratch, dAt, x, true), product(scratch, dAt, y)];
  }

  // The objective's rate is the Lagrangian's at the answer, since that is stationary.
  let objective = 0;
  const rates = { x: new Float64Array(n), y: new Float64Array(m) };
  for (let j = 0; j < n; j++) {
    right.x[j] = -(sense * (dPx[j] + dq[j]) + dAty[j]);
    if (variableSides[j] !== 0) rates.x[j] = variableSides[j] > 0 ? dub[j] : dlb[j];
    objective += sense * (dPx[j] / 2 + dq[j]) * x[j] - z[j] * rates.x[j];
  }
  for (let i = 0; i < m; i++) {
    right.y[i] = (rowSides[i] + beyond[i] > 0 ? du[i] : dl[i]) - dAx[i];
    if (beyond[i] !== 0) rates.y[i] = beyond[i] * dpenalty[i];
    objective += excess[i] * dpenalty[i] - y[i] * right.y[i];
  }
  const dz = system.solve(right, rates).x;
  for (let j = 0; j < n; j++) if (variableSides[j] === 0) dz[j] = 0;
  objective = sense * objective + readNumber("offset", change.offset);
  return { ...rates, z: dz, objective, differentiable: system.differentiable };
}
