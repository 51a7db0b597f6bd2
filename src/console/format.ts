import { SECONDS_PER_DAY } from '../vlbi/numerics/units.js';
import { epochFromMjd, toDate } from '../vlbi/time/epoch.js';
import type { Solution } from './api/types.js';

export const MISSING = '–';

type Perhaps = number | null | undefined;

const formats = new Map<number, Intl.NumberFormat>();

/** With thousands marked and a true minus sign. */
export function fixed(value: Perhaps, decimals = 0): string {
  if (value == null || !Number.isFinite(value)) return MISSING;
  if (!formats.has(decimals)) {
    const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
    formats.set(decimals, new Intl.NumberFormat('en', { ...digits, signDisplay: 'negative' }));
  }
  return formats.get(decimals)!.format(value).replace('-', '−');
}

/** At least this many significant digits. */
export function significant(value: Perhaps, digits = 3): string {
  if (!value || !Number.isFinite(value)) return fixed(value);
  const decimals = digits - 1 - Math.floor(Math.log10(Math.abs(value)));
  return decimals > 8 ? value.toExponential(digits - 1).replaceAll('-', '−') : fixed(value, Math.max(0, decimals));
}

/** A formal error of 0 is that of a value that was held fixed. */
export const withError = (value: Perhaps, sigma: Perhaps, decimals: number): string =>
  sigma ? `${fixed(value, decimals)} ± ${fixed(sigma, decimals)}` : fixed(value, decimals);

export const counted = (count: number, noun: string): string => `${fixed(count)} ${noun}${count === 1 ? '' : 's'}`;

export const fileSize = (bytes: number): string =>
  bytes < 1e6 ? `${fixed(Math.ceil(bytes / 1e3))} kB` : `${fixed(bytes / 1e6, 1)} MB`;

/** "clock-break" gives "Clock break". */
export const inWords = (code: string): string => code.charAt(0).toUpperCase() + code.slice(1).replaceAll('-', ' ');

// Times are shown in UTC, whatever the browser's zone.
export const day = (iso?: string | null): string => iso?.slice(0, 10) ?? MISSING;
export const minute = (iso?: string | null): string => iso?.slice(0, 16).replace('T', ' ') ?? MISSING;
export const second = (iso?: string | null): string => iso?.slice(0, 19).replace('T', ' ') ?? MISSING;

// Plots count time in seconds since 1970.
export const timeOf = (iso: string): number => Date.parse(iso) / 1000;
export const timeOfMjd = (mjd: number): number => toDate(epochFromMjd(mjd)).getTime() / 1000;
export const isoOf = (timeS: number): string => new Date(Math.round(timeS) * 1000).toISOString();

export function duration(seconds: number): string {
  if (seconds < 100) return `${fixed(seconds, 1)} s`;
  if (seconds < 3000) return `${fixed(seconds / 60)} min`;
  return seconds < 2 * SECONDS_PER_DAY
    ? `${fixed(seconds / 3600, 1)}\u00a0h`
    : `${fixed(seconds / SECONDS_PER_DAY)} days`;
}

export const ESTIMATOR_NAMES = { kalman: 'Kalman filter', 'least-squares': 'Least squares' };
export const FRAME_METHOD_NAMES = { kalman: 'Kalman filter', stack: 'Stacked normal equations' };
export const SESSION_TYPE_NAMES = { standard: 'Standard', intensive: 'Intensive', vgos: 'VGOS' };

export const describeSession = ({ code, type, start, end }: Solution['session']): string =>
  [code, SESSION_TYPE_NAMES[type], `${minute(start)} UTC`, duration(timeOf(end) - timeOf(start))]
    .filter(Boolean)
    .join(' · ');
