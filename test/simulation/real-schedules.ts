// Our schedule for the network and the day of a real session, beside that session's own.
import type { ProductSet } from '../../src/vlbi/apriori/product-set.js';
import type { Session } from '../../src/vlbi/data/session.js';
import { sessionSpan } from '../../src/vlbi/data/session-span.js';
import { linearise } from '../../src/vlbi/delay/linearise.js';
import { modelOptionsSchema } from '../../src/vlbi/delay/model-options.js';
import { mean } from '../../src/vlbi/numerics/statistics.js';
import { makeSchedule } from '../../src/vlbi/simulation/scheduling/make-schedule.js';
import { skyCoverage } from '../../src/vlbi/simulation/scheduling/sky-coverage.js';
import { stationTracks } from '../../src/vlbi/simulation/station-tracks.js';
import { secondsBetween, toIso } from '../../src/vlbi/time/epoch.js';

export function rescheduled(session: Session, catalogues: ProductSet, options: object = {}) {
  const { start, hours } = sessionSpan(session);
  const { sight } = linearise(session, catalogues, modelOptionsSchema.parse({}));
  const coverages = stationTracks(session).map((track) => {
    const sightings = track.map(({ epoch, ends: [end] }) => ({
      timeS: secondsBetween(start, epoch),
      azimuthRad: sight.azimuthRad[end],
      elevationRad: sight.elevationRad[end],
    }));
    return skyCoverage(sightings, 3600 * hours);
  });
  const stations = session.stations.map(({ name }) => name);
  return {
    real: { scans: session.scans.length, observations: session.observations.count, skyCoverage: mean(coverages) },
    schedule: makeSchedule(catalogues, { stations, start: toIso(start), durationHours: hours, ...options }),
  };
}
