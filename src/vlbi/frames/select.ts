import { isUnnamed } from '../combination/identities.js';
import { InputError, type Warning } from '../data/diagnostics.js';
import { isoToMjd } from '../data/frame-motion.js';
import { listNames } from '../data/name-list.js';
import { canonicalName } from '../data/session.js';
import { DAYS_PER_YEAR } from '../numerics/units.js';
import { DEFAULT_SELECTION, type FrameOptions } from './frame-options.js';
import { hullVolume } from './hull-volume.js';
import type { SessionPositions } from './session-positions.js';

type Rules = FrameOptions['selection'];

export interface Selection {
  /** In order of time. Each has at least one of the stations. */
  sessions: SessionPositions[];
  stations: Set<string>;
}

/** A station that one file knows only by number takes the name that another gives it. */
function withNames(sessions: SessionPositions[]): SessionPositions[] {
  if (!sessions.some(({ stations }) => stations.some(isUnnamed))) return sessions;
  const named = sessions.flatMap(({ stations }) => stations.filter((one) => one.cdpCode && !isUnnamed(one)));
  const names = new Map(named.map(({ cdpCode, name }) => [cdpCode, name]));
  return sessions.map((session) => ({
    ...session,
    stations: session.stations.map((one) =>
      isUnnamed(one) ? { ...one, name: names.get(one.cdpCode) ?? one.name } : one,
    ),
  }));
}

/** Centres date one session up to half a day apart. */
const SAME_SESSION_DAYS = 0.75;

/** Joins table rows of one epoch that came in different files. Of a session given twice, the later one counts. */
function withoutRepeats(input: SessionPositions[], warnings: Warning[]): SessionPositions[] {
  const byName = new Map<string, SessionPositions[]>();
  const repeated = new Set<string>();
  for (const session of input) {
    const namesakes = byName.get(session.name) ?? [];
    const earlier = namesakes.find(({ mjd }) => Math.abs(mjd - session.mjd) < SAME_SESSION_DAYS);
    const isNew = ({ name }: { name: string }): boolean => !session.stations.some((other) => other.name === name);
    const kept = earlier && !earlier.isNetwork && !session.isNetwork ? earlier.stations.filter(isNew) : [];
    if (earlier && kept.length < earlier.stations.length) repeated.add(session.name);
    const joined = kept.length > 0 ? { ...session, stations: [...kept, ...session.stations] } : session;
    byName.set(session.name, [...namesakes.filter((one) => one !== earlier), joined]);
  }
  if (repeated.size > 0) {
    const message = `Given more than once, so only the last counts: ${listNames([...repeated])}.`;
    warnings.push({ code: 'repeated-session', message });
  }
  return [...byName.values()].flat();
}

function requestedSessions(sessions: SessionPositions[], { from, to, excludeSessions }: Rules): SessionPositions[] {
  const [fromMjd, toMjd] = [from ? isoToMjd(from) : -Infinity, to ? isoToMjd(to) : Infinity];
  const excluded = new Set(excludeSessions.map(canonicalName));
  return sessions.filter(({ name, mjd }) => mjd >= fromMjd && mjd < toMjd && !excluded.has(canonicalName(name)));
}

function unmixed(sessions: SessionPositions[], { includeSimulated }: Rules, warnings: Warning[]): SessionPositions[] {
  const names = sessions.filter(({ simulated }) => simulated).map(({ name }) => name);
  if (includeSimulated || names.length === 0 || names.length === sessions.length) return sessions;
  const message = `${names.length} of ${sessions.length} sessions are simulated, and are left out unless selection.includeSimulated is set: ${listNames(names)}.`;
  warnings.push({ code: 'simulated-left-out', message });
  return sessions.filter(({ simulated }) => !simulated);
}

function warnOfIdleExclusions(sessions: SessionPositions[], rules: Rules, warnings: Warning[]): void {
  const stations = rules.excludeStations.filter((station) =>
    sessions.every((session) => session.stations.every(({ name }) => name !== station)),
  );
  if (stations.length > 0) {
    const message = `Named in selection.excludeStations but not in the input: ${listNames(stations)}.`;
    warnings.push({ code: 'unknown-station', message });
  }
  const known = new Set(sessions.map(({ name }) => canonicalName(name)));
  const unknown = rules.excludeSessions.filter((name) => !known.has(canonicalName(name)));
  if (unknown.length > 0) {
    const message = `Named in selection.excludeSessions but not in the input: ${listNames(unknown)}.`;
    warnings.push({ code: 'unknown-session', message });
  }
}

