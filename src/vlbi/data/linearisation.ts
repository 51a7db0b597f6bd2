import type { Vector3 } from '../numerics/vector3.js';
import type { Epoch } from '../time/epoch.js';
import type { Warning } from './diagnostics.js';

/** Earth orientation with its daily rates: zonal tides in, sub-daily terms out. */
export interface EopValues {
  xPoleMas: number;
  yPoleMas: number;
  ut1MinusUtcMs: number;
  dXMas: number;
  dYMas: number;
  xPoleRateMasPerDay: number;
  yPoleRateMasPerDay: number;
  /** Minus the daily change of UT1. */
  lodMs: number;
}

export interface AprioriStation {
  name: string;
  /**
   * Of the antenna's reference point at the reference epoch: velocity, post-seismic motion, eccentricity and
   * any correction in, tides out.
   */
  positionM: Vector3;
  /** From the monument to the reference point, Earth-fixed. */
  eccentricityM: Vector3;
  /** The position comes from a frame that is valid at this date, so the station can carry the datum. */
  inFrame: boolean;
  cdpCode?: string;
  domes?: string;
  twoLetterCode?: string;
}

export interface AprioriSource {
  name: string;
  iersName: string;
  icrfDesignation?: string;
  /** At the reference epoch: galactic aberration and any correction in. */
  raRad: number;
  decRad: number;
  inFrame: boolean;
  defining: boolean;
  /** The catalogue's error along the sky, the larger of the two axes. */
  sigmaMas?: number;
}

/** Derivatives of each observation's delay, in seconds per SI unit or radian. */
export interface DelayPartials {
  /** Three per observation, by the Earth-fixed position of station 2; station 1 has the opposite sign. */
  position: Float64Array;
  xPole: Float64Array;
  yPole: Float64Array;
  ut1: Float64Array;
  dX: Float64Array;
  dY: Float64Array;
  ra: Float64Array;
  dec: Float64Array;
  /** By the post-Newtonian parameter γ. */
  gamma: Float64Array;
}

/** Columns per end of an observation: station 1 at 2i, station 2 at 2i + 1. */
export interface LinesOfSight {
  /** Without refraction. */
  elevationRad: Float64Array;
  azimuthRad: Float64Array;
  hydrostaticMapping: Float64Array;
  wetMapping: Float64Array;
  gradientMapping: Float64Array;
  /** The path that one metre of axis offset saves. */
  axisOffsetFactor: Float64Array;
  /** The zenith hydrostatic delay in the computed delay. */
  zhdM: Float64Array;
  /** What it would be without the barometer: from a weather model, climatology or the standard atmosphere. */
  modelZhdM: Float64Array;
}

/** Added to the a priori values, so that a solution far from them can be linearised again. */
export interface AprioriCorrections {
  /** By station index. */
  stationsM?: Vector3[];
  /** By source index. */
  sources?: { raRad: number; decRad: number }[];
  /** Offsets at the reference epoch, and rates. */
  eop?: EopValues;
}

/** The delay model evaluated for every observation of a session, in the session's order. */
export interface Linearisation {
  referenceEpoch: Epoch;
  /** Everything but clocks, the wet delay and estimated gradients. A priori gradients are in. */
  computedS: Float64Array;
  /** The terms whose sum is computedS, by model name. */
  termsS: Record<string, Float64Array>;
  partials: DelayPartials;
  sight: LinesOfSight;
  stations: AprioriStation[];
  /** By station index, the a priori gradients that are in computedS. */
  gradientsMm: { north: number; east: number }[];
  sources: AprioriSource[];
  /** The a priori Earth orientation, corrections included. */
  eopAt: (epoch: Epoch) => EopValues;
  /** Where it came from. "extrapolated" is near the end of a table; "none" is zero. */
  eopOrigin: 'product' | 'session' | 'extrapolated' | 'none';
  /** The part of computedS that is non-tidal loading, if any was applied. */
  nonTidalLoadingS?: Float64Array;
  /** From the session's own file, else from a master schedule. */
  sessionCode?: string;
  /** The ids of the a priori products that contributed. */
  productIds: string[];
  warnings: Warning[];
}
