import type { Session } from '../data/session.js';
import { toMjd } from '../time/epoch.js';
import type { WeatherReading } from './station-weather.js';

/** A station's part in one scan, however many baselines it has there. */
export interface Visit extends WeatherReading {
  scan: number;
  /** In `byStation.flat()`. */
  place: number;
}

export interface Visits {
  /** By station, in order of time. */
  byStation: Visit[][];
  /** For each end of an observation, the place of its visit. */
  ofEnd: Int32Array;
}

export function indexVisits({ stations, scans, observations }: Session): Visits {
  const { scan, station, pressureHpa, temperatureC } = observations;
  const mjds = new Float64Array(scans.map(({ epoch }) => toMjd(epoch)));
  const keys = station.map((index, end) => index * scans.length + scan[end >> 1]);

  const byKey = new Map<number, Visit>();
  const byStation = stations.map((): Visit[] => []);
  keys.forEach((key, end) => {
    let visit = byKey.get(key);
    if (!visit) {
      visit = { scan: scan[end >> 1], mjd: mjds[scan[end >> 1]], pressureHpa: NaN, temperatureC: NaN, place: 0 };
      byKey.set(key, visit);
      byStation[station[end]].push(visit);
    }
    if (Number.isNaN(visit.pressureHpa)) visit.pressureHpa = pressureHpa[end];
    if (Number.isNaN(visit.temperatureC)) visit.temperatureC = temperatureC[end];
  });

  for (const visits of byStation) visits.sort((a, b) => a.mjd - b.mjd);
  byStation.flat().forEach((visit, place) => (visit.place = place));
  return { byStation, ofEnd: keys.map((key) => byKey.get(key)!.place) };
}
