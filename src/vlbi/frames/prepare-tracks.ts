import { SAME_STATION_M } from '../combination/identities.js';
import type { Warning } from '../data/diagnostics.js';
import { isoToMjd, mjdToIso } from '../data/frame-motion.js';
import { listNames } from '../data/name-list.js';
import { distance, scale, type Vector3 } from '../numerics/vector3.js';
import { epochPastStraddler, inTimeOrder, isSameEvent } from './breaks.js';
import type { FrameApriori } from './frame-apriori.js';
import type { FrameOptions } from './frame-options.js';
import type { FrameView, SecularState } from './frame-view.js';
import { isCoarse, MEAN_NOISE_MM2_PER_DAY, noiseFromLoading } from './loading-noise.js';
import type { Track, TrackBreak } from './track.js';

export function referenceState(reference: FrameView | undefined, track: Track, mjd: number): SecularState | undefined {
  const state = reference?.stateAt(track.latest, mjd);
  return state && distance(state.positionM, track.originM) < SAME_STATION_M ? state : undefined;
}

function listedBreaks({ name, latest }: Track, apriori: FrameApriori, options: FrameOptions): TrackBreak[] {
  const stated = options.breaks
    .filter(({ station }) => station === name)
    .map(({ epoch, kind, startFactor }): TrackBreak => ({
      mjd: isoToMjd(epoch),
      kind,
      origin: 'options',
      startFactor,
    }));
  const listed = (options.useDiscontinuities ? apriori.discontinuities(latest) : [])
    .filter((event) => !stated.some((one) => isSameEvent(one, event)))
    .map(({ mjd, kind }): TrackBreak => ({ mjd, kind, origin: 'product' }));
  return inTimeOrder([...stated, ...listed]);
}

function placeBreak(track: Track, listed: TrackBreak, { outliers }: FrameOptions, warnings: Warning[]): TrackBreak {
  const mjd = epochPastStraddler(track, listed.mjd, outliers.limitM);
  if (mjd === undefined) return listed;
  const message = `The break of ${track.name} is moved from ${mjdToIso(listed.mjd)} to ${mjdToIso(mjd)}, since the position between the two belongs to the other side.`;
  warnings.push({ code: 'break-moved', message });
  return { ...listed, mjd };
}

/** The stations whose loading series are missing or coarse. */
type NoiseDoubts = Record<'lacking' | 'coarse', string[]>;

function walkNoise(
  { name, latest }: Track,
  apriori: FrameApriori,
  { noise }: FrameOptions,
  doubts: NoiseDoubts,
): Vector3 {
  const stated = noise.stations.find(({ station }) => station === name);
  if (stated) return [stated.upMm2PerDay, stated.eastMm2PerDay, stated.northMm2PerDay];
  if (noise.source === 'mean') return scale(MEAN_NOISE_MM2_PER_DAY, noise.scale);
  const loadings = apriori.loading(latest);
  const fromLoading = noiseFromLoading(loadings);
  if (!fromLoading) doubts.lacking.push(name);
  else if (loadings.every(isCoarse)) doubts.coarse.push(name);
  return scale(fromLoading ?? MEAN_NOISE_MM2_PER_DAY, noise.scale);
}

function warnOfNoise({ lacking, coarse }: NoiseDoubts, warnings: Warning[]): void {
  if (lacking.length > 0) {
    const message = `No loading series gives the noise of ${listNames(lacking)}, so the mean values are used.`;
    warnings.push({ code: 'mean-noise', message });
  }
  if (coarse.length > 0) {
    const message = `The loading series of ${listNames(coarse)} miss changes from day to day, so the noise is small and the frame nearly linear. noise.source "mean" avoids that.`;
    warnings.push({ code: 'coarse-loading', message });
  }
}

function warnOfIdleOptions(tracks: Track[], options: FrameOptions, warnings: Warning[]): void {
  const named = [
    ...[...options.breaks, ...options.noise.stations].map(({ station }) => station),
    ...options.neighbours.groups.flatMap(({ stations }) => stations),
    ...(options.datum.stations ?? []),
    ...(options.selection.stations ?? []),
  ];
  const unknown = [...new Set(named)].filter((station) => !tracks.some(({ name }) => name === station));
  if (unknown.length > 0) {
    warnings.push({
      code: 'unknown-station',
      message: `Named in the options but not in the frame: ${listNames(unknown)}.`,
    });
  }
  for (const { name, mjd, breaks } of tracks) {
    for (const one of breaks) {
      const late = one.mjd > mjd[mjd.length - 1];
      if (!late && !(one.origin === 'options' && one.mjd <= mjd[0])) continue;
      const effect = late ? 'follows its last position, so predictions miss it' : 'precedes its first position';
      warnings.push({ code: 'break-outside-data', message: `The break of ${name} at ${mjdToIso(one.mjd)} ${effect}.` });
    }
  }
}

/** Gives each track its listed breaks, its noise and its a priori velocity. */
export function prepareTracks(
  bare: Track[],
  apriori: FrameApriori,
  options: FrameOptions,
  warnings: Warning[],
): Track[] {
  const doubts: NoiseDoubts = { lacking: [], coarse: [] };
  const tracks = bare.map((track): Track => ({
    ...track,
    breaks: listedBreaks(track, apriori, options).map((one) => placeBreak(track, one, options, warnings)),
    noiseMm2PerDay: options.model === 'random-walk' ? walkNoise(track, apriori, options, doubts) : [0, 0, 0],
    aprioriVelocityMPerYear: referenceState(apriori.reference, track, track.mjd[0])?.velocityMPerYear,
  }));
  warnOfNoise(doubts, warnings);
  warnOfIdleOptions(tracks, options, warnings);
  return tracks;
}
