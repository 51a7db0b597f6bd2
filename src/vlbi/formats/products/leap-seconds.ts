// Leap_Second.dat of the IERS Earth Orientation Centre.
import type { LeapSecond } from '../../time/leap-seconds.js';
import { hasLine, MJD_RANGE, type ProductFormat } from './product-file.js';

const LEAP_ROW = /^\s*\d{5}(\.0*)?\s+0?1\s+\d\d?\s+(19|20)\d\d\s+\d\d\s*$/;

export const leapSecondTable: ProductFormat<LeapSecond[]> = {
  name: 'iers-leap-seconds',
  recognise: (head) => hasLine(head, LEAP_ROW),
  read(file) {
    const table: LeapSecond[] = [];
    for (const row of file.rowsFrom(/^\s*\d{5}/, /^\s*#/)) {
      const [mjdField, day, month, year, seconds] = row.fields(5);
      const leap = { mjd: row.number(mjdField, 'the MJD', MJD_RANGE), taiMinusUtcS: row.number(seconds, 'TAI-UTC') };
      if (row.date([year, month, day]) !== leap.mjd) row.fail('The date and the MJD disagree.');
      const before = table.at(-1);
      if (before && (leap.mjd <= before.mjd || Math.abs(leap.taiMinusUtcS - before.taiMinusUtcS) !== 1)) {
        row.fail('Each row must follow the one before in time and differ from it by one second.');
      }
      table.push(leap);
    }
    const bulletin = file.find(/Bulletin (?:C ?)?(\d+)/i);
    return {
      edition: bulletin ? `Bulletin C ${bulletin}` : 'Leap seconds',
      entries: table.length,
      preference: [table[table.length - 1].mjd, Number(bulletin ?? 0)],
      data: table,
    };
  },
};
