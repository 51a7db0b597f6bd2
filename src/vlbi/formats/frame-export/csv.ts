import { mjdToIso, vectorAt } from '../../data/frame-motion.js';
import { type FrameResult, type FrameSeries, SERIES_INPUT } from '../../data/frame.js';
import { writeCsv } from '../table.js';
import { type FrameExportOptions, framePieces } from './pieces.js';

const xyz = (prefix: string, unit: string): string[] => ['x', 'y', 'z'].map((axis) => `${prefix}${axis}_${unit}`);

const rounded = (values: readonly number[], decimals: number): number[] =>
  values.map((one) => Number(one.toFixed(decimals)));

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

/** series.csv: the frame's position of each station at every epoch of its input, outliers included. */
export function writeFrameSeriesCsv(series: FrameSeries[]): string {
  const rows = series.flatMap(({ station, mjd, input, positionM }) =>
    [...mjd.keys()]
      .filter((i) => SERIES_INPUT[input[i]] !== 'none')
      .map((i) => [station, mjdToIso(mjd[i]), ...rounded(vectorAt(positionM, i), 7)]),
  );
  return writeCsv(['station', 'epoch', ...xyz('', 'm')], rows);
}

/** For the same rows as series.csv: the errors, the input minus the frame, and whether the input was used. */
export function writeFrameResidualsCsv(series: FrameSeries[]): string {
  const rows = series.flatMap(({ station, mjd, input, sigmaM, residualM }) =>
    [...mjd.keys()]
      .filter((i) => SERIES_INPUT[input[i]] !== 'none')
      .map((i) => [
        ...[station, mjdToIso(mjd[i]), SERIES_INPUT[input[i]] === 'used'],
        ...rounded([...vectorAt(residualM, i), ...vectorAt(sigmaM, i)], 7),
      ]),
  );
  return writeCsv(['station', 'epoch', 'used', ...xyz('residual_', 'm'), ...xyz('sigma_', 'm')], rows);
}
