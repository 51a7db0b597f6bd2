import { SECONDS_PER_DAY } from '../../numerics/units.js';
import {
  addSeconds,
  type Epoch,
  epochFromCalendar,
  epochFromMjd,
  JD_OF_MJD_ZERO,
  parseIso,
  toIso,
} from '../../time/epoch.js';
import { monthNumber } from '../month-names.js';
import { ambiguousCell, type Cell, invalidCell } from './cell.js';

const FIX = 'Write dates as in 2019-04-09 or 2019-04-09T00:30:00Z';
const CLOCK =
  /(?:,?\s+|T)(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*([ap]m)?\s*(?:Z|UTC?|GMT)?\s*([+-]\d\d(?::?\d\d)?)?$/i;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:T?(\d\d)(\d\d)(\d\d)?Z?)?$/i;
const YEAR_FIRST = /^(\d{4})[-/. ] ?(\d\d?)[-/. ] ?(\d\d?)\.?$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/;
const DAY_NAMED_MONTH = /^(\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?([a-z]{3,9})\.?,?[-/ ]?(\d{4}|\d\d)$/i;
const NAMED_MONTH_DAY = /^([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})$/i;
const YEAR_NAMED_MONTH = /^(\d{4})[-/ ]?([a-z]{3,9})[-/ ]?(\d\d?)$/i;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i;
/** As a spreadsheet's day number this is late 2036; smaller numbers can be either that or an MJD. */
const FIRST_CERTAIN_MJD = 50_000;

type CalendarDate = [year: number, month: number, day: number];

/** What the whole column shows about its spelling. */
interface ColumnEvidence {
  dayFirst: boolean;
  monthFirst: boolean;
  mjd: boolean;
}

const datePart = (text: string): string => text.replace(CLOCK, '').replace(WEEKDAY, '');
const plainNumber = (text: string): number => (/^\d+([.,]\d*)?$/.test(text) ? Number(text.replace(',', '.')) : NaN);
const fullYear = (text: string): number => Number(text) + (text.length > 2 ? 0 : Number(text) < 50 ? 2000 : 1900);

function dateWithMonthName(text: string): CalendarDate | undefined {
  const [dayFirst, monthFirst, yearFirst] = [DAY_NAMED_MONTH, NAMED_MONTH_DAY, YEAR_NAMED_MONTH].map((form) =>
    form.exec(text),
  );
  // 19JAN02 is how databases are named, year first.
  if (dayFirst && !/^\d\d[a-z]{3}\d\d$/i.test(text))
    return [fullYear(dayFirst[3]), monthNumber(dayFirst[2]), Number(dayFirst[1])];
  if (monthFirst) return [Number(monthFirst[3]), monthNumber(monthFirst[1]), Number(monthFirst[2])];
  return yearFirst ? [Number(yearFirst[1]), monthNumber(yearFirst[2]), Number(yearFirst[3])] : undefined;
}

function calendarDate(cell: Cell, { dayFirst, monthFirst }: ColumnEvidence): CalendarDate | undefined {
  const text = datePart(cell.text);
  const yearFirst = YEAR_FIRST.exec(text);
  if (yearFirst) return yearFirst.slice(1).map(Number) as CalendarDate;
  const yearLast = YEAR_LAST.exec(text);
  if (!yearLast) return dateWithMonthName(text);
  if (yearLast[4].length === 2) throw ambiguousCell(cell, 'several dates, since its year has two digits', FIX);
  const [first, , second, year] = yearLast.slice(1).map(Number);
  // No country that writes points puts the month first.
  if (yearLast[2] === '.' || first === second || first > 12) return [year, second, first];
  if (second > 12) return [year, first, second];
  if (dayFirst === monthFirst) throw ambiguousCell(cell, 'day before month or month before day', FIX);
  return dayFirst ? [year, second, first] : [year, first, second];
}

function isoClock(text: string): string {
  const [, hour = '0', minute = '00', second = '00', half, zone = ''] = CLOCK.exec(text) ?? [];
  const hours = half && Number(hour) <= 12 ? (Number(hour) % 12) + (half.toLowerCase() === 'pm' ? 12 : 0) : hour;
  return `${String(hours).padStart(2, '0')}:${minute}:${second.replace(',', '.')}${zone}`;
}

function epochFromDecimalYear(value: number): Epoch {
  const [start, end] = [0, 1].map((ahead) => epochFromCalendar(Math.floor(value) + ahead, 1, 1));
  return addSeconds(start, (value % 1) * (end.mjd - start.mjd) * SECONDS_PER_DAY);
}

function epochFromNumber(value: number, cell: Cell, { mjd }: ColumnEvidence): Epoch | undefined {
  if (value >= 1900 && value < 2200) return epochFromDecimalYear(value);
  if (value > 2_415_000 && value < 2_500_000) return epochFromMjd(value - JD_OF_MJD_ZERO);
  if (value < 15_000 || value > 100_000) return undefined;
  if (mjd) return epochFromMjd(value);
  throw ambiguousCell(cell, "an MJD or a spreadsheet's day number", FIX);
}

function readEpoch(cell: Cell, evidence: ColumnEvidence): Epoch | undefined {
  const compact = COMPACT.exec(cell.text);
  if (compact) {
    const [, year, month, day, hour = '00', minute = '00', second = '00'] = compact;
    return parseIso(`${year}-${month}-${day}T${hour}:${minute}:${second}`);
  }
  const value = plainNumber(cell.text);
  if (!Number.isNaN(value)) return epochFromNumber(value, cell, evidence);
  const date = calendarDate(cell, evidence);
  return date && parseIso(`${date.map((part) => String(part).padStart(2, '0')).join('-')}T${isoClock(cell.text)}`);
}

function columnEvidence(texts: string[], heading: string): ColumnEvidence {
  const dates = texts.map((text) => YEAR_LAST.exec(datePart(text)));
  const certainMjd = (value: number): boolean => value >= FIRST_CERTAIN_MJD && value <= 100_000;
  return {
    dayFirst: dates.some((date) => Number(date?.[1]) > 12),
    monthFirst: dates.some((date) => Number(date?.[3]) > 12),
    mjd: /mjd/i.test(heading) || texts.map(plainNumber).some(certainMjd),
  };
}

/** Reads the epochs of one column, in UTC unless they name a zone. 01/02/2019 is decided by the others, or refused. */
export function epochReader(texts: string[], heading: string): (cell: Cell) => Epoch {
  let evidence: ColumnEvidence | undefined;
  return (cell) => {
    const epoch = parseIso(cell.text) ?? readEpoch(cell, (evidence ??= columnEvidence(texts, heading)));
    if (!epoch) throw invalidCell(cell, `is not a date. ${FIX}`);
    return epoch;
  };
}

/** Gives a date the time of day of another cell, unless it has one already. */
export function atTimeOfDay(date: Epoch, time: Cell): Epoch {
  if (date.seconds !== 0) return date;
  const clock = `T${time.text}`;
  const epoch =
    CLOCK.exec(clock.slice(0, 50))?.[0] === clock && parseIso(`${toIso(date).slice(0, 10)}T${isoClock(clock)}`);
  if (!epoch) throw invalidCell(time, 'is not a time of day such as 18:30 or 18:30:00');
  return epoch;
}
