import { InputError } from '../data/diagnostics.js';
import { parseOptions } from '../data/option-fields.js';
import { allocateObservations, type Mount, type Session } from '../data/session.js';
import { RAD_PER_DEG } from '../numerics/units.js';
import { epochFromIso } from '../time/epoch.js';
import { scheduleCoreSchema, type ScheduleCore } from './scheduling/schedule.js';

/** Who observes what, and when. Any session is one. */
export type ObservingPlan = Pick<Session, 'vgos' | 'stations' | 'sources' | 'scans' | 'observations'>;

function indexer(entries: { name: string }[], list: string): (name: string, field: string) => number {
  const indices = new Map(entries.map(({ name }, at) => [name, at]));
  if (indices.size < entries.length) throw new InputError('invalid-schedule', 'A name occurs twice.', { field: list });
  return (name, field) => {
    const index = indices.get(name);
    if (index === undefined) throw new InputError('invalid-schedule', `${name} is not among the ${list}.`, { field });
    return index;
  };
}

export function planOfSchedule(schedule: ScheduleCore): ObservingPlan {
  const pairs = schedule.scans.flatMap(({ observations }, scan) => observations.map((pair) => ({ scan, pair })));
  const observing = new Set(pairs.flatMap(({ pair }) => [pair.station1, pair.station2]));
  const stations = schedule.stations.filter(({ name }) => observing.has(name));
  const [stationIndex, sourceIndex] = [indexer(stations, 'stations'), indexer(schedule.sources, 'sources')];

  const observations = allocateObservations(pairs.length);
  pairs.forEach(({ scan, pair: { station1, station2 } }, at) => {
    const field = `scans.${scan}.observations`;
    if (station1 === station2) throw new InputError('invalid-schedule', `${station1} is at both ends.`, { field });
    observations.scan[at] = scan;
    observations.station.set([stationIndex(station1, field), stationIndex(station2, field)], 2 * at);
  });
  return {
    vgos: schedule.vgos,
    stations: stations.map(({ name, xM, yM, zM, mount, axisOffsetM }) => ({
      name,
      positionM: [xM, yM, zM],
      mount: mount as Mount,
      axisOffsetM,
    })),
    sources: schedule.sources.map(({ name, raDeg, decDeg }) => ({
      name,
      raRad: raDeg * RAD_PER_DEG,
      decRad: decDeg * RAD_PER_DEG,
    })),
    scans: schedule.scans.map(({ epoch, source }, at) => ({
      epoch: epochFromIso(epoch),
      source: sourceIndex(source, `scans.${at}.source`),
    })),
    observations,
  };
}

/** From the parsed JSON of a schedule that a user supplies. */
export function planOfScheduleJson(json: unknown): ObservingPlan {
  try {
    return planOfSchedule(parseOptions(scheduleCoreSchema, json));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError('invalid-schedule', `This is not a valid schedule. ${error.reason}`, error.position);
  }
}
