// What the physical models take from the a priori products. Local vectors are in the order up, east, north.
import type { Vector3 } from '../numerics/vector3.js';
import type { Mount, SessionEop } from './session.js';

/** Evenly spaced rows of Earth orientation: zonal tides in, sub-daily terms out. No value is NaN. */
export interface DailyEop extends SessionEop {
  dXRad: Float64Array;
  dYRad: Float64Array;
}

export type SineCosine = readonly [sine: number, cosine: number];

/** One ocean tide in Earth orientation. */
export interface SubdailyEopTerm {
  /** Of GMST + π, l, l′, F, D and Ω. */
  multipliers: readonly number[];
  xPoleUas: SineCosine;
  yPoleUas: SineCosine;
  ut1Us: SineCosine;
  lodUs: SineCosine;
}

/** As in a BLQ file: rows up, west, south; columns M2 S2 N2 K2 K1 O1 P1 Q1 Mf Mm Ssa. */
export interface OceanLoading {
  amplitudeM: readonly (readonly number[])[];
  phaseLagDeg: readonly (readonly number[])[];
}

/** The coefficients of IERS Conventions (2010), eq. 7.29, as up, east, north. */
export interface OceanPoleTide {
  real: Vector3;
  imaginary: Vector3;
}

/** One harmonic of a site's displacement. Its argument counts TT seconds from 2000-01-01 12:00 TT. */
export interface LoadingHarmonic {
  phaseRad: number;
  frequencyRadPerS: number;
  accelerationRadPerS2: number;
  cosineM: Vector3;
  sineM: Vector3;
}

/** A site's displacement at ascending epochs. */
export interface DisplacementSeries {
  mjd: Float64Array;
  upM: Float64Array;
  eastM: Float64Array;
  northM: Float64Array;
}

/** A length of an antenna, with its coefficient of thermal expansion. */
export interface ExpandingLength {
  lengthM: number;
  expansionPerK: number;
}

/** A row of the IVS antenna information file (Nothnagel 2009). */
export interface AntennaInfo {
  mount: Mount;
  focus: 'primary' | 'secondary';
  radome: boolean;
  referenceTemperatureC: number;
  referencePressureHpa: number;
  diameterM: number;
  foundation: ExpandingLength;
  fixedAxis: ExpandingLength;
  axisOffset: ExpandingLength;
  /** From the moving axis to the vertex. */
  vertex: ExpandingLength;
  /** From the vertex to the subreflector or the focus. */
  subreflector: ExpandingLength;
}

/** The extra delay of a sagging antenna, at ascending elevations. */
export interface DeformationTable {
  elevationDeg: readonly number[];
  delayPs: readonly number[];
}

export interface MeanGradients {
  northM: number;
  eastM: number;
}

export type VmfModel = 'vmf1' | 'vmf3';

/** One station's rows of a site-wise VMF file, at ascending epochs. */
export interface VmfSiteSeries {
  model: VmfModel;
  mjd: Float64Array;
  ah: Float64Array;
  aw: Float64Array;
  zhdM: Float64Array;
  zwdM: Float64Array;
  pressureHpa: Float64Array;
  temperatureC: Float64Array;
  vapourPressureHpa: Float64Array;
}

/** Rows run southward from the first latitude; columns run eastward from the first longitude, all the way round. */
export interface GlobalGrid {
  firstLatitudeDeg: number;
  firstLongitudeDeg: number;
  /** Positive. */
  latitudeStepDeg: number;
  longitudeStepDeg: number;
  rows: number;
  columns: number;
  /** The numbers of one node, in the order and units of the file, without its latitude and longitude. */
  node(row: number, column: number): Float64Array;
}

/** A node has 62 numbers in GPT3 and 32 in GPT2, starting with the five of pressure. */
export interface GptGrid extends GlobalGrid {
  model: 'gpt2' | 'gpt3';
}

/** A node holds ah, aw, and the two zenith delays in metres at the height of the grid's terrain. */
export interface VmfGrid extends GlobalGrid {
  model: VmfModel;
  mjd: number;
}

/** Spherical harmonics of VMF3: eight rows of 455 numbers, the cosine terms of bh, bw, ch, cw and then the sine terms. */
export type Vmf3Coefficients = readonly Float64Array[];
