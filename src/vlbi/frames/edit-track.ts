import { perAxis, vectorAt } from '../data/frame-motion.js';
import { SystemBuilder } from '../estimation/filter/system-builder.js';
import { DAYS_PER_YEAR } from '../numerics/units.js';
import { distance, norm, type Vector3 } from '../numerics/vector3.js';
import { firstIndexFrom } from '../series/time-series.js';
import { afterslipFactors } from './afterslip.js';
import { intervalAt, inTimeOrder } from './breaks.js';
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
  model: SiteModel;
  constants: Float64Array;
  residualM: Float64Array;
  /** The most significant one, if any passes the threshold. */
  jump?: Jump;
}

type Findings = TrackFit & EditedTrack;

const MOST_ROUNDS = 100;
const MOST_JUMPS = 10;
/** A jump raises the scores of the gaps around it, so a gap counts only if none this near scores higher. */
const ECHO_GAPS = 2;
const MEDIAN_OF = 5;
/** Of a step, the share that a residual may have once there is a break. A blunder leaves more. */
const MOST_REMAINING = 0.25;
/** Below this, in 1/m², a break or a long gap has already freed the position. */
const LEAST_INFORMATION = 1;

/** The jump that the smoother sees just before each of the `used` epochs. */
function scoreGaps(model: SiteModel, { smoothed, times }: SitesSolution, used: number[]): (Jump | undefined)[] {
  const { jumpScore, jumpInformation } = smoothed;
  const [{ mjd }] = model.tracks;
  return used.map((epoch, k) => {
    if (k === 0 || mjd[used[k - 1]] === mjd[epoch]) return undefined;
    const first = firstIndexFrom(times, mjd[epoch]) * model.end.state;
    const information = perAxis((axis) => jumpInformation[first + model.stateIndex(axis)]);
    if (Math.min(...information) < LEAST_INFORMATION) return undefined;
    const sizeM = perAxis((axis) => jumpScore[first + model.stateIndex(axis)] / information[axis]);
    const zScore = norm(perAxis((axis) => sizeM[axis] * Math.sqrt(information[axis])));
    return { mjd: (mjd[used[k - 1]] + mjd[epoch]) / 2, kind: 'repair', origin: 'detected', sizeM, zScore };
  });
}

function largestJump(model: SiteModel, solution: SitesSolution, { jumps, outliers }: FrameOptions): Jump | undefined {
  const [track] = model.tracks;
  const used = [...track.mjd.keys()].filter((i) => track.used[i]);
  const scored = scoreGaps(model, solution, used);
  const agree = (k: number): boolean =>
    distance(vectorAt(track.offsetM, used[k]), vectorAt(track.offsetM, used[k + 1])) <= outliers.limitM;
  let best: Jump | undefined;
  // One position at an end that departs from the rest is an outlier, and so are two that disagree.
  for (let k = 2; k <= used.length - 2; k++) {
    const jump = scored[k];
    if (!jump || jump.zScore <= (best?.zScore ?? jumps.threshold)) continue;
    if ((k === 2 && !agree(0)) || (k === used.length - 2 && !agree(k))) continue;
    const nearby = scored.slice(k - ECHO_GAPS, k + ECHO_GAPS + 1);
    if (!nearby.some((other) => other && other.zScore > jump.zScore)) best = jump;
  }
  return best;
}

function fitTrack(track: Track, options: FrameOptions): TrackFit {
  const model = new SiteModel([track], options);
  const builder = new SystemBuilder();
  for (let epoch = 0; epoch < track.mjd.length; epoch++) addCoordinates(builder, model, 0, epoch);
  const solution = solveSites([model], builder);
  const jump = options.jumps.enabled ? largestJump(model, solution, options) : undefined;
  return { track, model, constants: solution.constants.values, residualM: solution.smoothed.residual, jump };
}

const withBreak = (track: Track, added: TrackBreak): Track => ({
  ...track,
  breaks: inTimeOrder([...track.breaks, added]),
});

/**
 * Whether there is a step above the outlier limit right at a jump. A blunder or motion that the model cannot follow
 * scores high too, but has no step in the positions; plate motion over a long gap has none in the residuals.
 */
