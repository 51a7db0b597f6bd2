import type { Vector3 } from '../numerics/vector3.js';
import type { Epoch } from '../time/epoch.js';
import type { Warning } from './diagnostics.js';

export type Mount = 'AZEL' | 'EQUA' | 'X-YN' | 'X-YE' | 'RICH';

/** A station as the session's own file describes it. */
export interface SessionStation {
  name: string;
  /** Of the antenna's reference point, Earth-fixed. It can be decimetres off, or metres after an earthquake. */
  positionM: Vector3;
  mount?: Mount;
  axisOffsetM?: number;
}

export interface SessionSource {
  name: string;
  raRad: number;
  decRad: number;
}

/** The observations of one source at one instant. Scans need not be in order of time, and subnets share epochs. */
export interface Scan {
  epoch: Epoch;
  source: number;
}

/**
 * One column per quantity, in the order of the file. Columns "per end" hold station 1 of observation i
 * at 2i and station 2 at 2i + 1. A value that the file lacks is NaN.
 */
export interface Observations {
  count: number;
  scan: Int32Array;
  /** Per end, the index of the station. */
  station: Int32Array;
  /** Arrival at station 2 minus arrival at station 1, ambiguities resolved, no calibration applied. */
  delayS: Float64Array;
  sigmaS: Float64Array;
  /** To be subtracted from the delay. Zero where the delay is free of it already, as in VGOS. */
  ionosphereS: Float64Array;
  ionosphereSigmaS: Float64Array;
  /** The file's verdict on quality, ionosphere included: 0 is good. */
  flag: Uint8Array;
  /** Per end. The delay gains cable 2 minus cable 1. */
  cableS: Float64Array;
  /** Per end. */
  temperatureC: Float64Array;
  /** Per end. */
  pressureHpa: Float64Array;
  /** Per end, from 0 to 1. */
  relativeHumidity: Float64Array;
}

/** Daily Earth orientation as the file carries it: zonal tides in, sub-daily terms out. */
export interface SessionEop {
  mjd: Float64Array;
  xPoleRad: Float64Array;
  yPoleRad: Float64Array;
  ut1MinusTaiS: Float64Array;
}

/** A VLBI observing session. All names are canonical. */
export interface Session {
  /** The database name, such as 19JAN02XA or 20230315-r41094. */
  name: string;
  /** The code in the IVS master file, such as R1875, if the file gives it. */
  code?: string;
  format: 'ngs' | 'vgosdb';
  simulated: boolean;
  /** Its delays were made without a priori products, so it has to be solved without them too. */
  simulatedWithoutProducts?: boolean;
  /** Broadband delays, fitted together with the ionosphere. */
  vgos: boolean;
  stations: SessionStation[];
  sources: SessionSource[];
  scans: Scan[];
  observations: Observations;
  eop?: SessionEop;
  /** What the reader found missing or had to repair. */
  warnings: Warning[];
}

/** Upper case, trimmed, with inner blanks as underscores: "nrao85 3" is NRAO85_3. */
export const canonicalName = (name: string): string => name.trim().toUpperCase().replaceAll(' ', '_');

/** Columns for `count` observations, with ionosphere, cable and weather missing. */
export function allocateObservations(count: number): Observations {
  const missing = (length: number): Float64Array => new Float64Array(length).fill(NaN);
  return {
    count,
    scan: new Int32Array(count),
    station: new Int32Array(2 * count),
    delayS: missing(count),
    sigmaS: missing(count),
    ionosphereS: missing(count),
    ionosphereSigmaS: missing(count),
    flag: new Uint8Array(count),
    cableS: missing(2 * count),
    temperatureC: missing(2 * count),
    pressureHpa: missing(2 * count),
    relativeHumidity: missing(2 * count),
  };
}
