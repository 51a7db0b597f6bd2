import { recall, remember } from '../state/storage.js';

/** Middle tones, which stand out on the light and the dark background alike. Neighbours differ most. */
const PALETTE = (
  '#2f7fd1 #e8801a #2ca05a #d6455d #8f63d2 #14a9b5 #b8960c #d868b8 #8c6d4f #7aa62b ' +
  '#5f6fe8 #f0705a #1d8a7a #b5459a #6aa9e0 #b85c1e #59bf8f #7d8aa3 #b48ee8 #85852a'
).split(' ');

export const COLOURS = {
  first: PALETTE[0],
  second: PALETTE[1],
  removed: '#e0454f',
  neutral: '#8793a1',
  faint: '#8793a170',
};

const stationsSeen = recall('stations')?.split('\n') ?? [];

/**
 * Stations take the colours in the order in which this browser first shows them, and keep them.
 * A hash of the name would give two stations of almost every network the same colour.
 */
export function stationColour(name: string): string {
  if (!stationsSeen.includes(name)) {
    stationsSeen.push(name);
    remember('stations', stationsSeen.join('\n'));
  }
  return PALETTE[stationsSeen.indexOf(name) % PALETTE.length];
}
