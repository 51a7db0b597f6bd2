import { type Epoch, epochFromCalendar, isCalendarDate } from '../../time/epoch.js';

const isWholeUpTo = (value: number, last: number): boolean => Number.isInteger(value) && value >= 0 && value <= last;

/** Year, month, day, hour, minute and second as session files have them: two-digit years and hour 24 occur. */
export function timeTag([shortYear, month, day, hour, minute, second]: readonly number[]): Epoch | undefined {
  const year = shortYear >= 100 ? shortYear : shortYear + (shortYear < 50 ? 2000 : 1900);
  const validDate =
    isWholeUpTo(shortYear, 2199) && year >= 1960 && Number.isInteger(month) && isCalendarDate(year, month, day);
  const validTime = isWholeUpTo(hour, 24) && isWholeUpTo(minute, 60) && second >= 0 && second < 61;
  return validDate && validTime ? epochFromCalendar(year, month, day, hour, minute, second) : undefined;
}
