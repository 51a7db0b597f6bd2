import type { Session } from '../data/session.js';
import { indexVisits } from '../delay/visits.js';
import { type Epoch, epochFromCalendar, epochFromIso, secondsBetween } from '../time/epoch.js';

/** Troposphere and motion count their time from here, so that they go on from one session to the next. */
export const TIME_ORIGIN = epochFromCalendar(2020, 1, 1);

export const secondsSinceOrigin = (iso: string): number => secondsBetween(TIME_ORIGIN, epochFromIso(iso));

/** One scan of one station. */
export interface TrackPoint {
  epoch: Epoch;
  /** Since the time origin. */
  timeS: number;
  /** The ends of observations that belong to it: 2i for station 1 of observation i, 2i + 1 for station 2. */
  ends: number[];
}

/** For each station, its scans in order of time. */
export function stationTracks(session: Session): TrackPoint[][] {
  const { byStation, ofEnd } = indexVisits(session);
  const tracks = byStation.map((visits) =>
    visits.map(({ scan }): TrackPoint => {
      const { epoch } = session.scans[scan];
      return { epoch, timeS: secondsBetween(TIME_ORIGIN, epoch), ends: [] };
    }),
  );
  const points = tracks.flat();
  ofEnd.forEach((point, end) => points[point].ends.push(end));
  return tracks;
}
