// Each of these gives NaN for an empty list.

export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

export const rms = (values: ArrayLike<number>): number => Math.sqrt(mean(new Float64Array(values).map((x) => x * x)));

export function standardDeviation(values: ArrayLike<number>): number {
  const centre = mean(values);
  return rms(new Float64Array(values).map((x) => x - centre)) * Math.sqrt(values.length / (values.length - 1));
}

/** Interpolates linearly between order statistics; `fraction` runs from 0 to 1. */
export function quantile(values: ArrayLike<number>, fraction: number): number {
  if (values.length === 0) return NaN;
  const sorted = new Float64Array(values).sort();
  const position = fraction * (sorted.length - 1);
  const below = Math.floor(position);
  return below === position ? sorted[below] : sorted[below] + (position - below) * (sorted[below + 1] - sorted[below]);
}

export const median = (values: ArrayLike<number>): number => quantile(values, 0.5);

/** The median absolute deviation, scaled to equal the standard deviation of normal data. */
export function robustScatter(values: ArrayLike<number>): number {
  const centre = median(values);
  return 1.4826 * median(new Float64Array(values).map((x) => Math.abs(x - centre)));
}
