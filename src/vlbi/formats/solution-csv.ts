import { OBSERVATION_STATUS, type ResidualTable, SERIES_UNITS, type StateSeries } from '../data/solution.js';
import { epochFromMjd, toIso } from '../time/epoch.js';
import { csvCell, csvLine } from './table/write-csv.js';

const USED = OBSERVATION_STATUS.indexOf('used');
const OBSERVATION_HEADER = ['epoch', 'station1', 'station2', 'source', 'used', 'residual_ps', 'sigma_ps'];
const DETAIL_HEADER = ['status', 'elevation1_deg', 'elevation2_deg', 'azimuth1_deg', 'azimuth2_deg'];
const SERIES_HEADER = ['quantity', 'owner', 'epoch', 'value', 'sigma', 'unit'];

const fixed = (value: number, decimals: number): string => (Number.isFinite(value) ? value.toFixed(decimals) : '');

/** Many rows share an epoch, and formatting one is the dearest part of a row. */
function epochFormatter(): (mjd: number) => string {
  const known = new Map<number, string>();
  return (mjd) => known.get(mjd) ?? known.set(mjd, toIso(epochFromMjd(mjd))).get(mjd)!;
}

function observationRows({
  stationNames,
  sourceNames,
  mjd,
  station,
  source,
  status,
  residualPs,
  sigmaPs,
}: ResidualTable): string[] {
  const [stations, sources] = [stationNames.map(csvCell), sourceNames.map(csvCell)];
  const epoch = epochFormatter();
  return Array.from(mjd, (day, i) => {
    const names = `${stations[station[2 * i]]},${stations[station[2 * i + 1]]},${sources[source[i]]}`;
    return `${epoch(day)},${names},${status[i] === USED},${fixed(residualPs[i], 3)},${fixed(sigmaPs[i], 3)}`;
  });
}

const table = (header: string[], rows: string[]): string => csvLine(header) + [...rows, ''].join('\n');

/** Every observation in file order, with its residual. */
export const observationsCsv = (residuals: ResidualTable): string =>
  table(OBSERVATION_HEADER, observationRows(residuals));

const snakeCase = (name: string): string =>
  name
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .replaceAll('-', '_')
    .toLowerCase();

/** The columns of `observationsCsv`, then the status, the angles and any terms of the computed delay. */
export function residualsCsv(residuals: ResidualTable): string {
  const { status, elevationDeg, azimuthDeg } = residuals;
  const terms = Object.entries(residuals.termsPs ?? {});
  const ends = (anglesDeg: Float64Array, i: number): string =>
    `${fixed(anglesDeg[2 * i], 3)},${fixed(anglesDeg[2 * i + 1], 3)}`;
  const rows = observationRows(residuals).map((row, i) => {
    const termCells = terms.map(([, valuesPs]) => `,${fixed(valuesPs[i], 3)}`).join('');
    return `${row},${OBSERVATION_STATUS[status[i]]},${ends(elevationDeg, i)},${ends(azimuthDeg, i)}${termCells}`;
  });
  return table([...OBSERVATION_HEADER, ...DETAIL_HEADER, ...terms.map(([name]) => `${snakeCase(name)}_ps`)], rows);
}

/** One row for each quantity, owner and epoch. */
export function seriesCsv(series: readonly StateSeries[]): string {
  const epoch = epochFormatter();
  const rows = series.flatMap(({ quantity, owner, mjd, value, sigma }) => {
    const [label, unit] = [`${quantity},${csvCell(owner)}`, SERIES_UNITS[quantity]];
    const decimals = unit === 'ps' || unit === 'mm' ? 3 : 6;
    return Array.from(
      mjd,
      (day, i) => `${label},${epoch(day)},${fixed(value[i], decimals)},${fixed(sigma[i], decimals)},${unit}`,
    );
  });
  return table(SERIES_HEADER, rows);
}
