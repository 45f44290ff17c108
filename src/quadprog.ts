// A drop-in for the npm package quadprog 1.6.1. Its arrays start at index 1.
import { solve } from "./index.js";

/** Entry 0 is ignored. */
export type Vector = ArrayLike<number | null | undefined>;
/** Row 0 and column 0 are ignored. */
export type Matrix = ArrayLike<Vector | null | undefined>;

/** Every array starts at index 1. If the sizes of the arguments disagree, there is only the message. */
export interface Solution {
  solution: number[];
  /** One for each constraint, never negative. */
  Lagrangian: number[];
  /** The objective is `value[1]`. */
  value: number[];
  unconstrained_solution: number[];
  /** The solver's own count, then 0. */
  iterations: number[];
  /** The active constraints in rising order, then zeros. */
  iact: number[];
  /** Empty on success. */
  message: string;
}

const INCONSISTENT = "constraints are inconsistent, no solution!";
const NOT_DEFINITE = "matrix D in quadratic function is not positive definite!";
/** Arrays up to this many entries are kept for the next call: making them costs as much as a small solve. */
const KEPT_ENTRIES = 2 ** 18;

type Rows = ArrayLike<ArrayLike<number>>;

class Workspace {
  readonly P: Float64Array;
  /** D = LL', row-major. */
  readonly L: Float64Array;
  readonly A: Float64Array;
  readonly q: Float64Array;
  readonly l: Float64Array;
  readonly u: Float64Array;

  constructor(
    readonly n: number,
    readonly m: number,
  ) {
    this.P = new Float64Array(n * n);
    this.L = new Float64Array(n * n);
    this.A = new Float64Array(m * n);
    this.q = new Float64Array(n);
    this.l = new Float64Array(m);
    this.u = new Float64Array(m);
  }
}

let kept: Workspace | undefined;

function workspace(n: number, m: number): Workspace {
  if (kept?.n === n && kept.m === m) return kept;
  const made = new Workspace(n, m);
  if (n * (2 * n + m) <= KEPT_ENTRIES) kept = made;
  return made;
}

/** Fills P and L from D's upper triangle. False at a pivot that is not positive, which is quadprog's test. */
function factor(D: Rows, { n, P, L }: Workspace): boolean {
  for (let i = 0; i < n; i++) {
    const row = D[i + 1];
    for (let j = i; j < n; j++) P[i * n + j] = P[j * n + i] = row[j + 1];
  }
  for (let j = 0; j < n; j++) {
    const row = j * n;
    let squares = 0;
    for (let k = 0; k < j; k++) {
      const above = k * n;
      let entry = P[row + k];
      for (let i = 0; i < k; i++) entry -= L[row + i] * L[above + i];
      L[row + k] = entry /= L[above + k];
      squares += entry * entry;
    }
    const pivot = P[row + j] - squares;
    if (pivot <= 0) return false;
    L[row + j] = Math.sqrt(pivot);
  }
  return true;
}

/** Fills L = R' and P = R'R from the upper triangular R⁻¹. False if that is singular. */
function unfactor(inverse: Rows, { n, P, L }: Workspace): boolean {
  for (let j = 0; j < n; j++) {
    if (inverse[j + 1][j + 1] === 0) return false;
    for (let i = j; i >= 0; i--) {
      const row = inverse[i + 1];
      let entry = i === j ? 1 : 0;
      for (let k = i + 1; k <= j; k++) entry -= row[k + 1] * L[j * n + k];
      L[j * n + i] = entry / row[i + 1];
    }
    for (let i = 0; i <= j; i++) {
      let entry = 0;
      for (let k = 0; k <= i; k++) entry += L[i * n + k] * L[j * n + k];
      P[i * n + j] = P[j * n + i] = entry;
    }
  }
  return true;
}

