// A fit becomes a quadratic program in x and the residuals r, so that C'C is never formed:
//     minimise γ²‖r‖² + ridge·‖x‖²   subject to   √wᵢ·((Cx)ᵢ − dᵢ) = γ·rᵢ,   where γ is the size of C's entries.
import { InputError } from "../errors.js";
import { eachEntry } from "../linalg/entries.js";
import { storedEntries } from "../linalg/matrix.js";
import type { Arena } from "../runtime/arena.js";
import type { Vector } from "../runtime/handles.js";
import { areLimits, readChoices } from "./choices.js";
import { readConstraints } from "./matrix.js";
import { columnsOf } from "./matrix/outline.js";
import { type CanonicalProblem, readProblem } from "./problem.js";
import { adviceOn } from "./spelling.js";
import { describe, isRecord, listOf, readVector } from "./values.js";

const FIELDS = "C d weights ridge A l u penalty lb ub variableNames rowNames variableTypes cardinality".split(" ");
const EACH_SAMPLE = "one for each row of C";

/** The caller's variables and rows come first; then there is one of each for every row of C. */
export interface Fit {
  canonical: CanonicalProblem;
  n: number;
  m: number;
  gamma: number;
}

function variablesOf(C: unknown): number {
  const count = columnsOf(C);
  if (count !== undefined) return count;
  throw new InputError(
    `C is ${describe(C)}, but must be an array of rows, at least one, or { rows, cols, values, … }.`,
  );
}

function readWeights(arena: Arena, field: string, source: unknown, length: number, reason: string): Float64Array {
  const list =
    typeof source === "number" ? new Float64Array(length).fill(source) : listOf(field, source, length, reason);
  const weights = arena.read(readVector(arena, field, list), length);
  const bad = weights.findIndex((weight) => weight < 0);
  if (bad >= 0) throw new InputError(`${field}[${bad}] is ${weights[bad]}, but must not be negative.`);
  return weights;
}

/** States the program above, in plain arrays. */
function lift(
  arena: Arena,
  source: Record<string, unknown>,
): Omit<Fit, "canonical"> & Pick<CanonicalProblem, "rowNames" | "warnings"> & { lifted: object } {
  const n = variablesOf(source.C);
  const Ct = readConstraints(arena, source.C, n, "C");
  const k = Ct.cols;
  const d = arena.read(readVector(arena, "d", listOf("d", source.d, k, EACH_SAMPLE)), k);
  const roots = readWeights(arena, "weights", source.weights ?? 1, k, EACH_SAMPLE).map(Math.sqrt);
  const ridge = readWeights(arena, "ridge", source.ridge ?? 0, n, "one for each column of C");
  const { A, l, u, penalty, lb, ub, variableNames, rowNames: names } = source;
  const { problem, rowNames, warnings } = readProblem(arena, {
    q: new Float64Array(n),
    A,
    l,
    u,
    penalty,
    lb,
    ub,
    variableNames,
    rowNames: names,
  });
  const { m } = problem;
  const choices = readChoices(source, n);
  const { cardinality } = source;
  if (cardinality !== undefined && cardinality !== null && !areLimits(cardinality))
    throw new InputError(`cardinality is ${describe(cardinality)}, but must be a list of { variables, atMost }.`);

  const room = storedEntries(arena, problem.At) + storedEntries(arena, Ct) + k;
  const [rowIdx, colIdx, values] = [new Int32Array(room), new Int32Array(room), new Float64Array(room)];
  let [count, gamma] = [0, 0];
  const add = (i: number, j: number, value: number): void => {
    rowIdx[count] = i;
    colIdx[count] = j;
    values[count++] = value;
  };
  eachEntry(arena, problem.At, add);
  eachEntry(arena, Ct, (i, j, value) => {
    add(m + i, j, roots[i] * value);
    gamma = Math.max(gamma, Math.abs(roots[i] * value));
  });
  gamma ||= 1;
  for (let i = 0; i < k; i++) add(m + i, n + i, -gamma);

  const extend = (vector: Vector, length: number, tail: (i: number) => number): Float64Array =>
    Float64Array.from({ length: length + k }, (_, i) => (i < length ? arena.get(vector, i) : tail(i - length)));
  const diagonal = Int32Array.from({ length: n + k }, (_, j) => j);
  const lifted = {
    P: {
      rows: n + k,
      cols: n + k,
      rowIdx: diagonal,
      colIdx: diagonal,
      values: Float64Array.from(diagonal, (j) => 2 * (j < n ? ridge[j] : gamma * gamma)),
    },
    q: new Float64Array(n + k),
    A: {
      rows: m + k,
      cols: n + k,
      rowIdx: rowIdx.subarray(0, count),
      colIdx: colIdx.subarray(0, count),
      values: values.subarray(0, count),
    },
    l: extend(problem.l, m, (i) => roots[i] * d[i]),
    u: extend(problem.u, m, (i) => roots[i] * d[i]),
    penalty: extend(problem.penalty, m, () => Infinity),
    lb: extend(problem.lb, n, () => -Infinity),
    ub: extend(problem.ub, n, () => Infinity),
    variableTypes: choices?.variableTypes.concat(new Array(k).fill("continuous")),
    cardinality: choices?.cardinality,
  };
  return { lifted, n, m, gamma, rowNames, warnings };
}

export function readFit(arena: Arena, source: unknown): Fit {
  if (!isRecord(source))
    throw new InputError(`The problem is ${describe(source)}, but must be an object with the fields C and d.`);
  for (const key in source) {
    if (!FIELDS.includes(key))
      throw new InputError(`A least-squares problem has no field ${describe(key)}. ${adviceOn(key, FIELDS)}`);
  }
  const { lifted, rowNames, warnings, ...shape } = arena.scratch((scratch) => lift(scratch, source));
  return { canonical: { ...readProblem(arena, lifted), rowNames, warnings }, ...shape };
}