function isLargeStep({ track, residualM }: TrackFit, jump: Jump, options: FrameOptions): boolean {
  const { limitM } = options.outliers;
  const next = firstIndexFrom(track.mjd, jump.mjd);
  const [before, after] = [usedNear(track, next - 1, -1, MEDIAN_OF), usedNear(track, next, 1, MEDIAN_OF)];
  const stepsIn = (vectors: Float64Array): boolean =>
    distance(medianVector(vectors, after), medianVector(vectors, before)) > limitM;
  if (!stepsIn(track.offsetM)) return false;
  if (stepsIn(residualM)) return true;
  // Among few positions the fit itself takes up most of a step. It then shows in that a break leaves little of it,
  // unless the break merely cuts a position or two off beside another break.
  const nearest = [...before.slice(0, 3), ...after.slice(0, 3)];
  const isolates = new Set(nearest.map((i) => intervalAt(track.breaks, track.mjd[i]))).size > 1;
  if (isolates || norm(jump.sizeM) <= limitM) return false;
  const remainingM = fitTrack(withBreak(track, jump), options).residualM;
  return [...before, ...after].every((i) => norm(vectorAt(remainingM, i)) < MOST_REMAINING * norm(jump.sizeM));
}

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
    const detected = track.breaks.filter(({ origin }) => origin === 'detected');
    const mayBreak = jumps.apply !== 'none' && detected.length < MOST_JUMPS;
    const next =
      jump && mayBreak && isLargeStep(fit, jump, options)
        ? { ...withBreak(track, { ...jump, kind: 'earthquake' }), used: input.used }
        : outliers.enabled && withoutWorst(fit, outliers.limitM);
    if (!next) break;
    fit = fitTrack(next, options);
  }
  return fit;
}

function findOutliersAndJumps(input: Track, options: FrameOptions): Findings {
  const cleaned = removeGrossErrors(input, options);
  const proposals: Jump[] = [];
  let fit = cleaned;
  while (fit.jump && proposals.length < MOST_JUMPS) {
    proposals.push(fit.jump);
    fit = fitTrack(withBreak(fit.track, fit.jump), options);
  }
  return options.jumps.apply === 'all' ? { ...fit, proposals: [] } : { ...cleaned, proposals };
}

/** The input with higher start factors for the first earthquake whose afterslip has passed for outliers or jumps. */
function withAfterslip(input: Track, found: Findings, options: FrameOptions): Track | undefined {
  const { track, model, constants, proposals } = found;
  const { shape, startFactor, durationYears } = options.postSeismic;
  if (shape === 'none' || startFactor) return undefined;
  const troubleMjd = [
    ...track.mjd.filter((_, i) => !track.used[i]),
    ...[...proposals, ...track.breaks].filter(({ origin }) => origin === 'detected').map(({ mjd }) => mjd),
  ];
  for (const [interval, { startFactors, ...quake }] of model.earthquakes.entries()) {
    if (quake.startFactor || quake.afterslipFactors) continue;
    if (!troubleMjd.some((mjd) => mjd > quake.mjd && mjd < quake.mjd + durationYears * DAYS_PER_YEAR)) continue;
    const velocityMPerYear = vectorAt(constants.subarray(model.velocityIndex(interval)), 0);
    const needed = afterslipFactors(input, quake.mjd, velocityMPerYear, options);
    if (!needed?.some((factor, axis) => factor > startFactors[axis])) continue;
    const others = input.breaks.filter(({ mjd }) => mjd !== quake.mjd);
    return withBreak({ ...input, breaks: others }, { ...quake, afterslipFactors: needed });
  }
  return undefined;
}

/** Finds one station's outliers and the jumps that its list of breaks lacks. */
export function editTrack(input: Track, options: FrameOptions): EditedTrack {
  const found = findOutliersAndJumps(input, options);
  const loosened = withAfterslip(input, found, options);
  if (loosened) return editTrack(loosened, options);
  return { track: found.track, proposals: found.proposals, residualM: found.residualM };
}
