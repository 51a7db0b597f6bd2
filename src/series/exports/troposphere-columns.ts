import type { TroposphereColumn, TroposphereStation } from '../../vlbi/formats/sinex-tro/index.js';
import type { TropospherePoint } from '../series.schemas.js';

export type TroposphereScan = Omit<TropospherePoint, 'epoch' | 'sessionName' | 'solutionId'>;

/** In order of time, without the quantities that no scan has. */
export function troposphereColumns(scans: TroposphereScan[]): Omit<TroposphereStation, 'name'> {
  const sorted = scans.toSorted((a, b) => a.mjd - b.mjd);
  const numbers = (field: keyof TroposphereScan): Float64Array =>
    Float64Array.from(sorted, (scan) => scan[field] ?? NaN);
  const column = (value: keyof TroposphereScan, sigma?: keyof TroposphereScan): TroposphereColumn | undefined =>
    sorted.some((scan) => scan[value] !== undefined)
      ? { valueMm: numbers(value), sigmaMm: sigma && numbers(sigma) }
      : undefined;
  return {
    mjd: numbers('mjd'),
    // The hydrostatic delay is held fixed, so the total has the error of the wet one.
    total: column('ztdMm', 'sigmaZwdMm'),
    hydrostatic: column('zhdMm'),
    wet: column('zwdMm', 'sigmaZwdMm'),
    gradientNorth: column('gradientNorthMm', 'sigmaGradientNorthMm'),
    gradientEast: column('gradientEastMm', 'sigmaGradientEastMm'),
  };
}
