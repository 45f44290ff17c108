// Which method takes which problem.
import { InputError } from "../errors.js";
import { ReflectiveNewton } from "../methods/reflective-newton/index.js";
import type { Method, Task } from "../methods/task.js";
import type { MethodName } from "../types.js";

export function chooseMethod({ options }: Task): MethodName {
  return options.method === undefined || options.method === "auto" ? "reflective-newton" : options.method;
}

export function setUpMethod(name: MethodName, task: Task): Method {
  if (name !== "reflective-newton")
    throw new InputError(`The method "${name}" is not available yet. Use "reflective-newton".`);
  if (task.problem.m > 0)
    throw new InputError("Problems with rows (A) are not supported yet: only the bounds lb and ub are.");
  return new ReflectiveNewton(task);
}
