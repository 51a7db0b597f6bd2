import { inputIndices, mjdToIso, perAxis, vectorAt } from '../data/frame-motion.js';
import type { FrameSegment } from '../data/frame.js';
import { DAYS_PER_YEAR } from '../numerics/units.js';
import { subtract, type Vector3 } from '../numerics/vector3.js';
import { fitLine, type Line } from '../series/line-fit.js';
import { intervalAt } from './breaks.js';
import type { SmoothedSite } from './smooth-sites.js';

/** One antenna's smoothed positions between two breaks, less the seasonal signals. Lines run over years. */
interface Piece {
  track: number;
  segment: number;
  interval: number;
  mjd: number[];
  /** In X, Y and Z, fitted with the weights of the input. */
  lines: Line[];
  /** Σ w and Σ w (t − centre)², per axis. */
  weight: Vector3;
  leverage: Vector3;
}

interface Velocity {
  mPerYear: Vector3;
  sigma: Vector3;
}

function piecesOf(site: SmoothedSite, track: number, frameMjd: number, seasonalM: (mjd: number) => Vector3): Piece[] {
  const { model } = site;
  const { mjd, used, varianceM2 } = model.tracks[track];
  const series = site.series[track];
  const knots = inputIndices(series);
  return [undefined, ...model.breaks[track]].map((_, segment) => {
    const epochs = [...mjd.keys()].filter((i) => used[i] && intervalAt(model.breaks[track], mjd[i]) === segment);
    const years = epochs.map((i) => (mjd[i] - frameMjd) / DAYS_PER_YEAR);
    const secularM = epochs.map((i) => subtract(vectorAt(series.positionM, knots[i]), seasonalM(mjd[i])));
    const weights = [0, 1, 2].map((axis) => epochs.map((i) => 1 / varianceM2[3 * i + axis]));
    const lines = weights.map((own, axis) =>
      fitLine(
        years,
        secularM.map((one) => one[axis]),
        own,
      ),
    );
    return {
      track,
      segment,
      interval: model.intervalOf[track][segment],
      mjd: epochs.map((i) => mjd[i]),
      lines,
      weight: perAxis((axis) => weights[axis].reduce((sum, one) => sum + one)),
      leverage: perAxis((axis) =>
        years.reduce((sum, at, k) => sum + weights[axis][k] * (at - lines[axis].centre) ** 2, 0),
      ),
    };
  });
}

/** The pieces between two earthquakes share their slope, across repairs and across neighbours. */
function meanVelocity({ model, constants }: SmoothedSite, interval: number, pieces: Piece[]): Velocity {
  const first = model.velocityIndex(interval);
  const sigma = perAxis((axis) => constants.sigma(first + axis));
  if (model.intervals[interval].held) return { mPerYear: vectorAt(constants.values.subarray(first), 0), sigma };
  const sum = (term: (piece: Piece) => number): number => pieces.reduce((total, piece) => total + term(piece), 0);
  const leverage = perAxis((axis) => sum((piece) => piece.leverage[axis]));
  return {
    mPerYear: perAxis((axis) => sum((piece) => piece.leverage[axis] * piece.lines[axis].slope) / leverage[axis]),
    // Where the rate wanders, the constant is only its starting value, whose error says nothing of the mean.
    sigma: model.hasWanderingRate ? perAxis((axis) => leverage[axis] ** -0.5) : sigma,
  };
}

function toSegment({ model }: SmoothedSite, piece: Piece, velocity: Velocity, frameMjd: number): FrameSegment {
  const { lines, mjd, weight } = piece;
  const [opening, closing] = [-1, 0].map((step) => model.breaks[piece.track][piece.segment + step]);
  const [xM, yM, zM] = perAxis((axis) => lines[axis].height - lines[axis].centre * velocity.mPerYear[axis]);
  const driftM = perAxis((axis) => -lines[axis].centre * velocity.sigma[axis]);
  const sigmaM = perAxis((axis) => Math.sqrt(1 / weight[axis] + driftM[axis] ** 2));
  const [vxMPerYear, vyMPerYear, vzMPerYear] = velocity.mPerYear;
  const [sigmaVxMPerYear, sigmaVyMPerYear, sigmaVzMPerYear] = velocity.sigma;
  return {
    ...(opening && { start: mjdToIso(opening.mjd) }),
    ...(closing && { end: mjdToIso(closing.mjd) }),
    epoch: mjdToIso(frameMjd),
    ...{ xM, yM, zM, sigmaXM: sigmaM[0], sigmaYM: sigmaM[1], sigmaZM: sigmaM[2] },
    ...{ vxMPerYear, vyMPerYear, vzMPerYear, sigmaVxMPerYear, sigmaVyMPerYear, sigmaVzMPerYear },
    correlations: driftM.map((one, axis) => one / sigmaM[axis]),
    velocityEstimated: !model.intervals[piece.interval].held,
    first: mjdToIso(mjd[0]),
    last: mjdToIso(mjd[mjd.length - 1]),
    sessions: mjd.length,
  };
}

/** Per track, the straight lines through the smoothed series. Without process noise they are the model itself. */
export function segmentMeans(
  site: SmoothedSite,
  frameMjd: number,
  seasonalM: (mjd: number) => Vector3,
): FrameSegment[][] {
  const pieces = site.model.tracks.map((_, track) => piecesOf(site, track, frameMjd, seasonalM));
  const velocities = site.model.intervals.map((_, interval) =>
    meanVelocity(
      site,
      interval,
      pieces.flat().filter((piece) => piece.interval === interval),
    ),
  );
  return pieces.map((own) => own.map((piece) => toSegment(site, piece, velocities[piece.interval], frameMjd)));
}
