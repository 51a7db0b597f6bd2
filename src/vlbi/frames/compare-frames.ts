import { z } from 'zod';
import { SAME_STATION_M } from '../combination/identities.js';
import { InputError } from '../data/diagnostics.js';
import { isoToMjd, mjdToIso, perAxis } from '../data/frame-motion.js';
import { helmertFitSchema } from '../data/helmert-parameters.js';
import { isoEpochField, parseOptions, stationField } from '../data/option-fields.js';
import { median } from '../numerics/statistics.js';
import { distance, type Vector3 } from '../numerics/vector3.js';
import { fitHelmert, type HelmertPair } from '../series/helmert.js';
import type { FrameView, SecularState } from './frame-view.js';

export const comparisonOptionsSchema = z.strictObject({
  parameters: z
    .int()
    .refine((count) => count === 7 || count === 14, 'Expected 7 or 14')
    .default(14)
    .describe('7, or 14 with the rates'),
  epoch: isoEpochField.optional().describe("When the frames are compared; the first one's epoch unless given"),
  stations: z
    .array(stationField)
    .min(3)
    .optional()
    .describe('Exactly these; unless given, all in common but those hit by an earthquake and those that fit badly'),
  weighted: z.boolean().default(true).describe('By the formal errors of both frames, or equally'),
});

export const comparisonSchema = helmertFitSchema
  .extend({
    leftOut: z.array(
      z.object({ station: z.string(), reason: z.enum(['earthquake', 'outlier']) }).meta({ id: 'LeftOutStation' }),
    ),
  })
  .meta({ id: 'FrameComparison' });

export type FrameComparison = z.infer<typeof comparisonSchema>;

/** They keep a station with a tiny formal error from taking all the weight. */
const FLOOR_M = 0.001;
const FLOOR_M_PER_YEAR = 0.0001;
/** In medians of the normalised residuals' lengths. */
const OUTLIER_RATIO = 5;
const FEWEST_TO_REJECT_FROM = 6;

const combined = (a: Vector3, b: Vector3, floor: number): Vector3 => perAxis((k) => Math.hypot(a[k], b[k], floor));

function pairOf(station: string, from: SecularState, to: SecularState, weighted: boolean): HelmertPair {
  return {
    station,
    fromM: from.positionM,
    toM: to.positionM,
    fromMPerYear: from.velocityMPerYear,
    toMPerYear: to.velocityMPerYear,
    sigmaM: weighted ? combined(from.sigmaM, to.sigmaM, FLOOR_M) : undefined,
    sigmaMPerYear: weighted ? combined(from.sigmaMPerYear, to.sigmaMPerYear, FLOOR_M_PER_YEAR) : undefined,
  };
}

/** The station that fits worst, if it stands far out from the rest and from its own error. */
function worstOutlier(pairs: HelmertPair[]): HelmertPair | undefined {
  if (pairs.length < FEWEST_TO_REJECT_FROM) return undefined;
  const misfits = fitHelmert(pairs, 7).residuals.map(({ position }, i) => {
    const errorM = Math.hypot(...(pairs[i].sigmaM ?? [FLOOR_M]));
    return Math.hypot(position.upMm, position.eastMm, position.northMm) / 1000 / errorM;
  });
  const worst = Math.max(...misfits);
  return worst > OUTLIER_RATIO * Math.max(1, median(misfits)) ? pairs[misfits.indexOf(worst)] : undefined;
}

/** The Helmert transformation from one frame to another. Seasonal and irregular motion take no part. */
export function compareFrames(from: FrameView, to: FrameView, rawOptions?: unknown): FrameComparison {
  const options = parseOptions(comparisonOptionsSchema, rawOptions);
  const mjd = options.epoch ? isoToMjd(options.epoch) : from.mjd;
  const common = [...new Set(options.stations ?? from.stations.map(({ name }) => name))].flatMap((station) => {
    const identity = from.stations.find(({ name }) => name === station) ?? { name: station };
    const [one, other] = [from.stateAt(identity, mjd), to.stateAt(identity, mjd)];
    if (one && other && distance(one.positionM, other.positionM) < SAME_STATION_M)
      return [{ pair: pairOf(station, one, other, options.weighted), shaken: one.shaken || other.shaken }];
    if (options.stations)
      throw new InputError('unknown-station', `${station} is not in both frames.`, { field: 'stations' });
    return [];
  });
  const dropsShaken = !options.stations && common.filter(({ shaken }) => !shaken).length >= 3;
  const leftOut: FrameComparison['leftOut'] = [];
  let pairs: HelmertPair[] = [];
  for (const { pair, shaken } of common) {
    if (shaken && dropsShaken) leftOut.push({ station: pair.station, reason: 'earthquake' });
    else pairs.push(pair);
  }
  for (let worst; !options.stations && (worst = worstOutlier(pairs));) {
    const { station } = worst;
    leftOut.push({ station, reason: 'outlier' });
    pairs = pairs.filter((pair) => pair.station !== station);
  }
  return { ...fitHelmert(pairs, options.parameters as 7 | 14), epoch: mjdToIso(mjd), leftOut };
}
