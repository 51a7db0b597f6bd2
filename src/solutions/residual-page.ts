import { decodeCursor, type Page, toPage } from '../platform/index.js';
import { InputError } from '../vlbi/data/diagnostics.js';
import { OBSERVATION_STATUS, type ResidualTable } from '../vlbi/data/solution.js';
import { epochFromMjd, toIso } from '../vlbi/time/epoch.js';
import type { Residual, ResidualsInput } from './solutions.schemas.js';

function residualAt(table: ResidualTable, i: number): Residual {
  const { stationNames, station, elevationDeg, azimuthDeg, termsPs } = table;
  const status = OBSERVATION_STATUS[table.status[i]];
  return {
    observation: i + 1,
    epoch: toIso(epochFromMjd(table.mjd[i])),
    station1: stationNames[station[2 * i]],
    station2: stationNames[station[2 * i + 1]],
    source: table.sourceNames[table.source[i]],
    used: status === 'used',
    status,
    residualPs: table.residualPs[i],
    sigmaPs: table.sigmaPs[i],
    elevation1Deg: elevationDeg[2 * i],
    elevation2Deg: elevationDeg[2 * i + 1],
    azimuth1Deg: azimuthDeg[2 * i],
    azimuth2Deg: azimuthDeg[2 * i + 1],
    termsPs: termsPs && Object.fromEntries(Object.entries(termsPs).map(([name, values]) => [name, values[i]])),
  };
}

function firstIndex(cursor: string | undefined): number {
  const [index] = cursor ? decodeCursor(cursor, 1) : [0];
  if (typeof index === 'number' && Number.isInteger(index) && index >= 0) return index;
  throw new InputError('invalid-option', 'This is not a cursor of this list.', { field: 'cursor' });
}

export function residualPage(
  table: ResidualTable,
  { station, source, used, limit, cursor }: ResidualsInput,
): Page<Residual> {
  const matches = (row: Residual): boolean =>
    (!station || row.station1 === station || row.station2 === station) &&
    (!source || row.source === source) &&
    (used === undefined || row.used === used);
  const rows: Residual[] = [];
  for (let i = firstIndex(cursor); i < table.mjd.length && rows.length <= limit; i++) {
    const row = residualAt(table, i);
    if (matches(row)) rows.push(row);
  }
  return toPage(rows, limit, ({ observation }) => [observation]);
}
