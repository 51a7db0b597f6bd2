// Turns the Nevada Geodetic Laboratory's local series into Earth-fixed positions.
import { isoToMjd, perAxis, vectorAt } from '../../src/vlbi/data/frame-motion.js';
import type { FrameResult } from '../../src/vlbi/data/frame.js';
import { fromGeodetic, localAxesAt } from '../../src/vlbi/data/geodesy.js';
import type { SessionPositions } from '../../src/vlbi/frames/session-positions.js';
import { Cholesky } from '../../src/vlbi/numerics/cholesky.js';
import { gram, multiplyTransposed } from '../../src/vlbi/numerics/matrix.js';
import { rms } from '../../src/vlbi/numerics/statistics.js';
import { RAD_PER_DEG } from '../../src/vlbi/numerics/units.js';
import { add, norm, rotateBack, type Vector3 } from '../../src/vlbi/numerics/vector3.js';

/** The files give no coordinates, and a place within some kilometres serves. Columns are up, east and north. */
export const GNSS_STATIONS = {
  J550: { file: 'J550.IGS08.tenv', latitudeDeg: 38.3, longitudeDeg: 141.5, values: [8, 6, 7], sigmas: [12, 10, 11] },
  POTS: { file: 'POTS.tenv3', latitudeDeg: 52.38, longitudeDeg: 13.07, values: [12, 8, 10], sigmas: [16, 14, 15] },
};

export const TOHOKU = { station: 'J550', epoch: '2011-03-11T05:46:24Z', kind: 'earthquake' };

export interface GnssSeries {
  axes: ReturnType<typeof localAxesAt>;
  /** Up, east and north of each day. */
  localM: Vector3[];
  sessions: SessionPositions[];
}

export function gnssSeries(name: keyof typeof GNSS_STATIONS, text: string): GnssSeries {
  const { latitudeDeg, longitudeDeg, values, sigmas } = GNSS_STATIONS[name];
  const originM = fromGeodetic({
    latitudeRad: latitudeDeg * RAD_PER_DEG,
    longitudeRad: longitudeDeg * RAD_PER_DEG,
    heightM: 100,
  });
  const axes = localAxesAt(originM);
  const rows = text
    .split('\n')
    .filter((line) => line.startsWith(name))
    .map((line) => line.trim().split(/\s+/).map(Number));
  // The newer layout has the whole metres in a column of their own, before the fraction.
  const valueOf = (row: number[], column: number): number =>
    row[column] + (name === 'POTS' ? row[column - 1] - rows[0][column - 1] : 0);
  const localM = rows.map((row) => perAxis((axis) => valueOf(row, values[axis])));
  const sessions = rows.map((row, i) => {
    const sigmaM = perAxis((k) => Math.hypot(...axes.map((direction, axis) => direction[k] * row[sigmas[axis]])));
    const positionM = add(originM, rotateBack(axes, localM[i]));
    return { name: String(row[3]), mjd: row[3] + 0.5, isNetwork: false, stations: [{ name, positionM, sigmaM }] };
  });
  return { axes, localM, sessions };
}

/** The RMS distance of all positions after the earthquake from the frame, outliers included. */
export function misfitAfterTohokuMm({ series: [{ mjd, residualM }] }: FrameResult, years = Infinity): number {
  const quakeMjd = isoToMjd(TOHOKU.epoch);
  const after = [...mjd.keys()].filter((i) => mjd[i] > quakeMjd && mjd[i] < quakeMjd + years * 365.25);
  return 1000 * rms(after.map((i) => norm(vectorAt(residualM, i))).filter(Number.isFinite));
}

/** Plain least squares of a line and both seasonal signals, without the filter. */
export function annualFit({ sessions, localM }: GnssSeries, axis: number): { cosineMm: number; sineMm: number } {
  const design = Float64Array.from(
    sessions.flatMap(({ mjd }) => {
      const years = (mjd - 51_544) / 365.25;
      return [1, years, ...[2, 4].flatMap((k) => [Math.cos(k * Math.PI * years), Math.sin(k * Math.PI * years)])];
    }),
  );
  const valuesMm = Float64Array.from(localM, (one) => 1000 * one[axis]);
  const right = multiplyTransposed(design, valuesMm, 6, sessions.length, 1);
  const [, , cosineMm, sineMm] = new Cholesky(gram(design, sessions.length, 6), 6).solve(right);
  return { cosineMm, sineMm };
}
