export interface Line {
  /** The weighted mean of x, where the errors of height and slope are uncorrelated. */
  centre: number;
  /** The value at the centre. */
  height: number;
  /** Zero if all x are the same. */
  slope: number;
}

export function weightedMean(values: ArrayLike<number>, weights: ArrayLike<number>): number {
  // Summing offsets from the first value keeps the digits of a baseline length.
  let [sum, total] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    sum += weights[i] * (values[i] - values[0]);
    total += weights[i];
  }
  return values[0] + sum / total;
}

/** The straight line of least weighted squares. */
export function fitLine(x: ArrayLike<number>, y: ArrayLike<number>, weights: ArrayLike<number>): Line {
  const [centre, height] = [weightedMean(x, weights), weightedMean(y, weights)];
  let [spread, covariance] = [0, 0];
  for (let i = 0; i < x.length; i++) {
    spread += weights[i] * (x[i] - centre) ** 2;
    covariance += weights[i] * (x[i] - centre) * (y[i] - height);
  }
  return { centre, height, slope: spread > 0 ? covariance / spread : 0 };
}

export const lineAt = ({ centre, height, slope }: Line, x: number): number => height + slope * (x - centre);

export const residualsAbout = (line: Line, x: ArrayLike<number>, y: ArrayLike<number>): Float64Array =>
  Float64Array.from(y, (value, i) => value - lineAt(line, x[i]));

/** The residuals about the unweighted parabola of least squares. */
export function residualsAboutParabola(x: ArrayLike<number>, y: ArrayLike<number>): Float64Array {
  const weights = new Float64Array(x.length).fill(1);
  const detrended = (values: ArrayLike<number>): Float64Array => residualsAbout(fitLine(x, values, weights), x, values);
  const [curve, residuals] = [detrended(Float64Array.from(x, (one) => (one - x[0]) ** 2)), detrended(y)];
  return residualsAbout(fitLine(curve, residuals, weights), curve, residuals);
}
