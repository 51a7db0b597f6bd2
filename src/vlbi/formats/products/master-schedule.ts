// The IVS master files, format 1.0 (one year, named in the title) and 2.0.
import { monthNumber } from '../month-names.js';
import { hasLine, type ProductFormat, type Row, spanOf } from './product-file.js';

export interface ScheduledSession {
  /** In upper case, such as R1875. */
  code: string;
  startMjd: number;
  /** The letters that end an old database name, such as XA; empty since 2023. */
  databaseCode: string;
  /** Two-letter codes in upper case, without the stations that dropped out. */
  stations: string[];
}

const MASTER_LABEL = /^\s*## Master file format version ([12])/i;

function scheduled(row: Row, code: string, date: string[], cells: string[], databaseCode: string): ScheduledSession {
  const [time, , stations] = cells.slice(4);
  if (!code) row.fail('The session has no code.');
  return {
    code: code.toUpperCase(),
    startMjd: row.date([...date, ...(time ? time.split(':').slice(0, 2) : [])]),
    databaseCode: databaseCode.toUpperCase(),
    stations: stations.split(/\s/)[0].toUpperCase().match(/\w\w/g) ?? [],
  };
}

function readSession(row: Row, version: string, year: string): ScheduledSession {
  const cells = row.text
    .split('|')
    .slice(1, -1)
    .map((cell) => cell.trim());
  if (cells.length < 13) row.fail(`Expected at least 13 columns but found ${cells.length}; the line is cut off.`);
  if (version === '1') {
    const date = [year, String(monthNumber(cells[2].slice(0, 3))), cells[2].slice(3)];
    return scheduled(row, cells[1], date, cells, cells[11]);
  }
  return scheduled(row, cells[2], [cells[1].slice(0, 4), cells[1].slice(4, 6), cells[1].slice(6)], cells, cells[10]);
}

export const masterSchedule: ProductFormat<ScheduledSession[]> = {
  name: 'ivs-master',
  recognise: (head) => hasLine(head, MASTER_LABEL),
  read(file) {
    const title = file.find(/^\s*(\d{4} .*SCHEDULE)/i) ?? file.fail('The title that gives the year is missing.');
    const version = file.find(MASTER_LABEL)!;
    const rows = file.rowsFrom(/^\s*\|/, /^\s*(#|---)/);
    const sessions = rows.map((row) => readSession(row, version, title.slice(0, 4)));
    const { startMjd, endMjd } = spanOf(sessions.map((session) => session.startMjd));
    return {
      edition: `Master ${title.slice(0, 4)}${/intensive/i.test(title) ? ' Intensives' : ''}`,
      span: { startMjd, endMjd: endMjd + 1 },
      entries: sessions.length,
      preference: [sessions.length],
      data: sessions,
    };
  },
};
