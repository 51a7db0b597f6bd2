import { DAYS_PER_YEAR, SECONDS_PER_DAY } from '../numerics/units.js';
import { add, scale, type Vector3, ZERO_VECTOR } from '../numerics/vector3.js';
import type { StationMotion } from './simulation-options.js';
import { secondsSinceOrigin } from './station-tracks.js';

function shapeOf({ kind, epoch, periodHours = Infinity }: StationMotion): (timeS: number) => number {
  const epochS = epoch === undefined ? 0 : secondsSinceOrigin(epoch);
  switch (kind) {
    case 'offset':
      return () => 1;
    case 'step':
      return (timeS) => Number(timeS >= epochS);
    case 'velocity':
      return (timeS) => (timeS - epochS) / (DAYS_PER_YEAR * SECONDS_PER_DAY);
    case 'periodic':
      return (timeS) => Math.cos((2 * Math.PI * (timeS - epochS)) / (3600 * periodHours));
  }
}

/** How far a station is from its a priori position: up, east and north, in metres. */
export function stationDisplacement(motions: readonly StationMotion[], station: string): (timeS: number) => Vector3 {
  const parts = motions
    .filter((motion) => motion.station === station)
    .map((motion) => ({ shape: shapeOf(motion), amountMm: [motion.upMm, motion.eastMm, motion.northMm] as const }));
  return (timeS) =>
    parts.reduce((sum, { shape, amountMm }) => add(sum, scale(amountMm, shape(timeS) / 1000)), ZERO_VECTOR);
}
