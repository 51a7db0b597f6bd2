import { DAYS_PER_YEAR } from '../numerics/units.js';

/** How many numbers describe a quantity's mean, annual and semi-annual parts. */
export const SEASONAL_TERMS = 5;

/** The factors of those numbers, some days after the start of the cycle. */
export function seasonalFactors(days: number): number[] {
  const angle = (2 * Math.PI * days) / DAYS_PER_YEAR;
  const cosine = Math.cos(angle);
  const sine = Math.sin(angle);
  return [1, cosine, sine, cosine * cosine - sine * sine, 2 * sine * cosine];
}

const NEW_YEAR_1901_MJD = 15_385;

/** 1 at the start of 1 January. From 1901 to 2099 every fourth year is a leap year. */
export function fractionalDayOfYear(mjd: number): number {
  const years = Math.floor((Math.floor(mjd) - NEW_YEAR_1901_MJD + 0.75) / DAYS_PER_YEAR);
  return mjd + 1 - NEW_YEAR_1901_MJD - Math.floor(years * DAYS_PER_YEAR);
}
