// A drop-in for the npm package quadprog 1.6.1. Its arrays start at index 1.
import { solve } from "./index.js";
import { backward, type Factor, factor, forward, type Rows, unfactor } from "./quadprog/factor.js";
import { solveTiny, TINY } from "./quadprog/tiny.js";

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

/** Gives an array of at least the length asked for: the last one, if that will do. */
function reusable(): (length: number) => Float64Array {
  let kept = new Float64Array(0);
  return (length) => {
    if (length <= kept.length) return kept;
    return length <= KEPT_ENTRIES ? (kept = new Float64Array(length)) : new Float64Array(length);
  };
}

const room = { P: reusable(), L: reusable(), A: reusable(), q: reusable(), l: reusable(), u: reusable() };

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

function solveInFull({ n, P }: Factor, d: Rows[0], columns: Rows, b: Rows[0], meq: number, answer: Solution): void {
  const m = b.length - 1;
  const [A, q] = [room.A(m * n).subarray(0, m * n), room.q(n).subarray(0, n)];
  const [l, u] = [room.l(m).subarray(0, m), room.u(m).subarray(0, m)];
  for (let j = 0; j < n; j++) {
    const column = columns[j + 1];
    for (let i = 0; i < m; i++) A[i * n + j] = column[i + 1];
    q[j] = -d[j + 1];
  }
  for (let i = 0; i < m; i++) {
    l[i] = b[i + 1];
    u[i] = i + 1 <= meq ? l[i] : Infinity;
  }
  const result = solve({
    P: { rows: n, cols: n, values: P.subarray(0, n * n) },
    q,
    A: { rows: m, cols: n, values: A },
    l,
    u,
  });
  for (let j = 0; j < n; j++) answer.solution[j + 1] = result.x[j];
  answer.value[1] = result.objective;
  answer.iterations[1] = result.iterations;
  if (result.status === "infeasible") return void (answer.message = INCONSISTENT);
  // Only a D that is singular to rounding lets the objective fall without limit.
  if (result.status === "unbounded") answer.message = NOT_DEFINITE;
  else if (result.status !== "optimal" && result.status !== "local-optimum") answer.message = result.message;
  for (let i = 0; i < m; i++) answer.Lagrangian[i + 1] = Math.abs(result.y[i]);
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
  const factored = { n, P: room.P(n * n), L: room.L(n * n) };
  const answer: Solution = {
    solution: zeros(n),
    Lagrangian: zeros(m),
    value: zeros(1),
    unconstrained_solution: zeros(n),
    iterations: zeros(2),
    iact: zeros(m),
    message: "",
  };
  const d = dvec as Rows[0];
  const b = bvec as Rows[0];
  const unconstrained = room.q(n);
  for (let j = 0; j < n; j++) unconstrained[j] = d[j + 1];
  if (factorized && factorized[1] !== 0 ? unfactor(D, factored) : factor(D, factored)) {
    forward(factored, unconstrained);
    backward(factored, unconstrained);
  } else answer.message = NOT_DEFINITE;
  for (let j = 0; j < n; j++) answer.unconstrained_solution[j + 1] = unconstrained[j];
  if (answer.message) return answer;
  if (n > TINY || !solveTiny(factored, d, columns, b, meq, answer)) solveInFull(factored, d, columns, b, meq, answer);
  for (let i = 1, active = 0; i <= m; i++) if (answer.Lagrangian[i] !== 0) answer.iact[++active] = i;
  return answer;
}

/** For `import quadprog from`, which works with the CommonJS original. */
export default { solveQP };
