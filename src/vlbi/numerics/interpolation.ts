/** The index i of the interval from xs[i] to xs[i + 1] that holds x, or of the nearest interval. xs ascends. */
export function intervalIndex(xs: ArrayLike<number>, x: number): number {
  let low = 0;
  let high = xs.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (xs[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}

/** Holds the end values outside xs, which ascends. */
export function interpolateLinear(xs: ArrayLike<number>, ys: ArrayLike<number>, x: number): number {
  const last = xs.length - 1;
  if (x <= xs[0] || last === 0) return ys[0];
  if (x >= xs[last]) return ys[last];
  const i = intervalIndex(xs, x);
  return ys[i] + ((ys[i + 1] - ys[i]) * (x - xs[i])) / (xs[i + 1] - xs[i]);
}

/** The weights of the nodes 0, 1, …, count − 1 in the polynomial through them, taken at x. */
export function lagrangeWeights(count: number, x: number): number[] {
  // Each weight is a product over the nodes before it and one over the nodes after it.
  const weights: number[] = [];
  for (let i = 0, before = 1; i < count; i++) {
    weights.push(before);
    before *= (x - i) / (i + 1);
  }
  for (let i = count - 1, after = 1; i >= 0; i--) {
    weights[i] *= after;
    after *= (i - x) / (count - i);
  }
  return weights;
}

/** Coefficients in ascending powers. */
export function polynomial(coefficients: readonly number[], x: number): number {
  let sum = 0;
  for (let power = coefficients.length - 1; power >= 0; power--) sum = sum * x + coefficients[power];
  return sum;
}

function splineSlopes(xs: readonly number[], ys: readonly number[]): number[] {
  const last = xs.length - 1;
  const width = (i: number): number => xs[i + 1] - xs[i];
  const chord = (i: number): number => (ys[i + 1] - ys[i]) / width(i);
  const endSlope = (end: number, next: number): number =>
    chord(end) + ((chord(end) - chord(next)) * width(end)) / (width(end) + width(next));

  // Continuous curvature gives a tridiagonal system, solved by elimination.
  const slopes = [endSlope(0, 1)];
  const upper = [0];
  for (let i = 1; i < last; i++) {
    const pivot = 2 * (width(i - 1) + width(i)) - width(i) * upper[i - 1];
    upper.push(width(i - 1) / pivot);
    slopes.push((3 * (width(i) * chord(i - 1) + width(i - 1) * chord(i)) - width(i) * slopes[i - 1]) / pivot);
  }
  slopes.push(endSlope(last - 1, last - 2));
  for (let i = last - 1; i > 0; i--) slopes[i] -= upper[i] * slopes[i + 1];
  return slopes;
}

/**
 * A cubic spline whose slope at each end is that of the parabola through the nearest three points.
 * It holds the end values outside xs, and joins fewer than four points with straight lines.
 */
export function cubicSpline(xs: readonly number[], ys: readonly number[]): (x: number) => number {
  if (xs.length < 4) return (x) => interpolateLinear(xs, ys, x);
  const slopes = splineSlopes(xs, ys);
  return (x) => {
    const i = intervalIndex(xs, x);
    const width = xs[i + 1] - xs[i];
    const rise = ys[i + 1] - ys[i];
    const q = Math.min(1, Math.max(0, (x - xs[i]) / width));
    const bulge = (1 - q) * (slopes[i] * width - rise) - q * (slopes[i + 1] * width - rise);
    return ys[i] + q * (rise + (1 - q) * bulge);
  };
}

/** Σ values[offset + i] × weights[i] over all weights. */
export function weightedSum(values: Float64Array, weights: readonly number[], offset = 0): number {
  let sum = 0;
  for (let i = 0; i < weights.length; i++) sum += values[offset + i] * weights[i];
  return sum;
}
