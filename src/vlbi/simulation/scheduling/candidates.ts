import type { Vector3 } from '../../numerics/vector3.js';
import type { ScanRules } from './scan-rules.js';
import { type PerBand, sefdsJy } from './sensitivity.js';
import type { StationState } from './station-state.js';

/** A subnet for a source, and what it gains for each second of antenna time. */
export interface Candidate {
  stations: StationState[];
  score: number;
}

interface Member {
  station: StationState;
  readyS: number;
  sefd: PerBand;
  /** What the direction is worth to the station. */
  worth: number;
  durationS: number;
  baselines: number;
}

/** What a direction is worth to a station that has just looked there; a new one is worth 1. */
const WORTH_OF_REPEAT = { 'sky-coverage': 0.2, 'source-coverage': 0.8 };

function memberFor(station: StationState, direction: Vector3, { options }: ScanRules): Member | undefined {
  const angles = station.reach(direction);
  if (!angles) return undefined;
  const floor = WORTH_OF_REPEAT[options.goal];
  return {
    station,
    readyS: station.readyS(angles, options.setupS),
    sefd: sefdsJy(station.antenna, station.geometry.sinElevation(direction)),
    worth: floor + (1 - floor) * station.novelty(direction),
    durationS: 0,
    baselines: 0,
  };
}

/** Adds the baselines from the member at `index` to those before it. */
function join(members: Member[], index: number, fluxJy: number, rules: ScanRules): void {
  const newcomer = members[index];
  for (let at = 0; at < index; at++) {
    const other = members[at];
    const seconds = rules.baselineS(fluxJy, newcomer.sefd, other.sefd);
    if (seconds === 0) continue;
    newcomer.baselines++;
    other.baselines++;
    newcomer.durationS = Math.max(newcomer.durationS, seconds);
    other.durationS = Math.max(other.durationS, seconds);
  }
}

/**
 * What the stations gain, over the antenna time that it takes, slewing and waiting included. A station's baselines
 * share its troposphere, so its gain grows only as their square root. Without subnets, a scan holds up every antenna.
 */
function scoreOf(members: Member[], count: number, rules: ScanRules): number {
  if (members[0].baselines === 0) return 0;
  const startS = rules.startFrom(Math.max(members[0].readyS, members[count - 1].readyS));
  let [gain, costS, longestS, stations] = [0, 0, 0, 0];
  for (let at = 0; at < count; at++) {
    const { station, worth, baselines, durationS } = members[at];
    if (baselines === 0) continue;
    if (startS + durationS > rules.sessionS) return 0;
    gain += worth * Math.sqrt(baselines);
    costS += startS + durationS - station.freeS;
    longestS = Math.max(longestS, startS + durationS - station.freeS);
    stations++;
  }
  return stations < rules.options.minStationsPerScan ? 0 : gain / (rules.options.subnets ? costS : longestS);
}

/**
 * The best subnet on one source that includes `leader`. The others join in the order in which they can be on source,
 * so a slow or busy antenna is waited for only where that pays.
 */
export function bestSubnet(
  leader: StationState,
  stations: readonly StationState[],
  source: { direction: Vector3; fluxJy: number },
  rules: ScanRules,
): Candidate | undefined {
  const first = memberFor(leader, source.direction, rules);
  if (!first) return undefined;
  const members: Member[] = [];
  for (const station of stations) {
    const member = station !== leader && memberFor(station, source.direction, rules);
    if (member) members.push(member);
  }
  members.sort((a, b) => a.readyS - b.readyS).unshift(first);

  let [bestScore, bestCount] = [0, 0];
  for (let count = 2; count <= members.length; count++) {
    join(members, count - 1, source.fluxJy, rules);
    const score = scoreOf(members, count, rules);
    if (score > bestScore) [bestScore, bestCount] = [score, count];
  }
  if (bestCount === 0) return undefined;
  return { stations: members.slice(0, bestCount).map(({ station }) => station), score: bestScore };
}
