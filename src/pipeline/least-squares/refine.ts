// Along a singular value σ of C, an error in x shows in the gradient only times σ². So the tolerances, which every
// method stops on, leave x poor when C is ill conditioned. This solves the augmented system of the final face instead,
//
//     [ 0   C' ] [x]   [0]
//     [ C  −I  ] [r] = [d]
//
// with r as an unknown of its own and the first block weighted up, after Björck. Its error goes with 1/σ.
import type { Face, Point } from "../../generated/kernels.js";
import type { Fit } from "../../input/least-squares.js";
import { newFace } from "../../model/face.js";
import { newPoint } from "../../model/problems.js";
import type { Arena } from "../../runtime/arena.js";
import { from, type Vector } from "../../runtime/handles.js";
import type { Session } from "../session/session.js";

/** The least share of ‖C‖² on the diagonal with which a factorization without pivoting still preconditions. */
const REGULARIZATION = 1e-13;
/** What refinement leaves of it. A singular value below its root counts as zero. */
const LEAST = 1e-24;
/** About one step is needed for each singular value that the regularization hides. */
const KRYLOV_STEPS = 60;
const RESTARTS = 6;
const MAX_ROUNDS = 30;

export class FitRefinement {
  private readonly face: Face;
  private readonly weights: Vector;
  private readonly shift: Vector;
  private readonly exactShift: Vector;
  private readonly residual: Vector;
  private readonly step: Vector;
  /** For each row of C, the factor from its multiplier to its r; and how far a unit of that multiplier moves the row. */
  private readonly toResidual: Vector;
  private readonly compliance: Float64Array;

  constructor(
    private readonly arena: Arena,
    private readonly session: Session,
    private readonly fit: Fit,
  ) {
    const { problem, original, units } = session.form;
    const vector = (): Vector => arena.vector(problem.n + problem.m);
    this.face = newFace(arena, problem);
    [this.weights, this.shift, this.exactShift] = [vector(), vector(), vector()];
    [this.residual, this.step, this.toResidual] = [vector(), vector(), vector()];
    this.compliance = new Float64Array(original.n - fit.n).map((_, i) => {
      const entry = -fit.gamma * arena.get(units.rows, fit.m + i) * arena.get(units.variables, fit.n + i);
      const curvature = 2 * units.cost * (fit.gamma * arena.get(units.variables, fit.n + i)) ** 2;
      arena.set(this.toResidual, i, -entry / curvature);
      return (entry * entry) / curvature;
    });
  }

  /** The refined point, if the face settles. The session has no presolve. */
  run(): Point | undefined {
    const { arena, face } = this;
    const { problem, point, shortestLength } = this.session;
    const { kernels } = arena;
    kernels.guessFace(face.ref, point.ref, 1, 0);
    kernels.placeOnFace(face.ref, point.x, point.y);
    for (let round = 0; round < MAX_ROUNDS && this.solveFace(); round++) {
      kernels.surveyFace(face.ref, shortestLength);
      kernels.reviseFace(face.ref, 0, 0, 1, 1, 0);
      if (face.violated + face.wrong === 0) {
        const refined = newPoint(arena, problem);
        kernels.publishFaceAnswer(face.ref, refined.ref);
        return refined;
      }
    }
    return undefined;
  }

  /** The r are eliminated, which leaves each row of C its compliance on the diagonal. */
  private weigh(): void {
    const { arena, fit, compliance } = this;
    const { n, m } = this.session.problem;
    const least = compliance.reduce((a, b) => Math.min(a, b), Infinity);
    const weight = Math.sqrt(least / Math.sqrt(REGULARIZATION));
    for (let k = 0; k < n + m; k++) {
      const unknown = arena.get(this.face.scale, k) !== 0 && !(k >= fit.n && k < n);
      const scale = k < n ? weight : 1 / weight;
      // The caller's rows get the same diagonal in the factor, which keeps it stable, and none in the system.
      const own = k < n ? LEAST / least : k < n + fit.m ? -LEAST * least : -compliance[k - n - fit.m];
      const factored = k < n ? REGULARIZATION / least : Math.min(own, -least);
      arena.set(this.weights, k, unknown ? scale : 0);
      arena.set(this.shift, k, unknown ? factored * scale * scale : Math.sign(factored));
      arena.set(this.exactShift, k, unknown ? own * scale * scale : Math.sign(factored));
    }
  }

  private solveFace(): boolean {
    const { face, fit, weights, residual, step } = this;
    const { problem, kkt } = this.session;
    const { n, m } = problem;
    const { kernels } = this.arena;
    this.weigh();
    if (kkt.factor.factorModified(weights, this.shift, 0, Math.sqrt(REGULARIZATION)) === Infinity) return false;
    for (let restart = 0, before = Infinity; ; restart++) {
      kernels.multiplyEntries(n - fit.n, 1, this.toResidual, from(face.point, n + fit.m), from(face.point, fit.n));
      kernels.faceResidual(face.ref, residual, false);
      if (restart === RESTARTS || before === 0) return true;
      kernels.multiplyEntries(n + m, 1, weights, residual, residual);
      kkt.factor.solveRefined(
        this.exactShift,
        residual,
        step,
        KRYLOV_STEPS,
        1e-10 * kernels.maxAbs(n + m, residual),
        true,
      );
      kernels.multiplyEntries(n + m, 1, weights, step, step);
      kernels.addScaled(n + m, 1, step, face.point);
      const size = kernels.maxAbs(fit.n, step);
      before = size > 0.5 * before || size <= 1e-14 * kernels.maxAbs(fit.n, face.point) ? 0 : size;
    }
  }
}