function largeNetworks(sessions: SessionPositions[], rules: Rules, warnings: Warning[]): SessionPositions[] {
  const isLarge = ({ stations, isNetwork }: SessionPositions): boolean => {
    const minStations = rules.minStations ?? (isNetwork ? DEFAULT_SELECTION.minStations : 1);
    // Fewer than four stations span nothing, so who asks for them does not want the default volume.
    const minVolumeM3 = rules.minVolumeM3 ?? (isNetwork && minStations >= 4 ? DEFAULT_SELECTION.minVolumeM3 : 0);
    if (stations.length < minStations) return false;
    return minVolumeM3 === 0 || hullVolume(stations.map(({ positionM }) => positionM)) >= minVolumeM3;
  };
  const small = new Set(sessions.filter((session) => !isLarge(session)));
  const rule = 'the stations and volume that selection.minStations and selection.minVolumeM3 ask for';
  if (small.size === sessions.length) {
    if (rules.minStations !== undefined || rules.minVolumeM3 !== undefined) {
      throw new InputError('nothing-selected', `None of the ${sessions.length} sessions has ${rule}.`);
    }
    warnings.push({ code: 'network-rule-waived', message: `No session has ${rule} by default, so all are used.` });
    return sessions;
  }
  if (small.size > 0) {
    const names = listNames([...small].map(({ name }) => name));
    const message = `${small.size} of ${sessions.length} sessions lack ${rule} and are left out: ${names}.`;
    warnings.push({ code: 'small-networks', message });
  }
  return sessions.filter((session) => !small.has(session));
}

function requestedSpans(sessions: SessionPositions[], rules: Rules): Map<string, number> {
  const [first, spanYears] = [new Map<string, number>(), new Map<string, number>()];
  for (const { mjd, stations } of sessions) {
    for (const { name } of stations) {
      if (rules.excludeStations.includes(name) || rules.stations?.includes(name) === false) continue;
      if (!first.has(name)) first.set(name, mjd);
      spanYears.set(name, (mjd - first.get(name)!) / DAYS_PER_YEAR);
    }
  }
  return spanYears;
}

function longObserving(spanYears: Map<string, number>, rules: Rules, warnings: Warning[]): Set<string> {
  const { minSpanYears = DEFAULT_SELECTION.minSpanYears } = rules;
  const names = [...spanYears.keys()].sort();
  const short = names.filter((name) => spanYears.get(name)! < minSpanYears);
  const rule = `the history that selection.minSpanYears (${minSpanYears}) asks for`;
  if (short.length === names.length) {
    if (rules.minSpanYears !== undefined) throw new InputError('nothing-selected', `No station has ${rule}.`);
    warnings.push({ code: 'history-rule-waived', message: `No station has ${rule} by default, so all are used.` });
    return new Set(names);
  }
  if (short.length > 0) {
    warnings.push({ code: 'short-histories', message: `Left out for lack of ${rule}: ${listNames(short)}.` });
  }
  return new Set(names.filter((name) => !short.includes(name)));
}

/** Applies the rules. A default rule that would leave nothing is waived with a warning; a stated one is an error. */
export function selectInput(input: SessionPositions[], rules: Rules, warnings: Warning[]): Selection {
  const withPositions = input.filter(({ stations }) => stations.length > 0);
  if (withPositions.length === 0) throw new InputError('no-positions', 'The input has no estimated station positions.');
  if (withPositions.length < input.length) {
    const names = input.filter(({ stations }) => stations.length === 0).map(({ name }) => name);
    warnings.push({ code: 'no-positions', message: `No station position was estimated in ${listNames(names)}.` });
  }
  const named = withNames(withPositions);
  warnOfIdleExclusions(named, rules, warnings);
  // Simulated sessions go first, or one could displace the real session whose name it bears.
  const requested = withoutRepeats(unmixed(requestedSessions(named, rules), rules, warnings), warnings).sort(
    (a, b) => a.mjd - b.mjd,
  );
  if (requested.length === 0) throw new InputError('nothing-selected', 'No session is left.', { field: 'selection' });
  const sessions = largeNetworks(requested, rules, warnings);
  const spanYears = requestedSpans(sessions, rules);
  if (spanYears.size === 0) throw new InputError('nothing-selected', 'No station is left.', { field: 'selection' });
  const stations = longObserving(spanYears, rules, warnings);
  return { sessions: sessions.filter((session) => session.stations.some(({ name }) => stations.has(name))), stations };
}