/** x becomes D⁻¹x. */
function substitute(x: number[], { n, L }: Workspace): void {
  for (let i = 0; i < n; i++) {
    let entry = x[i + 1];
    for (let k = 0; k < i; k++) entry -= L[i * n + k] * x[k + 1];
    x[i + 1] = entry / L[i * n + i];
  }
  for (let i = n - 1; i >= 0; i--) {
    const entry = (x[i + 1] /= L[i * n + i]);
    for (let k = 0; k < i; k++) x[k + 1] -= L[i * n + k] * entry;
  }
}

/** Entries 1 to `length`, with a hole at 0 as in quadprog. */
function zeros(length: number): number[] {
  const list = new Array<number>(length > 0 ? length + 1 : 0);
  for (let i = 1; i <= length; i++) list[i] = 0;
  return list;
}

/** quadprog's complaints, in its order of precedence. */
function mismatch(D: Rows, d: Vector, A: Rows, b: Vector, meq: number): string | undefined {
  const m = A[1].length - 1;
  if (meq > m || meq < 0) return "Value of meq is invalid!";
  if (b.length !== m + 1) return "Amat and bvec are incompatible!";
  if (A.length !== D.length) return "Amat and dvec are incompatible!";
  if (d.length !== D.length) return "Dmat and dvec are incompatible!";
  if (D[1].length !== D.length) return "Dmat is not symmetric!";
  return undefined;
}

/**
 * Minimises ½x'Dx − d'x subject to A'x ≥ b, the first `meq` as equalities. `Amat[variable][constraint]`. Only D's upper
 * triangle is read; with `factorized = [0, 1]` it holds R⁻¹, where D = R'R. The arguments are not changed.
 */
export function solveQP(
  Dmat: Matrix,
  dvec: Vector,
  Amat: Matrix,
  bvec: Vector = [],
  meq = 0,
  factorized?: Vector,
): Solution {
  const D = Dmat as Rows;
  const columns = Amat as Rows;
  const message = mismatch(D, dvec, columns, bvec, meq);
  if (message) return { message } as Solution;

  const n = D.length - 1;
  const m = bvec.length - 1;
  const space = workspace(n, m);
  const { P, A, q, l, u } = space;
  const answer: Solution = {
    solution: zeros(n),
    Lagrangian: zeros(m),
    value: zeros(1),
    unconstrained_solution: zeros(n),
    iterations: zeros(2),
    iact: zeros(m),
    message: "",
  };
  for (let j = 0; j < n; j++) q[j] = -(answer.unconstrained_solution[j + 1] = dvec[j + 1] as number);
  if (!(factorized && factorized[1] !== 0 ? unfactor(D, space) : factor(D, space))) {
    answer.message = NOT_DEFINITE;
    return answer;
  }
  substitute(answer.unconstrained_solution, space);

  for (let j = 0; j < n; j++) {
    const column = columns[j + 1];
    for (let i = 0; i < m; i++) A[i * n + j] = column[i + 1];
  }
  for (let i = 0; i < m; i++) {
    l[i] = bvec[i + 1] as number;
    u[i] = i + 1 <= meq ? l[i] : Infinity;
  }
  const result = solve({ P: { rows: n, cols: n, values: P }, q, A: { rows: m, cols: n, values: A }, l, u });

  for (let j = 0; j < n; j++) answer.solution[j + 1] = result.x[j];
  answer.value[1] = result.objective;
  answer.iterations[1] = result.iterations;
  if (result.status === "infeasible") {
    answer.message = INCONSISTENT;
    return answer;
  }
  // Only a D that is singular to rounding lets the objective fall without limit.
  if (result.status === "unbounded") answer.message = NOT_DEFINITE;
  else if (result.status !== "optimal" && result.status !== "local-optimum") answer.message = result.message;
  for (let i = 0, active = 0; i < m; i++) {
    answer.Lagrangian[i + 1] = Math.abs(result.y[i]);
    if (result.y[i] !== 0) answer.iact[++active] = i + 1;
  }
  return answer;
}

/** For `import quadprog from`, which works with the CommonJS original. */
export default { solveQP };
