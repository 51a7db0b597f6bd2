import { fixed, timeOf } from '../format.js';
import { minusTrend, trendOf } from './detrend.js';
import type { Layer, Marker } from './layer.js';

export interface ClockBreak {
  station: string;
  epoch: string;
  sizePs: number;
}

/** The breaks of the plot's own station, if it has one, go without its name. */
export const breakMarkers = (breaks: ClockBreak[], owner?: string): Marker[] =>
  breaks.map(({ station, epoch, sizePs }) => ({
    x: timeOf(epoch),
    label: `${station === owner ? '' : `${station} `}${fixed(sizePs)} ps`,
  }));

/** The jumps in a station's clock minus the reference: its own, and those of the reference with the other sign. */
export const jumpsOf = (station: string, reference: string, breaks: ClockBreak[]): ClockBreak[] =>
  breaks
    .filter((one) => one.station === station || one.station === reference)
    .map((one) => (one.station === reference ? { ...one, sizePs: -one.sizePs } : one));

/**
 * Offset and rate are thousands of times larger than what an analyst looks for, so they are taken out.
 * They are fitted without the jumps, which would tilt the line.
 */
export function flattenClock(clock: Layer, jumps: ClockBreak[], keepJumps: boolean): Layer {
  const jumpedPs = (time: number): number =>
    jumps.reduce((sum, { epoch, sizePs }) => sum + (time >= timeOf(epoch) ? sizePs : 0), 0);
  const smooth = { ...clock, y: clock.y.map((value, i) => value - jumpedPs(clock.x[i])) };
  return minusTrend(keepJumps ? clock : smooth, trendOf(smooth));
}
