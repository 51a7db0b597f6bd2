import type { Warning } from '../../data/diagnostics.js';
import type { Vector3 } from '../../numerics/vector3.js';

/** The SINEX_TRO name of each quantity, in the order in which they are written. */
export const TROPOSPHERE_PARAMETERS = {
  total: 'TROTOT',
  hydrostatic: 'TRODRY',
  wet: 'TROWET',
  gradientNorth: 'TGNTOT',
  gradientEast: 'TGETOT',
} as const;

export type TroposphereQuantity = keyof typeof TROPOSPHERE_PARAMETERS;

/** What the format writes for a value that is not known. */
export const MISSING_VALUE = -999;

/** One value for each epoch of its station; NaN where there is none. */
export interface TroposphereColumn {
  valueMm: Float64Array;
  sigmaMm?: Float64Array;
}

export interface TroposphereStation extends Partial<Record<TroposphereQuantity, TroposphereColumn>> {
  name: string;
  domes?: string;
  /** Of the antenna, eccentricity included. */
  positionM?: Vector3;
  /** Of the antenna, above the ellipsoid. */
  heightM?: number;
  /** UTC, in order of time. */
  mjd: Float64Array;
}

export interface TroposphereFile {
  agency: string;
  stations: TroposphereStation[];
  warnings: Warning[];
}
