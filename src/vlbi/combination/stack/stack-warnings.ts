import type { Warning } from '../../data/diagnostics.js';
import { listNames } from '../../data/name-list.js';
import { DAYS_PER_YEAR } from '../../numerics/units.js';
import { distance } from '../../numerics/vector3.js';
import { isUnnamed } from '../identities.js';
import type { Inventory } from './inventory.js';
import { isSourceNamed, isStationNamed, type Layout } from './layout.js';
import type { StackOptions } from './stack-options.js';
import { linearAt, type Segment, spanYears, type Track } from './station-track.js';

/** A priori positions that leave a straight line by more than this hold a jump or post-seismic motion. */
const CROOKED_M = 0.02;

function about(code: string, names: string[], message: (names: string) => string): Warning[] {
  const distinct = [...new Set(names)];
  return distinct.length === 0 ? [] : [{ code, message: message(listNames(distinct)) }];
}

function absentNames({ stations, sources }: Layout, options: StackOptions): string[] {
  const stationNames = [
    ...options.breaks.map(({ station }) => station),
    ...options.velocityTies.flatMap((tie) => tie.stations),
    ...options.perSessionStations,
    ...(options.datum.stations ?? []),
  ];
  const sourceNames = [...options.sources.perSession, ...(options.datum.sources ?? [])];
  return [
    ...stationNames.filter((name) => !stations.some((station) => isStationNamed(station, name))),
    ...sourceNames.filter((name) => ![...sources.values()].some((source) => isSourceNamed(source, name))),
  ];
}

/** Each kind of warning once, with the first file that had it. The stack speaks for itself about station names. */
export function summariseWarnings(files: { fileName: string; warnings: Warning[] }[]): Warning[] {
  const all = files.flatMap(({ fileName, warnings }) => warnings.map((warning) => ({ ...warning, fileName })));
  const codes = new Set(all.map(({ code }) => code).filter((code) => code !== 'station-unnamed'));
  return [...codes].map((code) => {
    const [{ fileName, message }, ...more] = all.filter((warning) => warning.code === code);
    return { code, message: `${fileName}${more.length > 0 ? ` and ${more.length} more` : ''}: ${message}` };
  });
}

/** What the user should know about the input and the options of a stack. */
export function planWarnings(
  inventory: Inventory,
  layout: Layout,
  options: StackOptions,
  hasFrame: boolean,
): Warning[] {
  const tracks = [...layout.tracks.values()];
  const where = (test: (segment: Segment, track: Track) => boolean): string[] =>
    tracks.filter((track) => track.segments.some((segment) => test(segment, track))).map(({ station }) => station.name);
  const isCrooked = (segment: Segment): boolean =>
    segment.visits.some(
      ({ mjd, monumentM }) =>
        distance(linearAt(segment, (mjd - layout.epochMjd) / DAYS_PER_YEAR), monumentM) > CROOKED_M,
    );
  const sessionNames = inventory.sessions.map(({ name }) => name).sort();
  const simulated = inventory.sessions.filter((session) => session.simulated).map(({ name }) => name);
  return [
    ...about(
      'simulated-mixed',
      simulated.length < sessionNames.length ? simulated : [],
      (names) => `Real sessions are stacked with simulated ones: ${names}. The frame counts as simulated.`,
    ),
    ...about(
      'name-not-in-stack',
      absentNames(layout, options),
      (names) => `The options name ${names}, which no session has.`,
    ),
    ...about(
      'session-repeated',
      sessionNames.filter((name, i) => name === sessionNames[i - 1]),
      (names) =>
        `${names} went in more than once, so the formal errors are too small. Combine the analyses of a session first.`,
    ),
    ...about(
      'station-unnamed',
      tracks.filter(({ station }) => isUnnamed(station)).map(({ station }) => station.name),
      (names) =>
        `No file gives an IVS name for ${names}. The CDP numbers serve as names; a list of station codes has them.`,
    ),
    ...about(
      'station-not-in-frame',
      where((_, { site }) => hasFrame && !site),
      (names) => `The a priori frame lacks ${names}. The sessions' own a priori positions are used, outside the datum.`,
    ),
    ...about(
      'velocity-unknown',
      where(({ velocityKnown, velocityIndex }) => !velocityKnown && velocityIndex === undefined),
      (names) => `The history of ${names} is too short for a velocity, and none is known a priori. Zero is kept.`,
    ),
    ...about(
      'velocity-kept',
      where(
        ({ velocityKnown, velocityIndex, visits }) =>
          velocityKnown && velocityIndex === undefined && spanYears(visits) > 0,
      ),
      (names) => `The history of ${names} is too short for a velocity. The a priori velocity is kept.`,
    ),
    ...about(
      'apriori-not-linear',
      where((segment, { site }) => !site && isCrooked(segment)),
      (names) =>
        `The sessions' a priori positions of ${names} are not on a line. If they hold a jump or post-seismic motion, give the breaks or an a priori frame.`,
    ),
  ];
}
