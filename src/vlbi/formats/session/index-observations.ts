import { InputError, type InputPosition } from '../../data/diagnostics.js';
import type { Observations, Scan, Session, SessionSource, SessionStation } from '../../data/session.js';
import { type Epoch, secondsBetween } from '../../time/epoch.js';
import { quoted } from '../text.js';

export const MAX_OBSERVATIONS = 2_000_000;
const MAX_STATIONS = 500;
/** Twice the length of a CONT campaign. A time tag further off is a misprint that would stretch every model. */
const MAX_SPAN_DAYS = 31;

export interface ObservationLabel {
  station1: string;
  station2: string;
  source: string;
  epoch: Epoch;
}

export interface Catalogue {
  stations: SessionStation[];
  sources: SessionSource[];
}

export function checkObservationCount(count: number, position: InputPosition): void {
  if (count === 0) throw new InputError('no-observations', 'The session holds no observations.', position);
  if (count <= MAX_OBSERVATIONS) return;
  throw new InputError(
    'observation-limit',
    `The session passes the limit of ${MAX_OBSERVATIONS} observations.`,
    position,
  );
}

/** The entries that are observed, each once, in the order of the file's list. */
function observedEntries<T extends { name: string }>(entries: T[], observed: Set<string>): T[] {
  return entries.filter(({ name }) => observed.delete(name));
}

function indexByName(
  entries: { name: string }[],
  kind: string,
  positionOf: (i: number) => InputPosition,
): (name: string, i: number) => number {
  const indices = new Map(entries.map(({ name }, index) => [name, index]));
  return (name, i) => {
    const index = indices.get(name);
    if (index !== undefined) return index;
    throw new InputError(
      `unknown-${kind}`,
      `The file gives no position for the ${kind} ${quoted(name)}.`,
      positionOf(i),
    );
  };
}

/** Fills the columns `station` and `scan` from names and time tags. A scan is one source at one epoch. */
export function indexObservations(
  labels: ObservationLabel[],
  catalogue: Catalogue,
  observations: Observations,
  positionOf: (i: number) => InputPosition,
): Pick<Session, 'stations' | 'sources' | 'scans'> {
  const [stationNames, sourceNames] = [new Set<string>(), new Set<string>()];
  for (const { station1, station2, source } of labels) {
    stationNames.add(station1).add(station2);
    sourceNames.add(source);
  }
  const stations = observedEntries(catalogue.stations, stationNames);
  const sources = observedEntries(catalogue.sources, sourceNames);
  if (stations.length > MAX_STATIONS) {
    throw new InputError('station-limit', `The session passes the limit of ${MAX_STATIONS} stations.`, positionOf(0));
  }
  const stationIndex = indexByName(stations, 'station', positionOf);
  const sourceIndex = indexByName(sources, 'source', positionOf);
  const scans: Scan[] = [];
  const scansBySource = sources.map(() => new Map<number, number>());
  labels.forEach(({ station1, station2, source: sourceName, epoch }, i) => {
    observations.station[2 * i] = stationIndex(station1, i);
    observations.station[2 * i + 1] = stationIndex(station2, i);
    const source = sourceIndex(sourceName, i);
    const seconds = secondsBetween(labels[0].epoch, epoch);
    if (Math.abs(seconds) > MAX_SPAN_DAYS * 86_400) {
      throw new InputError(
        'invalid-epoch',
        `A time tag lies more than ${MAX_SPAN_DAYS} days from the first.`,
        positionOf(i),
      );
    }
    const scan = scansBySource[source].get(seconds) ?? scans.push({ epoch, source }) - 1;
    scansBySource[source].set(seconds, scan);
    observations.scan[i] = scan;
  });
  return { stations, sources, scans };
}
