import { InputError, type Warning } from '../data/diagnostics.js';
import { eccentricityOf, isoToMjd, mjdToIso, positionOf, vectorAt, velocityOf } from '../data/frame-motion.js';
import type { FrameSegment } from '../data/frame.js';
import type { HelmertFit } from '../data/helmert-parameters.js';
import { listNames } from '../data/name-list.js';
import { median } from '../numerics/statistics.js';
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
const LEAST_MISFIT_MM = 20;
/** In medians of the residuals' lengths. */
const MISFIT_RATIO = 3;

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

/** The station whose position stands out from the others', if any does. */
function misfitOf({ residuals }: HelmertFit): string | undefined {
  const lengthsMm = residuals.map(({ position }) => Math.hypot(position.upMm, position.eastMm, position.northMm));
  const worstMm = Math.max(...lengthsMm);
  const standsOut = residuals.length > 4 && worstMm > Math.max(LEAST_MISFIT_MM, MISFIT_RATIO * median(lengthsMm));
  return standsOut ? residuals[lengthsMm.indexOf(worstMm)].station : undefined;
}

/** With equal weights one bad station would shift the whole frame, so an automatic choice replaces it. */
function fitDatum(
  pairs: Map<Track, HelmertPair>,
  reference: FrameView,
  options: FrameOptions['datum'],
  warnings: Warning[],
): HelmertFit {
  const passedOver: string[] = [];
  for (;;) {
    const candidates = [...pairs.keys()].filter(({ name }) => !passedOver.includes(name));
    const fit = fitHelmert(
      chooseDatum(candidates, reference, options).map((track) => pairs.get(track)!),
      12,
    );
    const misfit = !options.stations && misfitOf(fit);
    if (misfit) {
      passedOver.push(misfit);
      continue;
    }
    const message = `Too far from the a priori frame to carry the datum: ${listNames(passedOver)}.`;
    if (passedOver.length > 0) warnings.push({ code: 'datum-station-replaced', message });
    return fit;
  }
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
  try {
    const fit = { ...fitDatum(pairs, reference, options, warnings), epoch: mjdToIso(frameMjd) };
    for (const station of stations) transform(station, fit, frameMjd);
    return fit;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return skip('not-aligned', error.reason);
  }
}
