import { inputIndices, mjdToIso, vectorAt } from '../../data/frame-motion.js';
import { type FrameResult, type FrameSeries, SERIES_INPUT } from '../../data/frame.js';
import { csvLine, type CsvValue, writeCsv } from '../table.js';
import { type FrameExportOptions, framePieces } from './pieces.js';

const xyz = (prefix: string, unit: string): string[] => ['x', 'y', 'z'].map((axis) => `${prefix}${axis}_${unit}`);

const rounded = (values: readonly number[], decimals: number): number[] =>
  values.map((one) => Math.round(one * 10 ** decimals) / 10 ** decimals);

/** One row for each straight piece of each monument. */
export function writeFrameCsv(result: FrameResult, options: FrameExportOptions = {}): string {
  const header = ['station', 'cdp_code', 'domes', 'start', 'end', 'epoch', ...xyz('', 'm'), ...xyz('v', 'm_per_year')];
  const rows = framePieces(result, options).flatMap(({ station, pieces }) =>
    pieces.map((piece) => [
      ...[station.name, station.cdpCode ?? '', station.domes ?? ''],
      ...[piece.startMjd, piece.endMjd].map((mjd) => (mjd === undefined ? '' : mjdToIso(mjd))),
      result.frame.epoch,
      ...rounded(piece.positionM, 7),
      ...rounded(piece.velocityMPerYear, 9),
      ...rounded([...piece.sigmaM, ...piece.sigmaMPerYear], 7),
    ]),
  );
  return writeCsv([...header, ...xyz('sigma_', 'm'), ...xyz('sigma_v', 'm_per_year')], rows);
}

/** A row for each input position, outliers included. It is built station by station, to spare memory. */
function seriesCsv(
  columns: string[],
  series: FrameSeries[],
  cells: (own: FrameSeries, i: number) => CsvValue[],
): string {
  const epochs = new Map<number, string>();
  const epochOf = (mjd: number): string => epochs.get(mjd) ?? epochs.set(mjd, mjdToIso(mjd)).get(mjd)!;
  const linesOf = (own: FrameSeries): string[] =>
    inputIndices(own).map((i) => csvLine([own.station, epochOf(own.mjd[i]), ...cells(own, i)]));
  return csvLine(['station', 'epoch', ...columns]) + series.map((own) => linesOf(own).join('')).join('');
}

/** series.csv: the frame's positions. */
export const writeFrameSeriesCsv = (series: FrameSeries[]): string =>
  seriesCsv(xyz('', 'm'), series, ({ positionM }, i) => rounded(vectorAt(positionM, i), 7));

/** residuals.csv: whether the input was used, the input minus the frame, and the frame's errors. */
export const writeFrameResidualsCsv = (series: FrameSeries[]): string =>
  seriesCsv(['used', ...xyz('residual_', 'm'), ...xyz('sigma_', 'm')], series, ({ input, residualM, sigmaM }, i) => [
    SERIES_INPUT[input[i]] === 'used',
    ...rounded([...vectorAt(residualM, i), ...vectorAt(sigmaM, i)], 7),
  ]);
