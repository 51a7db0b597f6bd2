import type { SiteModel } from './site-model.js';

/** An epoch of a station's series. */
export interface Knot {
  mjd: number;
  /** Its index in the track, if it has input. */
  epoch?: number;
}

/** The error grows smoothly, so doubling steps, from a week to 45 years, let it be interpolated. */
const PREDICTION_DAYS = Array.from({ length: 12 }, (_, i) => 8 * 2 ** i);
const LONGEST_PLAIN_GAP_DAYS = 120;
const MOST_PARTS_PER_GAP = 8;
const JUST_BEFORE_DAYS = 1e-8;

/** The error bulges in a gap that is long, or in which the process adds more variance than a position has. */
function gapEpochs(model: SiteModel, track: number, after: number): number[] {
  const { mjd, varianceM2 } = model.tracks[track];
  const [fromMjd, days] = [mjd[after - 1], mjd[after] - mjd[after - 1]];
  const noiseRatio = model.largestVarianceGainedM2(fromMjd, mjd[after]) / varianceM2[3 * after];
  const parts = Math.min(MOST_PARTS_PER_GAP, Math.ceil(Math.max(days / LONGEST_PLAIN_GAP_DAYS, noiseRatio)));
  return parts < 2 ? [] : Array.from({ length: parts - 1 }, (_, i) => fromMjd + (days * (i + 1)) / parts);
}

/** The epochs of the input, and enough others for position and error to be interpolated at any epoch. */
export function knotsOf(model: SiteModel, track: number): Knot[] {
  const { mjd } = model.tracks[track];
  const further = model.breaks[track].flatMap((one) => [one.mjd - JUST_BEFORE_DAYS, one.mjd]);
  further.push(...PREDICTION_DAYS.flatMap((days) => [mjd[0] - days, mjd[mjd.length - 1] + days]));
  for (let i = 1; i < mjd.length; i++) further.push(...gapEpochs(model, track, i));
  const observed = Array.from(mjd, (at, epoch): Knot => ({ mjd: at, epoch }));
  return observed.concat(further.map((at) => ({ mjd: at, epoch: undefined }))).sort((a, b) => a.mjd - b.mjd);
}
