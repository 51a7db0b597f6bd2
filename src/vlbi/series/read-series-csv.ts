import { InputError } from '../data/diagnostics.js';
import { canonicalName } from '../data/session.js';
import { readTable, type TableSpec } from '../formats/table.js';
import { quoted } from '../formats/text.js';
import { type Epoch, toMjd } from '../time/epoch.js';
import { seriesFromSamples, type TimeSeries } from './time-series.js';

export interface SeriesColumns {
  /** `epoch`, `mjd`, `date`, `time` or `year` unless given. */
  epochColumn?: string;
  /** `value` unless given. */
  valueColumn?: string;
  /** `sigma` unless given, if the file has it. */
  sigmaColumn?: string;
  /** Takes only the rows that have this in the column `station`. */
  station?: string;
}

interface Row {
  line: number;
  epoch: Epoch;
  value?: number;
  sigma?: number;
  station?: string;
}

function readRows(
  content: Uint8Array | string,
  { epochColumn, valueColumn, sigmaColumn, station }: SeriesColumns,
): Row[] {
  const names = [epochColumn ?? 'epoch', valueColumn ?? 'value', sigmaColumn ?? 'sigma', 'station'];
  if (new Set([...names, 'line']).size <= names.length) {
    throw new InputError('invalid-option', 'Epoch, value and sigma need columns of their own.', {
      field: 'valueColumn',
    });
  }
  const spec: TableSpec = {
    [names[0]]: { type: 'epoch', aliases: epochColumn ? [] : ['mjd', 'datetime', 'timestamp', 'date', 'time', 'year'] },
    [names[1]]: { type: 'number', gaps: true },
    [names[2]]: { type: 'number', gaps: true, optional: !sigmaColumn },
    station: { type: 'text', optional: !station },
  };
  return readTable(content, spec).map((row) => {
    const [epoch, value, sigma, name] = names.map((column) => row[column]);
    return { line: row.line, epoch, value, sigma, station: name && canonicalName(name as string) } as Row;
  });
}

function assertOneStation(rows: Row[]): void {
  const other = rows.find(({ station }) => station !== rows[0].station);
  if (other) {
    const names = [rows[0], other].map(({ station }) => quoted(station ?? '')).join(' and ');
    throw new InputError('several-series', `The file has rows of ${names}. Choose one with station.`, {
      line: other.line,
    });
  }
}

/** A row that is given twice counts once. */
function distinctRows(rows: Row[]): Row[] {
  const earlier = new Map<number, Row>();
  for (const row of rows) {
    const twin = earlier.get(toMjd(row.epoch));
    if (twin && twin.value !== row.value) {
      throw new InputError('repeated-epoch', `Line ${twin.line} has the same epoch and another value.`, {
        line: row.line,
      });
    }
    if (row.sigma !== undefined && row.sigma < 0) {
      throw new InputError('invalid-value', 'A sigma cannot be negative.', { line: row.line });
    }
    earlier.set(toMjd(row.epoch), row);
  }
  return [...earlier.values()];
}

/** Reads one series from a CSV. Rows can come in any order; one without a value is counted and left out. */
export function readSeriesCsv(
  content: Uint8Array | string,
  columns: SeriesColumns = {},
): { series: TimeSeries; rowsWithoutValue: number } {
  const chosen = readRows(content, columns).filter(({ station }) => !columns.station || station === columns.station);
  const rows = chosen.filter(({ value }) => value !== undefined);
  if (rows.length === 0) {
    throw new InputError('empty-series', `The file has no values${columns.station ? ` of ${columns.station}` : ''}.`);
  }
  assertOneStation(rows);
  const samples = distinctRows(rows).map(({ epoch, value, sigma }) => ({ mjd: toMjd(epoch), value: value!, sigma }));
  return { series: seriesFromSamples(samples), rowsWithoutValue: chosen.length - rows.length };
}
