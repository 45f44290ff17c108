// The methods by name, and the class of problems that each takes.
import { InputError } from "../../errors.js";
import { DENSE_LIMIT } from "../../linalg/null-space.js";
import { ActiveSet } from "../../methods/active-set/index.js";
import { AugmentedLagrangian } from "../../methods/augmented-lagrangian/index.js";
import { DualActiveSet } from "../../methods/dual-active-set/index.js";
import { InteriorPoint } from "../../methods/interior-point/index.js";
import { PrimalDualActiveSet } from "../../methods/primal-dual-active-set/index.js";
import { ProjectedGradient } from "../../methods/projected-gradient/index.js";
import { ReflectiveNewton } from "../../methods/reflective-newton/index.js";
import type { Method, Task } from "../../methods/task.js";
import type { AttemptName, MethodName } from "../../types.js";
import type { Session } from "../session/session.js";

export const METHODS: Record<Exclude<AttemptName, "branch-and-bound">, new (task: Task) => Method> = {
  "reflective-newton": ReflectiveNewton,
  "active-set": ActiveSet,
  "augmented-lagrangian": AugmentedLagrangian,
  "interior-point": InteriorPoint,
  "dual-active-set": DualActiveSet,
  "projected-gradient": ProjectedGradient,
  "primal-dual-active-set": PrimalDualActiveSet,
};

/** Throws an `InputError` that names a method that fits, if the caller asked for one that does not. */
export function requireFit(session: Session): void {
  const { method } = session.options;
  if (method === undefined || method === "auto") return;
  const { n, m } = session.form.original;
  const refuse = (reason: string, fits: MethodName): never => {
    throw new InputError(`"${method}" ${reason}. Use "${fits}".`);
  };
  if (method === "reflective-newton" && m > 0) refuse("takes bounds only, and A has rows", "interior-point");
  if ((method === "active-set" || method === "dual-active-set") && n > DENSE_LIMIT) {
    refuse(
      `is dense, and takes up to ${DENSE_LIMIT} variables; this problem has ${n}`,
      m === 0 ? "reflective-newton" : "interior-point",
    );
  }
  if (method === "dual-active-set" && session.hessian.definite) return;
  if ((method === "augmented-lagrangian" || method === "dual-active-set") && !session.isConvex()) {
    const fits = m === 0 ? "reflective-newton" : n <= DENSE_LIMIT ? "active-set" : "interior-point";
    refuse("needs a convex problem, and P is not positive semidefinite", fits);
  }
}
