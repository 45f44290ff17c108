// The worker's side, on either platform.
import { solve } from "../index.js";
import type { Answers } from "../pipeline/batch/answers.js";
import { solveItemsOn } from "../pipeline/batch/solve.js";
import { engineFor } from "../runtime/threads.js";
import type { Options, Problem } from "../types.js";
import { toFailure } from "./errors.js";
import { movableBuffers, Reader, Writer } from "./packet.js";
import { GATE, type Piece, type Reply, type Request, type Watch } from "./thread.js";

export { startThreads } from "../index.js";

type Post = (reply: Reply, transfer: ArrayBuffer[]) => void;

/** A group of jobs that turns out slow is cut short after this long, so that other workers can take the rest. */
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

function solvePiece(problem: Problem, options: Options | undefined, { items, first, endsAt }: Piece): Answers {
  const timeLimit = endsAt < Infinity ? Math.max(0, endsAt - Date.now()) / 1000 : undefined;
  return solveItemsOn(engineFor(options), problem, items, { ...options, timeLimit }, first);
}

export function serve(post: Post): (request: Request) => void {
  // A reply moves its tape to the other thread, so each needs a new one. It is likely to be about as long as the last.
  let lastLength = 0;
  const writer = new Writer((length) => new Float64Array(Math.max(2 * length, lastLength + 256)));
  writer.moves = true;
  return (request) => {
    const reader = new Reader(request.parcel, false);
    const start = performance.now();
    const moved: ArrayBuffer[] = [];
    let count = 0;
    let milliseconds = 0;
    for (; count < request.count && milliseconds < PATIENCE_MILLISECONDS; count++) {
      const problem = reader.read() as Problem;
      const options = reader.read() as Options | undefined;
      const piece = reader.read() as Piece | undefined;
      try {
        if (piece) {
          const answers = solvePiece(problem, options, piece);
          const { codes, x, y, z, objective } = answers;
          writer.extra(answers);
          moved.push(...[codes, x, y, z, objective].map(({ buffer }) => buffer as ArrayBuffer));
        } else
          writer.write(
            solve(problem, request.watch ? { ...options, onProgress: relay(post, request.watch) } : options),
          );
      } catch (error) {
        writer.write(toFailure(error));
      }
      milliseconds = performance.now() - start;
    }
    const { tape, end, extras } = writer.take();
    writer.letGo();
    lastLength = end;
    const parcel = { tapes: [tape.subarray(0, end)], extras };
    post({ parcel, count, milliseconds }, [tape.buffer as ArrayBuffer, ...moved, ...movableBuffers(extras)]);
  };
}
