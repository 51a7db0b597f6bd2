import { SECONDS_PER_DAY } from '../numerics/units.js';

/**
 * An instant in UTC as a whole Modified Julian Day and the seconds of that day.
 * One double would resolve only 0.6 µs, which is about 1 ps of delay.
 */
export interface Epoch {
  readonly mjd: number;
  readonly seconds: number;
}

export const JD_OF_MJD_ZERO = 2_400_000.5;
const MJD_OF_1970 = 40_587;
const MS_PER_DAY = SECONDS_PER_DAY * 1000;

/** Months and days count from 1. An hour of 24 runs over into the next day. */
export function epochFromCalendar(year: number, month: number, day: number, hour = 0, minute = 0, second = 0): Epoch {
  const mjd = Date.UTC(year, month - 1, day + Math.floor(hour / 24)) / MS_PER_DAY + MJD_OF_1970;
  return { mjd, seconds: (hour % 24) * 3600 + minute * 60 + second };
}

export function epochFromMjd(mjd: number): Epoch {
  const day = Math.floor(mjd);
  return { mjd: day, seconds: (mjd - day) * SECONDS_PER_DAY };
}

/** For tables and slow series only: the result resolves 0.6 µs. */
export const toMjd = (epoch: Epoch): number => epoch.mjd + epoch.seconds / SECONDS_PER_DAY;

/** Leap seconds are not counted. */
export const secondsBetween = (from: Epoch, to: Epoch): number =>
  (to.mjd - from.mjd) * SECONDS_PER_DAY + (to.seconds - from.seconds);

export const daysBetween = (from: Epoch, to: Epoch): number => secondsBetween(from, to) / SECONDS_PER_DAY;

export function addSeconds(epoch: Epoch, seconds: number): Epoch {
  const total = epoch.seconds + seconds;
  const days = Math.floor(total / SECONDS_PER_DAY);
  return { mjd: epoch.mjd + days, seconds: total - days * SECONDS_PER_DAY };
}

/** Rounded to the millisecond. */
export const toDate = (epoch: Epoch): Date =>
  new Date((epoch.mjd - MJD_OF_1970) * MS_PER_DAY + Math.round(epoch.seconds * 1000));

export const epochFromDate = (date: Date): Epoch => addSeconds({ mjd: MJD_OF_1970, seconds: 0 }, date.getTime() / 1000);

/** ISO 8601 in UTC; milliseconds are written only where there are any. */
export const toIso = (epoch: Epoch): string => toDate(epoch).toISOString().replace('.000Z', 'Z');

const ISO_8601 = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d(?:\.\d+)?))?\s*(?:Z|([+-])(\d\d):?(\d\d)?)?)?$/i;

export const isCalendarDate = (year: number, month: number, day: number): boolean =>
  month >= 1 && month <= 12 && day >= 1 && new Date(Date.UTC(year, month - 1, day)).getUTCDate() === day;

/** Reads an ISO 8601 date or instant; without a zone it is UTC. Gives undefined for anything else. */
export function parseIso(text: string): Epoch | undefined {
  const match = ISO_8601.exec(text.trim());
  if (!match) return undefined;
  const [year, month, day, hour, minute, second, , zoneHour, zoneMinute] = match.slice(1).map((x) => Number(x ?? 0));
  if (!isCalendarDate(year, month, day) || hour > 24 || minute > 59 || second >= 61) return undefined;
  const local = epochFromCalendar(year, month, day, hour, minute, second);
  return match[7] ? addSeconds(local, (match[7] === '+' ? -60 : 60) * (zoneHour * 60 + zoneMinute)) : local;
}

/** For text that is already known to be ISO 8601. */
export function epochFromIso(text: string): Epoch {
  const epoch = parseIso(text);
  if (!epoch) throw new RangeError(`"${text}" is not an ISO 8601 epoch`);
  return epoch;
}
