import { distance } from '../numerics/vector3.js';
import { inTimeOrder, isSameEvent } from './breaks.js';
import type { FrameOptions } from './frame-options.js';
import type { Track, TrackBreak } from './track.js';

/** Groups the antennas that move as one. Each site starts with the antenna that has most sessions. */
export function groupIntoSites(tracks: Track[], { withinM, groups }: FrameOptions['neighbours']): Track[][] {
  const areNeighbours = (a: Track, b: Track): boolean =>
    distance(a.originM, b.originM) < withinM ||
    groups.some(({ stations }) => stations.includes(a.name) && stations.includes(b.name));
  let sites: Track[][] = [];
  for (const track of tracks) {
    const joined = sites.filter((site) => site.some((other) => areNeighbours(track, other)));
    sites = [...sites.filter((site) => !joined.includes(site)), [...joined.flat(), track]];
  }
  return sites.map((site) => site.sort((a, b) => b.mjd.length - a.mjd.length));
}

/** An earthquake listed for one antenna of a site hits all of them; a repair does not. */
export function shareEarthquakes(site: Track[]): Track[] {
  const shared: TrackBreak[] = [];
  const quakes = site.flatMap((track) => track.breaks.filter(({ kind }) => kind === 'earthquake'));
  for (const quake of quakes) if (!shared.some((one) => isSameEvent(one, quake))) shared.push(quake);
  return site.map((track) => {
    const lacking = shared.filter((quake) => !track.breaks.some((one) => isSameEvent(one, quake)));
    const added = lacking.map((quake): TrackBreak => ({ ...quake, origin: 'neighbour' }));
    return { ...track, breaks: inTimeOrder([...track.breaks, ...added]) };
  });
}
