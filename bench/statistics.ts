export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** A shift keeps times far below it from weighing on the mean. The mean of nothing is NaN. */
export const geometricMean = (values: number[], shift = 0): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value + shift), 0) / values.length) - shift;
