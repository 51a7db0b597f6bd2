import { perAxis, vectorAt } from '../data/frame-motion.js';
import { SystemBuilder } from '../estimation/filter/system-builder.js';
import { distance, norm, type Vector3 } from '../numerics/vector3.js';
import { firstIndexFrom } from '../series/time-series.js';
import { inTimeOrder } from './breaks.js';
import type { FrameOptions } from './frame-options.js';
import { SiteModel } from './site-model.js';
import { addCoordinates, type SitesSolution, solveSites } from './solve-sites.js';
import { medianVector, type Track, type TrackBreak, usedNear } from './track.js';

export interface Jump extends TrackBreak {
  /** In up, east and north. */
  sizeM: Vector3;
  zScore: number;
}

export interface EditedTrack {
  track: Track;
  proposals: Jump[];
  /** The input minus the fit. */
  residualM: Float64Array;
}

interface TrackFit {
  track: Track;
  residualM: Float64Array;
  /** The most significant one, if any passes the threshold. */
  jump?: Jump;
}

const MOST_ROUNDS = 100;
const MOST_JUMPS = 10;
/** Fewer positions than this that depart from the rest are outliers, not a jump. */
const POSITIONS_PER_SIDE = 3;
const MEDIAN_OF = 5;
/** Below this, in 1/m², a break or a long gap has already freed the position. */
const LEAST_INFORMATION = 1;

function largestJump(model: SiteModel, { smoothed, times }: SitesSolution, threshold: number): Jump | undefined {
  const { jumpScore, jumpInformation } = smoothed;
  const [track] = model.tracks;
  const used = [...track.mjd.keys()].filter((i) => track.used[i]);
  let best: Jump | undefined;
  for (let k = POSITIONS_PER_SIDE; k <= used.length - POSITIONS_PER_SIDE; k++) {
    const [before, after] = [track.mjd[used[k - 1]], track.mjd[used[k]]];
    if (before === after) continue;
    const first = firstIndexFrom(times, after) * model.end.state;
    const information = perAxis((axis) => jumpInformation[first + model.stateIndex(axis)]);
    if (Math.min(...information) < LEAST_INFORMATION) continue;
    const sizeM = perAxis((axis) => jumpScore[first + model.stateIndex(axis)] / information[axis]);
    const zScore = norm(perAxis((axis) => sizeM[axis] * Math.sqrt(information[axis])));
    if (zScore > (best?.zScore ?? threshold)) {
      best = { mjd: (before + after) / 2, kind: 'repair', origin: 'detected', sizeM, zScore };
    }
  }
  return best;
}

function fitTrack(track: Track, options: FrameOptions): TrackFit {
  const model = new SiteModel([track], options);
  const builder = new SystemBuilder();
  for (let epoch = 0; epoch < track.mjd.length; epoch++) addCoordinates(builder, model, 0, epoch);
  const solution = solveSites([model], builder);
  const jump = options.jumps.enabled ? largestJump(model, solution, options.jumps.threshold) : undefined;
  return { track, residualM: solution.smoothed.residual, jump };
}

/**
 * The step right at a jump. A blunder or motion that the model cannot follow scores high too, but has no step in the
 * positions; plate motion over a long gap has none in the residuals.
 */
function stepM({ track, residualM }: TrackFit, mjd: number): number {
  const next = firstIndexFrom(track.mjd, mjd);
  const [before, after] = [usedNear(track, next - 1, -1, MEDIAN_OF), usedNear(track, next, 1, MEDIAN_OF)];
  const stepIn = (vectors: Float64Array): number =>
    distance(medianVector(vectors, after), medianVector(vectors, before));
  return Math.min(stepIn(track.offsetM), stepIn(residualM));
}

const withBreak = (track: Track, added: TrackBreak): Track => ({
  ...track,
  breaks: inTimeOrder([...track.breaks, added]),
});

/**
 * Drops the worst positions, or gives undefined if none is over the limit. A blunder drags the fit away from its
 * neighbours, so only those at least half as far off go in one round. Half of a station's positions always stay.
 */
function withoutWorst({ track, residualM }: TrackFit, limitM: number): Track | undefined {
  const distancesM = track.mjd.map((_, i) => (track.used[i] ? norm(vectorAt(residualM, i)) : 0));
  const worstM = distancesM.reduce((worst, one) => Math.max(worst, one));
  const used = track.used.map((flag, i) => (distancesM[i] > Math.max(limitM, worstM / 2) ? 0 : flag));
  if (worstM <= limitM) return undefined;
  const keepsHalf = (flags: Uint8Array): boolean => 2 * flags.reduce((sum, flag) => sum + flag, 0) > flags.length;
  return [used, track.used.with(distancesM.indexOf(worstM), 0)]
    .filter(keepsHalf)
    .map((used) => ({ ...track, used }))[0];
}

/** Takes large jumps as earthquakes before the outlier rule can eat the sound positions around them. */
function removeGrossErrors(input: Track, options: FrameOptions): TrackFit {
  const { outliers, jumps } = options;
  let fit = fitTrack(input, options);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { track, jump } = fit;
    const mayBreak = jumps.apply !== 'none' && track.breaks.length < input.breaks.length + MOST_JUMPS;
    const next =
      jump && mayBreak && stepM(fit, jump.mjd) > outliers.limitM
        ? { ...withBreak(track, { ...jump, kind: 'earthquake' }), used: input.used }
        : outliers.enabled && withoutWorst(fit, outliers.limitM);
    if (!next) break;
    fit = fitTrack(next, options);
  }
  return fit;
}

/** Finds one station's outliers and the jumps that its list of breaks lacks. */
export function editTrack(input: Track, options: FrameOptions): EditedTrack {
  const cleaned = removeGrossErrors(input, options);
  const proposals: Jump[] = [];
  let fit = cleaned;
  while (fit.jump && proposals.length < MOST_JUMPS) {
    proposals.push(fit.jump);
    fit = fitTrack(withBreak(fit.track, fit.jump), options);
  }
  return options.jumps.apply === 'all' ? { ...fit, proposals: [] } : { ...cleaned, proposals };
}
