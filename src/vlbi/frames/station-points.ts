import { z } from 'zod';
import {
  interpolateVectors,
  isoToMjd,
  mjdToIso,
  perAxis,
  positionOf,
  stationStateAt,
  vectorAt,
} from '../data/frame-motion.js';
import { type FrameSeries, type FrameStation, SERIES_INPUT } from '../data/frame.js';
import { localAxesAt } from '../data/geodesy.js';
import { subtract } from '../numerics/vector3.js';
import { toLocalDifference } from '../series/helmert.js';

const offset = z.number().describe("From the station's own position in the frame");
const residual = z.number().optional().describe('The input minus the frame');

export const stationPointSchema = z
  .object({
    station: z.string(),
    epoch: z.string().describe('ISO 8601, UTC'),
    ...{
      xM: z.number(),
      yM: z.number(),
      zM: z.number(),
      sigmaXM: z.number(),
      sigmaYM: z.number(),
      sigmaZM: z.number(),
    },
    ...{ upMm: offset, eastMm: offset, northMm: offset },
    ...{ sigmaUpMm: z.number(), sigmaEastMm: z.number(), sigmaNorthMm: z.number() },
    vxMPerYear: z.number().describe('The mean of the segment'),
    vyMPerYear: z.number(),
    vzMPerYear: z.number(),
    predicted: z.boolean().describe("Whether the epoch lies before or after the station's data"),
    used: z.boolean().optional().describe('At the epoch of an input position: false if it is an outlier'),
    ...{ residualUpMm: residual, residualEastMm: residual, residualNorthMm: residual },
  })
  .meta({ id: 'FramePosition' });

export type StationPoint = z.infer<typeof stationPointSchema>;

const MILLISECOND_DAYS = 1e-3 / 86_400;

export function dataSpanMjd({ segments }: FrameStation): [first: number, last: number] {
  return [isoToMjd(segments[0].first), isoToMjd(segments[segments.length - 1].last)];
}

/** The total position and its error at any epoch, past or predicted. */
export function stationPointAt(station: FrameStation, series: FrameSeries | undefined, mjd: number): StationPoint {
  const { positionM, sigmaM, velocityMPerYear } = stationStateAt(station, series, mjd);
  const ownM = positionOf(station);
  const localSigmaM = series
    ? interpolateVectors(series, mjd, (i) => vectorAt(series.sigmaLocalM, i))
    : // Segments carry no correlations between the axes.
      perAxis((axis) => Math.hypot(...localAxesAt(ownM)[axis].map((part, k) => part * sigmaM[k])));
  const [sigmaUpMm, sigmaEastMm, sigmaNorthMm] = localSigmaM.map((one) => 1000 * one);
  const [[xM, yM, zM], [sigmaXM, sigmaYM, sigmaZM]] = [positionM, sigmaM];
  const [vxMPerYear, vyMPerYear, vzMPerYear] = velocityMPerYear;
  const [firstMjd, lastMjd] = dataSpanMjd(station);
  return {
    ...{ station: station.name, epoch: mjdToIso(mjd), xM, yM, zM, sigmaXM, sigmaYM, sigmaZM },
    ...toLocalDifference(ownM, subtract(positionM, ownM)),
    ...{ sigmaUpMm, sigmaEastMm, sigmaNorthMm, vxMPerYear, vyMPerYear, vzMPerYear },
    predicted: mjd < firstMjd - MILLISECOND_DAYS || mjd > lastMjd + MILLISECOND_DAYS,
  };
}

/** The point at an epoch of the series that has an input position. */
export function inputPoint(station: FrameStation, series: FrameSeries, index: number): StationPoint {
  const { upMm, eastMm, northMm } = toLocalDifference(positionOf(station), vectorAt(series.residualM, index));
  return {
    ...stationPointAt(station, series, series.mjd[index]),
    used: SERIES_INPUT[series.input[index]] === 'used',
    ...{ residualUpMm: upMm, residualEastMm: eastMm, residualNorthMm: northMm },
  };
}
