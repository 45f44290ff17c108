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

  constructor(private readonly spawn: () => Worker) {}

  get running(): boolean {
    return this.worker !== undefined;
  }

  start(request: Request, onReply: (reply: Reply | Failure) => void): void {
    this.stop();
    const worker = (this.worker = this.spawn());
    const relay = (reply: Reply | Failure): void => {
      if (this.worker === worker) onReply(reply);
    };
    worker.onmessage = (event) => relay(event.data);
    worker.onerror = (event) => relay(failure(event.message ?? "The worker could not start."));
    worker.postMessage(request);
  }

  stop(): void {
    this.worker?.terminate();
    this.worker = undefined;
  }
}
