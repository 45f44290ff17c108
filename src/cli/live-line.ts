/** Work that ends sooner shows no line, which would only flicker. */
const QUIET_MILLISECONDS = 500;
/** As often as the eye can follow. */
const REDRAW_MILLISECONDS = 100;
const ERASE_TO_END = "\x1b[K";

/** One line on standard error that is redrawn during long work. It shows only on a terminal. */
export class LiveLine {
  text = "";
  private readonly startedAt = performance.now();
  private readonly timer?: NodeJS.Timeout;
  private drawn = false;

  constructor(wanted: boolean) {
    if (wanted && process.stderr.isTTY && process.env.TERM !== "dumb") {
      this.timer = setInterval(() => this.draw(), REDRAW_MILLISECONDS);
    }
  }

  private draw(): void {
    const elapsed = performance.now() - this.startedAt;
    if (elapsed < QUIET_MILLISECONDS) return;
    // A line that wraps cannot be redrawn.
    const line = `${(elapsed / 1000).toFixed(1)} s  ${this.text}`.slice(0, (process.stderr.columns || 80) - 1);
    process.stderr.write(`\r${line}${ERASE_TO_END}`);
    this.drawn = true;
  }

  clear(): void {
    if (this.drawn) process.stderr.write(`\r${ERASE_TO_END}`);
    this.drawn = false;
  }

  close(): void {
    clearInterval(this.timer);
    this.clear();
  }
}
