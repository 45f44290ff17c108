// Solves with K = [P A'; A 0] of a face's free variables and held rows, whether or not it is singular.
import { type Matrix, UnitChoice } from "../generated/kernels.js";
import type { Cholesky } from "../linalg/cholesky.js";
import { Kkt } from "../model/kkt.js";
import { problemOn } from "../model/problems.js";
import { newScaledProblem, newUnits } from "../model/scaling.js";
import type { Arena } from "../runtime/arena.js";
import { Deadline } from "../runtime/deadline.js";
import { from, type Vector } from "../runtime/handles.js";

/** As in the polish: enough to factor without pivoting, and little enough that refinement removes it in a few steps. */
const BOUNDS_REGULARIZATION = 1e-13;
const ROWS_REGULARIZATION = 1e-9;
/** Its square is far above rounding, so the factor is accurate even where K is singular. */
const SAFE_REGULARIZATION = 1e-6;
/** Refinement takes about one step for each eigenvalue that the regularization hides. */
const KRYLOV_STEPS = 20;
/** A residual of this share of the right side is as small as rounding allows. */
const ROUNDING = 8 * Number.EPSILON;
/** K is regular if a random right side is solved this well, with a solution too short to come from rounding a zero. */
const PROBE_RESIDUAL = 1e-8;
const PROBE_LENGTH = 1e11;

export class FaceFactor {
  readonly singular: boolean;
  private readonly size: number;
  private readonly factor: Cholesky;
  /** The scaled matrix is cost·U·K·U, with U = diag(units). */
  private readonly units: Vector;
  private readonly cost: number;
  private readonly ones: Vector;
  private readonly zeros: Vector;
  /** The regularization D of the factor: positive for the variables, and negative for the rows. */
  private readonly shift: Vector;
  private readonly b: Vector;
  private readonly x: Vector;
  private readonly work: Vector;

  constructor(
    private readonly arena: Arena,
    P: Matrix,
    private readonly At: Matrix,
  ) {
    const { kernels } = arena;
    const { rows: n, cols: m } = At;
    const size = (this.size = n + m);
    const vectors = Array.from({ length: 7 }, () => arena.vector(size));
    [this.units, this.ones, this.zeros, this.shift, this.b, this.x, this.work] = vectors;
    kernels.fill(size, 1, this.ones);
    // The face gets units of its own, since what it leaves out may have set the problem's.
    const problem = problemOn(arena, P, At);
    kernels.fill(n, -Infinity, problem.lb);
    kernels.fill(n, Infinity, problem.ub);
    kernels.fill(m, Infinity, problem.penalty);
    const [units, scaled] = [newUnits(arena, problem), newScaledProblem(arena, problem)];
    kernels.scaleProblem(problem.ref, units.ref, UnitChoice.New, scaled.ref);
    this.cost = units.cost;
    kernels.copy(n, units.variables, this.units);
    kernels.scale(m, 1 / units.cost, units.rows, from(this.units, n));
    const kkt = new Kkt(arena, scaled, new Deadline());
    // Asking for the nonzeros orders the matrix now, while the ordering knows that it serves one factorization.
    kkt.withFewFactorizations(1, () => kkt.nonzeros >= 0);
    this.factor = kkt.factor;
    const tries = [m === 0 ? BOUNDS_REGULARIZATION : ROWS_REGULARIZATION, SAFE_REGULARIZATION];
    this.singular = !tries.some((regularization) => this.factorsRegular(regularization));
  }

  /** K⁻¹·right. If K is singular, the part of `right` that has no solution is left out, and the solution is short. */
  solve(right: Float64Array): Float64Array {
    const { arena, size, units, b, x } = this;
    const { kernels } = arena;
    arena.view(b, size).set(right);
    kernels.multiplyEntries(size, this.cost, units, b, b);
    // At length 1, the squares in the refinement can neither overflow nor vanish.
    const length = kernels.maxAbs(size, b);
    if (length === 0) return new Float64Array(size);
    kernels.scale(size, 1 / length, b, b);
    if (this.singular) this.solveSingular();
    else this.factor.solveRefined(this.zeros, b, x, KRYLOV_STEPS, ROUNDING);
    kernels.multiplyEntries(size, length, units, x, x);
    return arena.read(x, size);
  }

  /** Factors K + D, and tells from a solve with a random right side whether K itself is regular. */
  private factorsRegular(regularization: number): boolean {
    const { arena, factor, size, ones, shift, b, x } = this;
    const { kernels } = arena;
    const { rows: n, cols: m } = this.At;
    kernels.fill(n, regularization, shift);
    kernels.fill(m, -regularization, from(shift, n));
    if (factor.factorIndefinite(ones, shift) === Infinity) factor.factorModified(ones, shift, 0, regularization);
    kernels.fillRandom(size, 1, b);
    const residual = factor.solveRefined(this.zeros, b, x, KRYLOV_STEPS, PROBE_RESIDUAL);
    return residual <= PROBE_RESIDUAL && kernels.maxAbs(size, x) <= PROBE_LENGTH;
  }

  /**
   * With R = (K + D)⁻¹, T = DR is 1 on the null space and about δ/λ elsewhere. So R(1 + T)(1 − T²)² is 0 on the first,
   * and K⁻¹(1 − T²)³ on the rest. It is linear and symmetric, which keeps the gradient the derivative's adjoint.
   */
  private solveSingular(): void {
    const { arena, factor, size, shift, b, x, work } = this;
    const { kernels } = arena;
    const applyT = (source: Vector): void => {
      factor.solveRefined(shift, source, x, KRYLOV_STEPS, ROUNDING * kernels.maxAbs(size, source));
      kernels.multiplyEntries(size, 1, shift, x, work);
    };
    const removeNullSpace = (vector: Vector): void => {
      applyT(vector);
      applyT(work);
      kernels.addScaled(size, -1, work, vector);
    };
    removeNullSpace(b);
    applyT(b);
    kernels.addScaled(size, 1, work, b);
    // R magnifies what rounding left in the null space, so the second 1 − T² comes after it, as RT²R⁻¹ = (RD)².
    applyT(b);
    kernels.copy(size, x, b);
    applyT(work);
    applyT(work);
    kernels.combine(size, 1, b, -1, x, x);
  }
}
