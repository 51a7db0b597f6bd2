import {
  eccentricityOf,
  isoToMjd,
  seasonalOffsetM,
  segmentStateAt,
  type StationState,
  stationStateAt,
} from '../../data/frame-motion.js';
import type { FrameResult, FrameSegment, FrameSeries, FrameStation } from '../../data/frame.js';
import { DAYS_PER_YEAR } from '../../numerics/units.js';
import { add, distance, scale, subtract, type Vector3 } from '../../numerics/vector3.js';

export interface FrameExportOptions {
  /** Splits the segments into straight pieces that stay this close to the station's whole motion. */
  toleranceMm?: number;
}

/** A straight piece of a monument's motion, with its position at the epoch of the frame. */
export interface Piece extends StationState {
  /** Its validity; open where absent. */
  startMjd?: number;
  endMjd?: number;
  /** The span of its data. */
  firstMjd: number;
  lastMjd: number;
  correlations?: number[];
  /** Whether a break ends it, rather than the next piece of the same segment. */
  endsAtBreak: boolean;
}

export interface StationPieces {
  station: FrameStation;
  eccentricityM: Vector3;
  pieces: Piece[];
}

interface Sample {
  mjd: number;
  positionM: Vector3;
}

/** The formats have no place for a post-seismic model, so its motion always goes into pieces. */
const POST_SEISMIC_TOLERANCE_MM = 1;
const POST_SEISMIC_FORECAST_DAYS = 10 * DAYS_PER_YEAR;
const SHORTEST_PIECE_DAYS = 0.01;
const JUST_BEFORE_DAYS = 1e-6;

const optionalMjd = (text: string | undefined): number | undefined => (text ? isoToMjd(text) : undefined);

const wholeSegment = (segment: FrameSegment, frameMjd: number): Piece => ({
  ...segmentStateAt(segment, frameMjd),
  startMjd: optionalMjd(segment.start),
  endMjd: optionalMjd(segment.end),
  firstMjd: isoToMjd(segment.first),
  lastMjd: isoToMjd(segment.last),
  correlations: isoToMjd(segment.epoch) === frameMjd ? segment.correlations : undefined,
  endsAtBreak: segment.end !== undefined,
});

const velocityBetween = (from: Sample, to: Sample): Vector3 =>
  scale(subtract(to.positionM, from.positionM), DAYS_PER_YEAR / (to.mjd - from.mjd));

const movedTo = (mjd: number, from: Sample, velocityMPerYear: Vector3): Vector3 =>
  add(from.positionM, scale(velocityMPerYear, (mjd - from.mjd) / DAYS_PER_YEAR));

/** The corners of a polyline that passes all samples within the tolerance (Douglas and Peucker 1973). */
function corners(samples: Sample[], toleranceM: number): Sample[] {
  const kept = [samples[0]];
  const pending = [samples.length - 1];
  for (let from = 0; pending.length > 0;) {
    const to = pending[pending.length - 1];
    const velocity = velocityBetween(samples[from], samples[to]);
    let [worst, worstM] = [-1, toleranceM];
    for (let i = from + 1; i < to; i++) {
      const offM = distance(samples[i].positionM, movedTo(samples[i].mjd, samples[from], velocity));
      if (offM > worstM) [worst, worstM] = [i, offM];
    }
    if (worst >= 0) pending.push(worst);
    else kept.push(samples[(from = pending.pop()!)]);
  }
  return kept;
}

/** The epochs of the series, where its corners are, and a grid for the curves: by the day just after a break. */
function sampleEpochs(fromMjd: number, toMjd: number, series: FrameSeries | undefined): number[] {
  const inner = [...(series?.mjd ?? [])];
  for (let days = 1; fromMjd + days < toMjd; days += days < 30 ? 1 : 5) inner.push(Math.floor(fromMjd) + days);
  const minutes = new Set(inner.map((mjd) => Math.round(mjd * 1440) / 1440));
  const within = [...minutes].filter((mjd) => mjd > fromMjd + SHORTEST_PIECE_DAYS && mjd < toMjd - SHORTEST_PIECE_DAYS);
  return [fromMjd, ...within.sort((a, b) => a - b), toMjd];
}

function followedSegment(
  station: FrameStation,
  series: FrameSeries | undefined,
  whole: Piece,
  frameMjd: number,
  toleranceM: number,
): Piece[] {
  const fromMjd = whole.startMjd ?? Math.floor(whole.firstMjd);
  const toMjd = whole.endMjd ?? Math.floor(whole.lastMjd) + 1 + (series ? 0 : Math.ceil(POST_SEISMIC_FORECAST_DAYS));
  const stateAt = (mjd: number): StationState =>
    stationStateAt(station, series, Math.min(mjd, toMjd - JUST_BEFORE_DAYS));
  const points = corners(
    sampleEpochs(fromMjd, toMjd, series).map((mjd) => ({ mjd, positionM: stateAt(mjd).positionM })),
    toleranceM,
  );

  const piece = (from: Sample, velocityMPerYear: Vector3, startMjd?: number, endMjd?: number): Piece => ({
    positionM: movedTo(frameMjd, from, velocityMPerYear),
    velocityMPerYear,
    sigmaM: stateAt(from.mjd).sigmaM,
    sigmaMPerYear: whole.sigmaMPerYear,
    startMjd,
    endMjd,
    firstMjd: startMjd ?? from.mjd,
    lastMjd: endMjd ?? from.mjd,
    endsAtBreak: endMjd !== undefined && endMjd === whole.endMjd,
  });
  // Beyond the data, a straight line can only carry the secular motion on.
  const outward = ({ mjd }: Sample, days: number): [Sample, Vector3] => {
    const [near, far] = [mjd, mjd + days].map((at) => ({
      mjd: at,
      positionM: subtract(stationStateAt(station, series, at).positionM, seasonalOffsetM(station, at)),
    }));
    return [near, velocityBetween(near, far)];
  };
  return [
    ...(whole.startMjd === undefined ? [piece(...outward(points[0], -DAYS_PER_YEAR), undefined, fromMjd)] : []),
    ...points.slice(1).map((to, i) => piece(points[i], velocityBetween(points[i], to), points[i].mjd, to.mjd)),
    ...(whole.endMjd === undefined ? [piece(...outward(points[points.length - 1], DAYS_PER_YEAR), toMjd)] : []),
  ];
}

/** What the exports write: each station's straight pieces, at the monument as frames are published. */
export function framePieces({ frame, series }: FrameResult, { toleranceMm }: FrameExportOptions): StationPieces[] {
  const frameMjd = isoToMjd(frame.epoch);
  return frame.stations.map((station) => {
    const own = series.find((one) => one.station === station.name);
    const tolerance = station.postSeismic?.length ? (toleranceMm ?? POST_SEISMIC_TOLERANCE_MM) : own && toleranceMm;
    const eccentricityM = eccentricityOf(station);
    const pieces = station.segments
      .map((segment) => wholeSegment(segment, frameMjd))
      .flatMap((whole) => (tolerance ? followedSegment(station, own, whole, frameMjd, tolerance / 1000) : whole))
      .map((piece) => ({ ...piece, positionM: subtract(piece.positionM, eccentricityM) }));
    return { station, eccentricityM, pieces };
  });
}
