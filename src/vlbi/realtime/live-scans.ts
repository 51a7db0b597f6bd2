// Between sessions and the scans of a stream.
import type { Scan, Session } from '../data/session.js';
import { toColumns } from '../formats/ngs/read-ngs.js';
import type { Catalogue } from '../formats/session/index-observations.js';
import { secondsBetween } from '../time/epoch.js';
import type { LiveObservation, LiveScan, SessionTraits } from './live-state.js';

export function observationsOf({ stations, sources, scans, observations: columns }: Session): LiveObservation[] {
  return Array.from(columns.scan, (scan, i): LiveObservation => {
    const perEnd = (column: Float64Array): [number, number] => [column[2 * i], column[2 * i + 1]];
    return {
      number: i + 1,
      station1: stations[columns.station[2 * i]].name,
      station2: stations[columns.station[2 * i + 1]].name,
      source: sources[scans[scan].source].name,
      epoch: scans[scan].epoch,
      delayS: columns.delayS[i],
      sigmaS: columns.sigmaS[i],
      flag: columns.flag[i],
      ionosphereS: columns.ionosphereS[i],
      ionosphereSigmaS: columns.ionosphereSigmaS[i],
      ionosphereRejected: false,
      cableS: perEnd(columns.cableS),
      temperatureC: perEnd(columns.temperatureC),
      pressureHpa: perEnd(columns.pressureHpa),
      relativeHumidity: perEnd(columns.relativeHumidity),
    };
  });
}

/** The same for all observations of a scan. Time tags count as equal to the microsecond. */
export const scanKey = ({ epoch, source }: Pick<LiveObservation, 'epoch' | 'source'>): string =>
  `${epoch.mjd} ${epoch.seconds.toFixed(6)} ${source}`;

/** In order of time; subnets that share an epoch keep their order. */
export function groupIntoScans(observations: LiveObservation[]): LiveScan[] {
  const scans = new Map<string, LiveScan>();
  for (const observation of observations) {
    const key = scanKey(observation);
    if (!scans.get(key)?.push(observation)) scans.set(key, [observation]);
  }
  return [...scans.values()].sort(([a], [b]) => secondsBetween(b.epoch, a.epoch));
}

/** A session that lists the whole catalogue in its order, observed or not. */
export function sessionOf(
  traits: SessionTraits,
  { stations, sources }: Catalogue,
  records: LiveObservation[],
): Session {
  const [stationAt, sourceAt] = [stations, sources].map((list) => new Map(list.map(({ name }, k) => [name, k])));
  const observations = toColumns(records as Parameters<typeof toColumns>[0] & LiveObservation[]);
  const scans: Scan[] = [];
  const scanAt = new Map<string, number>();
  records.forEach((record, i) => {
    const key = scanKey(record);
    if (!scanAt.has(key))
      scanAt.set(key, scans.push({ epoch: record.epoch, source: sourceAt.get(record.source)! }) - 1);
    observations.scan[i] = scanAt.get(key)!;
    observations.station[2 * i] = stationAt.get(record.station1)!;
    observations.station[2 * i + 1] = stationAt.get(record.station2)!;
  });
  return { ...traits, format: 'ngs', stations, sources, scans, observations, warnings: [] };
}
