export interface LeapSecond {
  /** The first day on which the value holds. */
  mjd: number;
  taiMinusUtcS: number;
}

/** From IERS Bulletin C. A newer Leap_Second.dat among the a priori products takes its place. */
export const BUILT_IN_LEAP_SECONDS: readonly LeapSecond[] = [
  41317, 41499, 41683, 42048, 42413, 42778, 43144, 43509, 43874, 44239, 44786, 45151, 45516, 46247, 47161, 47892, 48257,
  48804, 49169, 49534, 50083, 50630, 51179, 53736, 54832, 56109, 57204, 57754,
].map((mjd, index) => ({ mjd, taiMinusUtcS: 10 + index }));

/** TAI − UTC in seconds. Before 1972 the first value is held. */
export function taiMinusUtcS(mjd: number, table: readonly LeapSecond[] = BUILT_IN_LEAP_SECONDS): number {
  return (table.findLast((leap) => leap.mjd <= mjd) ?? table[0]).taiMinusUtcS;
}
