import { InputError, type Warning } from '../data/diagnostics.js';
import { eccentricityOf, isoToMjd, mjdToIso, positionOf, vectorAt, velocityOf } from '../data/frame-motion.js';
import type { FrameSegment } from '../data/frame.js';
import type { HelmertFit } from '../data/helmert-parameters.js';
import { DAYS_PER_YEAR } from '../numerics/units.js';
import { add, distance, scale, subtract } from '../numerics/vector3.js';
import { fitHelmert, type HelmertPair, helmertShiftM } from '../series/helmert.js';
import { spanDays } from '../series/time-series.js';
import { separatingBreaks } from './breaks.js';
import type { DescribedStation } from './describe-site.js';
import type { FrameOptions } from './frame-options.js';
import type { FrameView } from './frame-view.js';
import { referenceState } from './prepare-tracks.js';
import { type Track, usedEpochs } from './track.js';

/** Twin antennas would give one place two votes. */
const SAME_PLACE_M = 10_000;

/** The stations that observed longest and most, one to a place, sparing those hit by an earthquake if it can. */
export function chooseDatum(
  tracks: Track[],
  reference: FrameView | undefined,
  options: FrameOptions['datum'],
): Track[] {
  if (options.stations) return tracks.filter(({ name }) => options.stations!.includes(name));
  const ranked = tracks
    .map((track) => {
      const mjd = usedEpochs(track);
      const quaked = separatingBreaks(track.breaks, mjd).some(({ kind }) => kind === 'earthquake');
      const shaken = quaked || referenceState(reference, track, mjd[0])?.shaken;
      return { track, shaken, merit: (1 + spanDays({ mjd })) * Math.sqrt(mjd.length) };
    })
    .sort((a, b) => b.merit - a.merit);
  const chosen: Track[] = [];
  const takeUpTo = (count: number, candidates: typeof ranked, apartM: number): void => {
    for (const { track } of candidates) {
      const isApart = chosen.every((other) => other !== track && distance(other.originM, track.originM) >= apartM);
      if (chosen.length < count && isApart) chosen.push(track);
    }
  };
  takeUpTo(
    options.count,
    ranked.filter(({ shaken }) => !shaken),
    SAME_PLACE_M,
  );
  takeUpTo(3, ranked, SAME_PLACE_M);
  takeUpTo(3, ranked, 0);
  return chosen;
}

/** The station's best-observed segment against the reference in its middle, both carried to the frame's epoch. */
function pairWithReference(
  { track, station }: DescribedStation,
  reference: FrameView,
  frameMjd: number,
): HelmertPair[] {
  const segment = station.segments.reduce((best, one) => (one.sessions > best.sessions ? one : best));
  const middleMjd = (isoToMjd(segment.first) + isoToMjd(segment.last)) / 2;
  const state = referenceState(reference, track, middleMjd);
  if (!state) return [];
  const toM = add(state.positionM, scale(state.velocityMPerYear, (frameMjd - middleMjd) / DAYS_PER_YEAR));
  const [fromM, fromMPerYear] = [subtract(positionOf(segment), eccentricityOf(station)), velocityOf(segment)];
  return [{ station: station.name, fromM, fromMPerYear, toM, toMPerYear: state.velocityMPerYear }];
}

function transform({ track, station, series }: DescribedStation, fit: HelmertFit, frameMjd: number): void {
  const shiftM = helmertShiftM(fit.values, track.originM);
  const driftMPerYear = helmertShiftM(fit.ratesPerYear!, track.originM);
  station.segments = station.segments.map((segment): FrameSegment => {
    const [xM, yM, zM] = add(positionOf(segment), shiftM);
    const [vxMPerYear, vyMPerYear, vzMPerYear] = add(velocityOf(segment), driftMPerYear);
    return { ...segment, xM, yM, zM, vxMPerYear, vyMPerYear, vzMPerYear };
  });
  series.mjd.forEach((mjd, i) => {
    const movedM = add(shiftM, scale(driftMPerYear, (mjd - frameMjd) / DAYS_PER_YEAR));
    series.positionM.set(add(vectorAt(series.positionM, i), movedM), 3 * i);
  });
  station.inDatum = fit.residuals.some((residual) => residual.station === station.name);
}

/** Moves the stations, in place, onto the reference frame by translation, rotation and their rates. */
export function alignToReference(
  stations: DescribedStation[],
  reference: FrameView | undefined,
  options: FrameOptions['datum'],
  frameMjd: number,
  warnings: Warning[],
): HelmertFit | undefined {
  const skip = (code: string, reason: string): undefined =>
    void warnings.push({ code, message: `The frame keeps the datum of its input. ${reason}` });
  if (!reference) return skip('no-reference-frame', 'There is no a priori frame to align it to.');
  const pairs = new Map(
    stations.flatMap((one) => pairWithReference(one, reference, frameMjd).map((pair) => [one.track, pair])),
  );
  const datum = chooseDatum([...pairs.keys()], reference, options);
  try {
    const fit = {
      ...fitHelmert(
        datum.map((track) => pairs.get(track)!),
        12,
      ),
      epoch: mjdToIso(frameMjd),
    };
    for (const station of stations) transform(station, fit, frameMjd);
    return fit;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return skip('not-aligned', error.reason);
  }
}
