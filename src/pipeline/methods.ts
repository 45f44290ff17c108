// Which method takes which problem.
import { InputError } from "../errors.js";
import { DENSE_LIMIT } from "../linalg/null-space.js";
import { ActiveSet } from "../methods/active-set/index.js";
import { AugmentedLagrangian } from "../methods/augmented-lagrangian/index.js";
import { ReflectiveNewton } from "../methods/reflective-newton/index.js";
import type { Method, Task } from "../methods/task.js";
import type { MethodName } from "../types.js";

export function chooseMethod(task: Task): MethodName {
  const { options, problem } = task;
  if (options.method !== undefined && options.method !== "auto") return options.method;
  return problem.m === 0 ? "reflective-newton" : task.isConvex() ? "augmented-lagrangian" : "active-set";
}

export function setUpMethod(name: MethodName, task: Task): Method {
  if (name === "reflective-newton") {
    if (task.problem.m > 0)
      throw new InputError('"reflective-newton" takes bounds only, and A has rows. Use "augmented-lagrangian".');
    return new ReflectiveNewton(task);
  }
  if (name === "active-set") {
    if (task.problem.n > DENSE_LIMIT)
      throw new InputError(
        `"${name}" is dense, and takes up to ${DENSE_LIMIT} variables; this problem has ${task.problem.n}. Use "auto".`,
      );
    return new ActiveSet(task);
  }
  if (name !== "augmented-lagrangian") throw new InputError(`The method "${name}" is not available yet.`);
  if (!task.isConvex()) {
    const fits = task.problem.m === 0 ? "reflective-newton" : "active-set";
    throw new InputError(`"${name}" needs a convex problem, and P is not positive semidefinite. Use "${fits}".`);
  }
  return new AugmentedLagrangian(task);
}
