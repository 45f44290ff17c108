import type { Start, Suspicion } from "../methods/task.js";
import { chooseMethod, setUpMethod } from "./methods.js";
import type { Session } from "./session.js";

/** Runs a method on the session's problem, and leaves its best point there. */
export function search(session: Session, start: Start): Suspicion {
  session.method = chooseMethod(session);
  const suspicion = setUpMethod(session.method, session).run(start);
  session.settle();
  return suspicion;
}
