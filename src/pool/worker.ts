// The worker's side, on either platform.
import { solve } from "../index.js";
import type { Options, Problem } from "../types.js";
import { toFailure } from "./errors.js";
import { movableBuffers, Reader, Writer } from "./packet.js";
import { GATE, type Reply, type Request, type Watch } from "./thread.js";

export { startThreads } from "../index.js";

type Post = (reply: Reply, transfer: ArrayBuffer[]) => void;

/** A batch that turns out slow is cut short after this long, so that other workers can take the rest. */
const PATIENCE_MILLISECONDS = 25;

function relay(post: Post, { gate, stopAt }: Watch): Options["onProgress"] {
  let reports = 0;
  return (progress) => {
    if (stopAt) return ++reports < stopAt;
    if (gate) Atomics.store(gate, 0, GATE.waiting);
    post({ progress }, []);
    if (!gate) return true;
    // A notification meant for the report before may come late.
    while (Atomics.load(gate, 0) === GATE.waiting) Atomics.wait(gate, 0, GATE.waiting);
    return Atomics.load(gate, 0) === GATE.proceed;
  };
}

export function serve(post: Post): (request: Request) => void {
  const writer = new Writer();
  return (request) => {
    const reader = new Reader(request.packet, false);
    const start = performance.now();
    let count = 0;
    let milliseconds = 0;
    for (; count < request.count && milliseconds < PATIENCE_MILLISECONDS; count++) {
      const problem = reader.read() as Problem;
      const options = reader.read() as Options | undefined;
      try {
        writer.write(solve(problem, request.watch ? { ...options, onProgress: relay(post, request.watch) } : options));
      } catch (error) {
        writer.write(toFailure(error));
      }
      milliseconds = performance.now() - start;
    }
    const packet = writer.take();
    post({ packet, count, milliseconds }, [packet.tape.buffer, ...movableBuffers(packet.extras)]);
  };
}
