import { DAYS_PER_YEAR } from '../numerics/units.js';
import { epochFromCalendar, epochFromMjd, toDate } from '../time/epoch.js';

/** How many numbers describe a quantity's mean, annual and semi-annual parts. */
export const SEASONAL_TERMS = 5;

/** The factors of those numbers, some days after the start of the cycle. */
export function seasonalFactors(days: number): number[] {
  const angle = (2 * Math.PI * days) / DAYS_PER_YEAR;
  const cosine = Math.cos(angle);
  const sine = Math.sin(angle);
  return [1, cosine, sine, cosine * cosine - sine * sine, 2 * sine * cosine];
}

/** 1 at the start of 1 January. */
export const fractionalDayOfYear = (mjd: number): number =>
  mjd + 1 - epochFromCalendar(toDate(epochFromMjd(Math.floor(mjd))).getUTCFullYear(), 1, 1).mjd;
