// What all mapping functions share: IERS Conventions (2010), section 9.2.
import { DAYS_PER_YEAR, RAD_PER_DEG } from '../numerics/units.js';

export interface ContinuedFraction {
  a: number;
  b: number;
  c: number;
}

export interface MappingCoefficients {
  hydrostatic: ContinuedFraction;
  wet: ContinuedFraction;
  /** How far the station lies above the level for which the coefficients hold. */
  heightM: number;
}

/** The mapping function of one station, at an MJD in UTC. */
export type MappingModel = (mjd: number) => MappingCoefficients;

export interface MappingFactors {
  hydrostatic: number;
  wet: number;
  gradient: number;
}

/** Niell (1996), per kilometre. */
const HEIGHT_FRACTION: ContinuedFraction = { a: 2.53e-5, b: 5.49e-3, c: 1.14e-3 };

/** The functions are fitted down to 3° and diverge at the horizon, so they are held at their value here. */
const LOWEST_SINE = Math.sin(RAD_PER_DEG);

/** Eq. 9.13. */
const evaluate = ({ a, b, c }: ContinuedFraction, sine: number): number =>
  (1 + a / (1 + b / (1 + c))) / (sine + a / (sine + b / (sine + c)));

export function mappingFactors(
  { hydrostatic, wet, heightM }: MappingCoefficients,
  sinElevation: number,
): MappingFactors {
  const sine = Math.min(1, Math.max(LOWEST_SINE, sinElevation));
  const cosine = Math.sqrt(1 - sine * sine);
  return {
    hydrostatic: evaluate(hydrostatic, sine) + ((1 / sine - evaluate(HEIGHT_FRACTION, sine)) * heightM) / 1000,
    wet: evaluate(wet, sine),
    // Chen and Herring (1997): 1 / (sin e tan e + 0.0031).
    gradient: cosine / (sine * sine + 0.0031 * cosine),
  };
}

/** 28 January 1980 */
const NORTHERN_MIDWINTER_MJD = 44_266;

/** From 1 in the local midwinter to −1 in midsummer. */
export const winterness = (mjd: number, latitudeRad: number): number =>
  (latitudeRad < 0 ? -1 : 1) * Math.cos((2 * Math.PI * (mjd - NORTHERN_MIDWINTER_MJD)) / DAYS_PER_YEAR);
