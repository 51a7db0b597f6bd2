import { perAxis, vectorAt } from '../data/frame-motion.js';
import { distance, rotate, subtract, type Vector3 } from '../numerics/vector3.js';
import { firstIndexFrom } from '../series/time-series.js';
import { medianVector, type Track, type TrackBreak, usedNear } from './track.js';

const SESSIONS_PER_SIDE = 10;
const FACTOR_PER_METRE = 9 / 3;
const SESSION_DAYS = 1;
const SECOND_DAYS = 1 / 86_400;

/** Lists date one event up to a day apart. */
export const isSameEvent = (a: { mjd: number }, b: { mjd: number }): boolean => Math.abs(a.mjd - b.mjd) < 2;

export const inTimeOrder = (breaks: TrackBreak[]): TrackBreak[] => breaks.toSorted((a, b) => a.mjd - b.mjd);

const RANK: Record<TrackBreak['origin'], number> = { options: 3, product: 2, neighbour: 1, detected: 0 };

/** An earthquake frees more than a repair. Between equals, the more trusted list gives the epoch. */
const overrules = (candidate: TrackBreak, held: TrackBreak): boolean =>
  candidate.kind === held.kind ? RANK[candidate.origin] > RANK[held.origin] : candidate.kind === 'earthquake';

/** The breaks that have data on both sides, one for each gap between epochs. */
export function separatingBreaks(breaks: TrackBreak[], mjd: Float64Array): TrackBreak[] {
  const byGap = new Map<number, TrackBreak>();
  for (const candidate of inTimeOrder(breaks)) {
    const gap = firstIndexFrom(mjd, candidate.mjd);
    const held = byGap.get(gap);
    if (gap > 0 && gap < mjd.length && (!held || overrules(candidate, held))) byGap.set(gap, candidate);
  }
  return [...byGap.values()];
}

/** The number of the interval between breaks that holds an epoch. A break belongs to the interval that it opens. */
export function intervalAt(breaks: TrackBreak[], mjd: number): number {
  let interval = 0;
  while (interval < breaks.length && breaks[interval].mjd <= mjd) interval++;
  return interval;
}

/** In up, east and north: the difference of the medians of ten sessions on either side. */
function medianJumpM(track: Track, mjd: number): Vector3 | undefined {
  const next = firstIndexFrom(track.mjd, mjd);
  const interval = (i: number): number => intervalAt(track.breaks, track.mjd[i]);
  const [before, after] = [
    usedNear(track, next - 1, -1, SESSIONS_PER_SIDE),
    usedNear(track, next, 1, SESSIONS_PER_SIDE),
  ]
    // Sessions beyond a further break would bring in that one's jump.
    .map((side) => side.filter((i) => interval(i) === interval(side[0])));
  if (before.length === 0 || after.length === 0) return undefined;
  return rotate(track.axes, subtract(medianVector(track.offsetM, after), medianVector(track.offsetM, before)));
}

/** α₀ = 1 + 9 |jump| / 3 m in up, east and north (Soja 2016), from the largest jump among the tracks, or what their afterslip needs. */
export function automaticStartFactors(tracks: Track[], mjd: number): Vector3 {
  const jumpsM = tracks.map((track) => medianJumpM(track, mjd));
  const events = tracks.flatMap(({ breaks }) => breaks.filter((one) => isSameEvent(one, { mjd })));
  return perAxis((axis) =>
    Math.max(
      ...jumpsM.map((jumpM) => 1 + FACTOR_PER_METRE * Math.abs(jumpM?.[axis] ?? 0)),
      ...events.map(({ afterslipFactors }) => afterslipFactors?.[axis] ?? 1),
    ),
  );
}

/**
 * A session that spans a break may hold data from one side only, whatever its epoch says. Where its position is off
 * its own side by more than `limitM` and nearer to the other, this gives the epoch that puts the break past it.
 */
export function epochPastStraddler(track: Track, mjd: number, limitM: number): number | undefined {
  const next = firstIndexFrom(track.mjd, mjd);
  for (const [i, outward] of [
    [next, 1],
    [next - 1, -1],
  ] as const) {
    if (!(Math.abs(track.mjd[i] - mjd) < SESSION_DAYS)) continue;
    const [ownM, otherM] = [outward, -outward as 1 | -1].map((step) =>
      distance(vectorAt(track.offsetM, i), medianVector(track.offsetM, usedNear(track, i + step, step, 3))),
    );
    if (ownM > limitM && otherM < ownM) return track.mjd[i] + outward * SECOND_DAYS;
  }
  return undefined;
}
