import type { Vector3 } from '../../numerics/vector3.js';
import type { AxisAngles } from './mount.js';
import type { ScanRules } from './scan-rules.js';
import { type PerBand, sefdsJy } from './sensitivity.js';
import type { StationState } from './station-state.js';

/** A source as the Earth turns. */
export interface TrackedSource {
  fluxJy: number;
  directionAt(timeS: number): Vector3;
}

export interface FittedPointing {
  station: StationState;
  durationS: number;
  atStart: AxisAngles;
  atEnd: AxisAngles;
}

/** A scan that keeps every limit. */
export interface FittedScan {
  startS: number;
  pointings: FittedPointing[];
  observations: { station1: StationState; station2: StationState; snr: PerBand }[];
}

/** A source moves 0.04° in this time, less than the bins of the horizon mask overlap. */
const TRACKING_STEP_S = 10;

/** The source moves while the antennas slew, so the start is moved until all of them are there. */
function commonStartS(stations: StationState[], source: TrackedSource, rules: ScanRules): number {
  let startS = rules.startFrom(Math.max(...stations.map(({ freeS }) => freeS)));
  while (startS < rules.sessionS) {
    const direction = source.directionAt(startS);
    const readyS = stations.map((station) => {
      const angles = station.reach(direction);
      return angles ? station.readyS(angles, rules.options.setupS) : 0;
    });
    if (Math.max(...readyS) <= startS) break;
    startS = rules.startFrom(Math.max(...readyS));
  }
  return startS;
}

/** Follows the source through the scan; undefined if it leaves the antenna's reach. */
function track(
  station: StationState,
  source: TrackedSource,
  startS: number,
  durationS: number,
): FittedPointing | undefined {
  const atStart = station.reach(source.directionAt(startS));
  if (!atStart) return undefined;
  let atEnd = atStart;
  for (let doneS = 0; doneS < durationS; doneS += TRACKING_STEP_S) {
    const stepS = Math.min(TRACKING_STEP_S, durationS - doneS);
    const next = station.geometry.reach(source.directionAt(startS + doneS + stepS), atEnd.axis1Deg);
    if (!next || !station.geometry.canTrack(atEnd, next, stepS)) return undefined;
    atEnd = next;
  }
  return { station, durationS, atStart, atEnd };
}

/** The baselines that can reach their target, and how long each station records for them. */
function planRecording(
  stations: StationState[],
  source: TrackedSource,
  startS: number,
  rules: ScanRules,
): { durationsS: number[]; observations: FittedScan['observations'] } {
  const direction = source.directionAt(startS);
  const sefds = stations.map(({ antenna, geometry }) => sefdsJy(antenna, geometry.sinElevation(direction)));
  const durationsS = stations.map(() => 0);
  const pairs: [number, number][] = [];
  for (let i = 0; i < stations.length; i++) {
    for (let j = i + 1; j < stations.length; j++) {
      const seconds = rules.baselineS(source.fluxJy, sefds[i], sefds[j]);
      if (!(seconds > 0)) continue;
      pairs.push([i, j]);
      durationsS[i] = Math.max(durationsS[i], seconds);
      durationsS[j] = Math.max(durationsS[j], seconds);
    }
  }
  const observations = pairs.map(([i, j]) => ({
    station1: stations[i],
    station2: stations[j],
    snr: rules.sensitivity.snr(source.fluxJy, sefds[i], sefds[j], Math.min(durationsS[i], durationsS[j])),
  }));
  return { durationsS, observations };
}

/** Times a scan exactly. A station that cannot see it through is dropped, and the others are fitted again. */
export function fitScan(stations: StationState[], source: TrackedSource, rules: ScanRules): FittedScan | undefined {
  if (stations.length < rules.options.minStationsPerScan) return undefined;
  const startS = commonStartS(stations, source, rules);
  const { durationsS, observations } = planRecording(stations, source, startS, rules);
  const pointings = stations.flatMap((station, at) => {
    const fits = durationsS[at] > 0 && startS + durationsS[at] <= rules.sessionS;
    return (fits && track(station, source, startS, durationsS[at])) || [];
  });
  if (pointings.length === stations.length) return { startS, pointings, observations };
  const remaining = pointings.map(({ station }) => station);
  return fitScan(remaining, source, rules);
}
