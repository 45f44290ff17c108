// The rule of `method: "auto"`. docs/choosing.md gives its reasons.
import { DENSE_LIMIT } from "../linalg/null-space.js";
import type { Start, Task } from "../methods/task.js";
import type { MethodName } from "../types.js";

/** Up to this many variables, the dense active set is as quick as an interior point, and exact. */
const SMALL = 30;
/** Up to this many, it finishes in seconds. */
const MODERATE = 1000;

/** The dual method gains nothing from a sparse P, but up to this many variables it is the quickest all the same. */
const DUAL_SPARSE = 100;
const DUAL_FIRST: MethodName[] = ["dual-active-set", "interior-point", "augmented-lagrangian", "active-set"];

/** The methods to try in turn. Each starts from the best point of those before, until the check accepts one. */
export function chooseMethods(task: Task, start: Start): MethodName[] {
  const { n, m, P } = task.problem;
  if (n <= (P.dense ? MODERATE : DUAL_SPARSE) && m <= 10 * (n + SMALL) && task.hessian.definite) return DUAL_FIRST;
  const dense: MethodName[] = n <= MODERATE || (P.dense && n <= DENSE_LIMIT) ? ["active-set"] : [];
  if (m === 0) return ["reflective-newton", ...dense, "interior-point"];
  if (!task.isConvex())
    return dense.length > 0 || n > DENSE_LIMIT ? [...dense, "interior-point"] : ["interior-point", "active-set"];
  if (n <= SMALL && m <= 10 * SMALL) return ["active-set", "interior-point", "augmented-lagrangian"];
  if (start.x && start.y) return ["augmented-lagrangian", "interior-point", ...dense];
  return ["interior-point", "augmented-lagrangian", "augmented-lagrangian", ...dense];
}
