import type { Session } from '../data/session.js';
import { secondsBetween, toMjd } from '../time/epoch.js';
import type { WeatherReading } from './station-weather.js';

/** A station's part in one scan, however many baselines it has there. */
export interface Visit extends WeatherReading {
  scan: number;
}

export interface Visits {
  /** By station, in order of time. */
  byStation: Visit[][];
  /** For each end of an observation, the place of its visit in `byStation.flat()`. */
  ofEnd: Int32Array;
}

export function indexVisits({ stations, scans, observations }: Session): Visits {
  const { count, scan, station, pressureHpa, temperatureC } = observations;
  const byScan = stations.map(() => new Map<number, Visit>());
  for (let end = 0; end < 2 * count; end++) {
    const index = scan[end >> 1];
    let visit = byScan[station[end]].get(index);
    if (!visit) {
      visit = { scan: index, mjd: toMjd(scans[index].epoch), pressureHpa: NaN, temperatureC: NaN };
      byScan[station[end]].set(index, visit);
    }
    if (Number.isNaN(visit.pressureHpa)) visit.pressureHpa = pressureHpa[end];
    if (Number.isNaN(visit.temperatureC)) visit.temperatureC = temperatureC[end];
  }

  const byStation = byScan.map((visits) =>
    [...visits.values()].sort((a, b) => secondsBetween(scans[b.scan].epoch, scans[a.scan].epoch)),
  );
  let next = 0;
  const places = byStation.map((visits) => new Map(visits.map((visit) => [visit.scan, next++])));
  return { byStation, ofEnd: station.map((index, end) => places[index].get(scan[end >> 1])!) };
}
