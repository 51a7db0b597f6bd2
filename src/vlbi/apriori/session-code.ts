import type { ScheduledSession } from '../formats/products/master-schedule.js';
import { monthNumber } from '../formats/month-names.js';
import { epochFromMjd, toDate } from '../time/epoch.js';
import type { Resolution } from './resolution.js';

/** How late the first good scan can be, and how early. */
const LATEST_START_DAYS = 1 / 24;
const EARLIEST_START_DAYS = 0.25 / 24;

/** An old database name is the date of the start and the two letters that the master file gives. */
function hasName({ startMjd, databaseCode }: ScheduledSession, name: string): boolean {
  const match = /^(\d\d)([A-Z]{3})(\d\d)([A-Z]{1,2})/i.exec(name);
  if (!match) return false;
  const start = toDate(epochFromMjd(Math.floor(startMjd)));
  return (
    start.getUTCFullYear() % 100 === Number(match[1]) &&
    start.getUTCMonth() + 1 === monthNumber(match[2]) &&
    start.getUTCDate() === Number(match[3]) &&
    databaseCode === match[4].toUpperCase()
  );
}

/** The code of the one scheduled session that fits by name, or else by its start and its stations. */
export function findSessionCode(resolution: Resolution, twoLetterCodes: (string | undefined)[]): string | undefined {
  const { session, span, products } = resolution;
  const codes = twoLetterCodes.flatMap((code) => (code ? [code.toUpperCase()] : []));
  const fitsByStart = ({ startMjd, stations }: ScheduledSession): boolean =>
    span.startMjd - startMjd < LATEST_START_DAYS &&
    startMjd - span.startMjd < EARLIEST_START_DAYS &&
    codes.length > 1 &&
    codes.every((code) => stations.includes(code));
  const schedules = products.during('master-schedule', { startMjd: span.startMjd - 1, endMjd: span.endMjd });
  for (const fits of [(scheduled: ScheduledSession) => hasName(scheduled, session.name), fitsByStart]) {
    for (const schedule of schedules) {
      const found = schedule.data.filter(fits);
      if (found.length !== 1) continue;
      resolution.use(schedule);
      return found[0].code;
    }
  }
  return undefined;
}
