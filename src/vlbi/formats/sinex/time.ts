import { SECONDS_PER_DAY } from '../../numerics/units.js';
import { addSeconds, type Epoch, epochFromCalendar, toDate } from '../../time/epoch.js';

/** Stands for the start or the end of the file's data. */
export const OPEN_EPOCH = '00:000:00000';

const SINEX_EPOCH = /^(\d\d|\d{4}):(\d{3}):(\d{5})$/;
const LAST_YEAR_OF_THIS_CENTURY = 50;

const padded = (value: number, width: number): string => String(value).padStart(width, '0');

export const isOpenEpoch = (text: string): boolean => /^0+:000:00000$/.test(text);

/** Reads YY:DDD:SSSSS or YYYY:DDD:SSSSS. Gives undefined for anything else, the open epoch included. */
export function parseSinexEpoch(text: string): Epoch | undefined {
  const match = SINEX_EPOCH.exec(text);
  if (!match || isOpenEpoch(text)) return undefined;
  const [written, day, seconds] = [Number(match[1]), Number(match[2]), Number(match[3])];
  if (day > 366 || seconds > SECONDS_PER_DAY) return undefined;
  const century = written <= LAST_YEAR_OF_THIS_CENTURY ? 2000 : 1900;
  return addSeconds(epochFromCalendar(match[1].length === 4 ? written : century + written, 1, day), seconds);
}

/** Rounded to the second. Without an epoch, the open one. */
export function formatSinexEpoch(epoch: Epoch | undefined, yearDigits: 2 | 4 = 2): string {
  if (!epoch) return OPEN_EPOCH.padStart(yearDigits + 10, '0');
  const { mjd, seconds } = addSeconds({ mjd: epoch.mjd, seconds: 0 }, Math.round(epoch.seconds));
  const year = toDate({ mjd, seconds: 0 }).getUTCFullYear();
  const day = mjd - epochFromCalendar(year, 1, 1).mjd + 1;
  return `${padded(year % 10 ** yearDigits, yearDigits)}:${padded(day, 3)}:${padded(seconds, 5)}`;
}
