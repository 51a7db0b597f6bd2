import { DAYS_PER_YEAR } from '../numerics/units.js';
import { add, rotateBack, scale, subtract, type Vector3, ZERO_VECTOR } from '../numerics/vector3.js';
import { epochFromIso, epochFromMjd, toIso, toMjd } from '../time/epoch.js';
import {
  type FrameSegment,
  type FrameSeries,
  type FrameStation,
  LOCAL_AXES,
  type PostSeismicTerm,
  SERIES_INPUT,
} from './frame.js';
import { localAxesAt } from './geodesy.js';

/** Where a station is at one epoch. */
export interface StationState {
  /** The total, seasonal and post-seismic motion included. */
  positionM: Vector3;
  sigmaM: Vector3;
  /** The mean of the segment. */
  velocityMPerYear: Vector3;
  sigmaMPerYear: Vector3;
}

const SEASONAL_ORIGIN_MJD = 51_544;

export const isoToMjd = (text: string): number => toMjd(epochFromIso(text));

export const mjdToIso = (mjd: number): string => toIso(epochFromMjd(mjd));

export const perAxis = (value: (axis: number) => number): Vector3 => [value(0), value(1), value(2)];

/** The i-th of vectors that are stored one after another. */
export const vectorAt = (vectors: ArrayLike<number>, i: number): Vector3 => perAxis((axis) => vectors[3 * i + axis]);

export const positionOf = ({ xM, yM, zM }: { xM: number; yM: number; zM: number }): Vector3 => [xM, yM, zM];

export const velocityOf = (one: FrameSegment): Vector3 => [one.vxMPerYear, one.vyMPerYear, one.vzMPerYear];

export const eccentricityOf = ({ eccentricityM }: FrameStation): Vector3 => vectorAt(eccentricityM ?? ZERO_VECTOR, 0);

export const seasonalAngleRad = (mjd: number, cyclesPerYear: number): number =>
  (2 * Math.PI * cyclesPerYear * (mjd - SEASONAL_ORIGIN_MJD)) / DAYS_PER_YEAR;

/** Zero before the earthquake (Altamimi et al. 2016). */
export function postSeismicMm(term: Omit<PostSeismicTerm, 'epoch' | 'axis'>, elapsedYears: number): number {
  const ratio = Math.max(0, elapsedYears) / term.timeConstantYears;
  return term.amplitudeMm * (term.shape === 'logarithmic' ? Math.log1p(ratio) : -Math.expm1(-ratio));
}

function sumOfLocalTermsM<Term extends { axis: (typeof LOCAL_AXES)[number] }>(
  station: Pick<FrameStation, 'xM' | 'yM' | 'zM'>,
  terms: Term[] | undefined,
  valueMm: (term: Term) => number,
): Vector3 {
  if (!terms?.length) return ZERO_VECTOR;
  const localM: [number, number, number] = [0, 0, 0];
  for (const term of terms) localM[LOCAL_AXES.indexOf(term.axis)] += valueMm(term) / 1000;
  return rotateBack(localAxesAt(positionOf(station)), localM);
}

export const seasonalOffsetM = (station: Pick<FrameStation, 'xM' | 'yM' | 'zM' | 'seasonal'>, mjd: number): Vector3 =>
  sumOfLocalTermsM(station, station.seasonal, ({ cyclesPerYear, cosineMm, sineMm }) => {
    const angleRad = seasonalAngleRad(mjd, cyclesPerYear);
    return cosineMm * Math.cos(angleRad) + sineMm * Math.sin(angleRad);
  });

export const postSeismicOffsetM = (station: FrameStation, mjd: number): Vector3 =>
  sumOfLocalTermsM(station, station.postSeismic, (term) =>
    postSeismicMm(term, (mjd - isoToMjd(term.epoch)) / DAYS_PER_YEAR),
  );

/** A break belongs to the segment that it opens. */
export const segmentAt = ({ segments }: FrameStation, mjd: number): FrameSegment =>
  segments.findLast(({ start }) => !start || isoToMjd(start) <= mjd) ?? segments[0];

/** The straight line alone. */
export function segmentStateAt(segment: FrameSegment, mjd: number): StationState {
  const years = (mjd - isoToMjd(segment.epoch)) / DAYS_PER_YEAR;
  const sigmaM = [segment.sigmaXM, segment.sigmaYM, segment.sigmaZM];
  const sigmaMPerYear: Vector3 = [segment.sigmaVxMPerYear, segment.sigmaVyMPerYear, segment.sigmaVzMPerYear];
  return {
    positionM: add(positionOf(segment), scale(velocityOf(segment), years)),
    sigmaM: perAxis((axis) => {
      const [own, drift] = [sigmaM[axis], sigmaMPerYear[axis] * years];
      return Math.sqrt(Math.max(0, own ** 2 + drift ** 2 + 2 * (segment.correlations?.[axis] ?? 0) * own * drift));
    }),
    velocityMPerYear: velocityOf(segment),
    sigmaMPerYear,
  };
}

/** The epochs of a series that have an input position, used or not. */
export const inputIndices = ({ input }: FrameSeries): number[] =>
  [...input.keys()].filter((i) => SERIES_INPUT[input[i]] !== 'none');

/** Interpolates the vectors that `at` gives for the epochs of a series, or carries on its first or last step. */
export function interpolateVectors({ mjd }: FrameSeries, atMjd: number, at: (index: number) => Vector3): Vector3 {
  let [low, high] = [0, mjd.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (mjd[middle] <= atMjd) low = middle;
    else high = middle;
  }
  const fraction = mjd[high] > mjd[low] ? (atMjd - mjd[low]) / (mjd[high] - mjd[low]) : 0;
  const from = at(low);
  return add(from, scale(subtract(at(high), from), fraction));
}

/** Past or predicted. From the series where the frame has one, else from the segments. */
export function stationStateAt(station: FrameStation, series: FrameSeries | undefined, mjd: number): StationState {
  const linear = segmentStateAt(segmentAt(station, mjd), mjd);
  const seasonalM = seasonalOffsetM(station, mjd);
  if (!series) return { ...linear, positionM: add(add(linear.positionM, seasonalM), postSeismicOffsetM(station, mjd)) };
  const secularM = interpolateVectors(series, mjd, (i) =>
    subtract(vectorAt(series.positionM, i), seasonalOffsetM(station, series.mjd[i])),
  );
  const sigmaM = interpolateVectors(series, mjd, (i) => vectorAt(series.sigmaM, i));
  return { ...linear, positionM: add(secularM, seasonalM), sigmaM };
}
