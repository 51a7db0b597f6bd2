import { mean } from '../../numerics/statistics.js';

/** One look of a station at the sky. */
export interface Sighting {
  /** From the start of the session. */
  timeS: number;
  azimuthRad: number;
  elevationRad: number;
}

/** Rings of 16, 8 and 1 cells from the horizon up, all of equal solid angle. */
export const SKY_CELLS = 25;
const WINDOW_S = 3600;

export function skyCell(azimuthRad: number, sinElevation: number): number {
  const cellsBelow = SKY_CELLS * sinElevation;
  const turns = (azimuthRad / (2 * Math.PI) + 1) % 1;
  if (cellsBelow < 16) return Math.floor(16 * turns);
  return cellsBelow < 24 ? 16 + Math.floor(8 * turns) : 24;
}

/** The share of the sky's cells that a station sees in an hour, as a mean over the hours of the session. */
export function skyCoverage(sightings: readonly Sighting[], sessionS: number): number {
  const windows = Array.from({ length: Math.max(1, Math.round(sessionS / WINDOW_S)) }, () => new Set<number>());
  for (const sighting of sightings) {
    const window = Math.min(windows.length - 1, Math.floor((sighting.timeS / sessionS) * windows.length));
    windows[window].add(skyCell(sighting.azimuthRad, Math.sin(sighting.elevationRad)));
  }
  return mean(windows.map((cells) => cells.size / SKY_CELLS));
}
