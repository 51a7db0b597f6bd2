import { addSeconds, type Epoch, secondsBetween } from '../time/epoch.js';
import type { Session } from './session.js';

export interface SessionSpan {
  start: Epoch;
  end: Epoch;
  /** Half-way, to the whole second: the epoch of the session's positions and EOP. */
  middle: Epoch;
  hours: number;
}

export function sessionSpan({ scans }: Pick<Session, 'scans'>): SessionSpan {
  let start = scans[0].epoch;
  let end = start;
  for (const { epoch } of scans) {
    if (secondsBetween(start, epoch) < 0) start = epoch;
    if (secondsBetween(end, epoch) > 0) end = epoch;
  }
  const seconds = secondsBetween(start, end);
  const middle = addSeconds({ mjd: start.mjd, seconds: 0 }, Math.round(start.seconds + seconds / 2));
  return { start, end, middle, hours: seconds / 3600 };
}

export const SESSION_TYPES = ['standard', 'intensive', 'vgos'] as const;
export type SessionType = (typeof SESSION_TYPES)[number];

/** Intensives last one or two hours: too short to separate positions and the pole from UT1. */
const LONGEST_INTENSIVE_HOURS = 4;

export function sessionType(session: Pick<Session, 'scans' | 'vgos'>): SessionType {
  if (sessionSpan(session).hours <= LONGEST_INTENSIVE_HOURS) return 'intensive';
  return session.vgos ? 'vgos' : 'standard';
}
