export interface Failure {
  kind: "error";
  message: string;
}

export const failure = (error: unknown): Failure => ({
  kind: "error",
  message: error instanceof Error ? error.message : String(error),
});

/** One worker at a time. `solve` is synchronous, so the way to stop it at once is to end its worker. */
export class Job<Request, Reply> {
  private worker?: Worker;
  /** A worker that has answered, and can take the next request without loading the solver again. */
  private idle?: Worker;

  constructor(private readonly spawn: () => Worker) {}

  get running(): boolean {
    return this.worker !== undefined;
  }

  start(request: Request, onReply: (reply: Reply | Failure) => void): void {
    this.stop();
    const worker = (this.worker = this.idle ?? this.spawn());
    this.idle = undefined;
    const relay = (reply: Reply | Failure): void => {
      if (this.worker === worker) onReply(reply);
    };
    worker.onmessage = (event) => relay(event.data);
    worker.onerror = (event) => {
      relay(failure(event.message ?? "The worker could not start."));
      if (this.idle !== worker) return;
      worker.terminate(); // It may never have loaded, so it is not used again.
      this.idle = undefined;
    };
    worker.postMessage(request);
  }

  /** The last reply has come. */
  finish(): void {
    [this.idle, this.worker] = [this.worker ?? this.idle, undefined];
  }

  stop(): void {
    this.worker?.terminate();
    this.worker = undefined;
  }
}
