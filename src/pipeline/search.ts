import type { Start, Suspicion } from "../methods/task.js";
import { chooseMethod, setUpMethod } from "./methods.js";
import type { Session } from "./session.js";
import { searchAgain } from "./starts.js";

/** Runs a method on the session's problem, and leaves its best point there. */
export function search(session: Session, start: Start): Suspicion {
  session.method = chooseMethod(session);
  const method = setUpMethod(session.method, session);
  const suspicion = method.run(start);
  session.settle();
  if ((session.options.starts ?? 1) > 1 && !session.ray && !session.isConvex()) {
    session.measure();
    if (session.wasFeasible) searchAgain(session, method);
  }
  return suspicion;
}
