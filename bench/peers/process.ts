// A solver's process, seen from outside: a crash, a hang or a lack of memory becomes an error in this one.
import { fork } from "node:child_process";
import { once } from "node:events";
import type { Steps } from "./child.js";

/** Enough of standard error to hold the engine's report of a full heap. */
const KEPT_CHARACTERS = 10_000;
/** Node takes a longer delay for none at all. */
const LONGEST_TIMER = 2 ** 31 - 1;

export class SolverProcess {
  private readonly child = fork(new URL("child.ts", import.meta.url), {
    serialization: "advanced",
    stdio: ["ignore", "ignore", "pipe", "ipc"],
  });
  /** Resolves to how the process ended. */
  private readonly ended: Promise<string>;

  constructor() {
    let log = "";
    this.child.stderr?.on("data", (text) => (log = (log + text).slice(-KEPT_CHARACTERS)));
    this.ended = once(this.child, "close").then(
      ([code, signal]) => (log.includes("out of memory") ? "out of memory" : `crashed with ${signal ?? code}`),
      String,
    );
  }

  /** After an error, the process is fit only to be stopped. */
  async call<Step extends keyof Steps>(
    seconds: number,
    step: Step,
    ...inputs: Parameters<Steps[Step]>
  ): Promise<Awaited<ReturnType<Steps[Step]>>> {
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<string>((resolve) => {
      timer = setTimeout(resolve, Math.min(1000 * seconds, LONGEST_TIMER), "time limit");
    });
    this.child.send({ step, inputs });
    const reply = await Promise.race([once(this.child, "message").catch(String), this.ended, late]);
    clearTimeout(timer);
    if (typeof reply === "string") throw new Error(reply);
    if ("error" in reply[0]) throw new Error(reply[0].error);
    return reply[0].result;
  }

  async stop(): Promise<void> {
    this.child.kill("SIGKILL");
    await this.ended;
  }
}
