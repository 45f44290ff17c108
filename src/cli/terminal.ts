import { cannot } from "./system-error.js";
import { printable } from "./text.js";

/** Keeps a failed write from ending the process. `print` reports those that matter. */
export function watchStreams(): void {
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
}

/** Writes to standard output. A reader that has gone, such as `head`, is no error. */
export function print(text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(text, (error?: NodeJS.ErrnoException | null) => {
      if (error && error.code !== "EPIPE") reject(cannot("write to standard output", error));
      else resolve();
    });
  });
}

export function complain(message: string): void {
  process.stderr.write(`qpwasm: ${printable(message)}\n`);
}

export const warn = (message: string): void => complain(`warning: ${message}`);
