/** Values in order of time. The steps may be uneven, and epochs may repeat. */
export interface TimeSeries {
  mjd: ArrayLike<number>;
  value: ArrayLike<number>;
  /** Without it, all values weigh the same. */
  sigma?: ArrayLike<number>;
}

export interface Sample {
  mjd: number;
  value: number;
  sigma?: number;
}

/** Puts samples in order of time. The series has sigmas only if every sample has one. */
export function seriesFromSamples(samples: readonly Sample[]): TimeSeries {
  const sorted = samples.toSorted((a, b) => a.mjd - b.mjd);
  const weighted = sorted.every(({ sigma }) => sigma !== undefined);
  return {
    mjd: Float64Array.from(sorted, ({ mjd }) => mjd),
    value: Float64Array.from(sorted, ({ value }) => value),
    sigma: weighted ? Float64Array.from(sorted, ({ sigma }) => sigma ?? NaN) : undefined,
  };
}

/** One series of all segments, which may overlap. */
export function joinSegments(segments: readonly TimeSeries[]): TimeSeries {
  if (segments.length === 1) return segments[0];
  const samplesOf = ({ mjd, value, sigma }: TimeSeries): Sample[] =>
    Array.from(mjd, (epoch, i) => ({ mjd: epoch, value: value[i], sigma: sigma?.[i] }));
  return seriesFromSamples(segments.flatMap(samplesOf));
}

/** 1/σ² of each value; all ones where the series has no sigmas, or one that is not positive. */
export function weightsOf({ value, sigma }: TimeSeries): Float64Array {
  const weights = Float64Array.from(sigma ?? [], (one) => 1 / (one * one));
  return sigma && weights.every(Number.isFinite) ? weights : new Float64Array(value.length).fill(1);
}

/** The steps between neighbouring distinct epochs. */
export function stepsDays({ mjd }: Pick<TimeSeries, 'mjd'>): number[] {
  const steps: number[] = [];
  for (let i = 1; i < mjd.length; i++) if (mjd[i] > mjd[i - 1]) steps.push(mjd[i] - mjd[i - 1]);
  return steps;
}

export const spanDays = ({ mjd }: Pick<TimeSeries, 'mjd'>): number => (mjd.length ? mjd[mjd.length - 1] - mjd[0] : 0);

/** The index of the first epoch that is not before `target`, or the length if there is none. */
export function firstIndexFrom(mjd: ArrayLike<number>, target: number): number {
  let [low, high] = [0, mjd.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (mjd[middle] < target) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The part from `fromMjd` up to, but without, `toMjd`. */
export function sliceSeries(series: TimeSeries, fromMjd: number, toMjd: number): TimeSeries {
  const first = firstIndexFrom(series.mjd, fromMjd);
  const length = Math.max(0, firstIndexFrom(series.mjd, toMjd) - first);
  const cut = (column: ArrayLike<number>): Float64Array => Float64Array.from({ length }, (_, i) => column[first + i]);
  return { mjd: cut(series.mjd), value: cut(series.value), sigma: series.sigma && cut(series.sigma) };
}
