// Tables often give an epoch in two columns, of which the date alone would put every row at midnight.
import { type Grid, headingKey } from './grid.js';

const TIME_HEADINGS = ['utc', 'timeutc', 'utctime', 'ut', 'time', 'timeofday'];
/** The date comes last, since the others can hold the time of day as well. */
const EPOCH_HEADINGS = [...TIME_HEADINGS, 'mjd', 'date'];
const TIME_OF_DAY = /^\d\d?:\d\d/;

export interface EpochColumns {
  date: number;
  /** Of the time of day, if that has a column of its own. */
  time?: number;
}

/** Where the epoch lies that was asked for under `name` and found, perhaps by an alias, in the column `found`. */
export function epochColumns({ header, rows }: Grid, name: string, found: number): EpochColumns {
  const keys = header.map(headingKey);
  const under = (headings: string[]): number[] => headings.map((key) => keys.indexOf(key)).filter((at) => at >= 0);
  const times = under(TIME_HEADINGS).filter((at) => rows.some(({ cells }) => TIME_OF_DAY.test(cells[at] ?? '')));
  const hasRivals = keys[found] !== headingKey(name) && EPOCH_HEADINGS.includes(keys[found]);
  const date = hasRivals ? under(EPOCH_HEADINGS).find((at) => !times.includes(at)) : undefined;
  return { date: date ?? found, time: times.at(0) };
}
