import type { Vector3 } from '../numerics/vector3.js';
import type { Epoch } from '../time/epoch.js';

/** SINEX parameter types and the units they have here. UT is UT1-UTC. */
export const PARAMETER_UNITS = {
  STAX: 'm',
  STAY: 'm',
  STAZ: 'm',
  VELX: 'm/y',
  VELY: 'm/y',
  VELZ: 'm/y',
  XPO: 'mas',
  YPO: 'mas',
  XPOR: 'masD',
  YPOR: 'masD',
  UT: 'ms',
  LOD: 'ms',
  NUT_X: 'mas',
  NUT_Y: 'mas',
  RS_RA: 'rad',
  RS_DE: 'rad',
} as const;

export type ParameterType = keyof typeof PARAMETER_UNITS;

export interface NormalParameter {
  type: ParameterType;
  /** The IVS name of a station or the IERS name of a source; empty for Earth orientation. */
  owner: string;
  epoch: Epoch;
  /** Station positions are those of the antenna's reference point, eccentricity included. */
  apriori: number;
  /** The total, with the datum and constraints of the solution that made these equations. */
  estimate?: number;
  sigma?: number;
}

export interface NormalStation {
  name: string;
  cdpCode?: string;
  domes?: string;
  /** Also known for a station whose position was held fixed. */
  positionM: Vector3;
  eccentricityM: Vector3;
  first: Epoch;
  last: Epoch;
  inDatum: boolean;
}

export interface NormalSource {
  iersName: string;
  ivsName?: string;
  icrfDesignation?: string;
  defining: boolean;
  observations?: number;
}

/** N (x − a priori) = b, free of datum and constraints, with clocks and troposphere reduced. */
export interface NormalEquations {
  sessionName: string;
  simulated: boolean;
  start: Epoch;
  end: Epoch;
  parameters: NormalParameter[];
  /** N in full, by rows. */
  matrix: Float64Array;
  vector: Float64Array;
  /** lᵀPl after the reduction, so that vᵀPv is this less xᵀb. */
  weightedSquareSum: number;
  observations: number;
  /** Reduced parameters included. */
  unknowns: number;
  stations: NormalStation[];
  sources: NormalSource[];
  /** Where non-tidal loading was applied: b with it minus b without. */
  loadingVector?: Float64Array;
}
