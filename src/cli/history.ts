import type { Progress } from "../types.js";

/** About one for each pixel across the plot. */
const MOST_POINTS = 600;

/** An even sample of the iterations, of bounded size however long the solve. */
export class History {
  points: Progress[] = [];
  private seen = 0;
  private stride = 1;

  add(progress: Progress): void {
    if (this.seen++ % this.stride !== 0) return;
    if (this.points.push(progress) < MOST_POINTS) return;
    this.points = this.points.filter((_, k) => k % 2 === 0);
    this.stride *= 2;
  }
}
