import type { Warning } from '../data/diagnostics.js';
import type { Solution } from '../data/solution.js';
import { OUTLIER } from '../estimation/edits.js';
import type { Fit } from '../estimation/fit.js';
import type { Adjustment } from './adjustment.js';

const WEAK_POSITION_MM = 300;
const MANY_OUTLIERS_SHARE = 0.1;
const POOR_WRMS_PS = 150;
const POOR_CHI2 = 2;

/** What a reader of the solution should know about the fit itself. */
export function solutionWarnings(
  { data, edits, options }: Adjustment,
  fit: Pick<Fit, 'eopConstrained' | 'datum'>,
  { stations, statistics }: Pick<Solution, 'stations' | 'statistics'>,
): Warning[] {
  const warnings: Warning[] = [];
  const warn = (applies: boolean, code: string, message: string): unknown =>
    applies && warnings.push({ code, message });
  const warnOf = (names: string[], code: string, message: string): unknown =>
    warn(names.length > 0, code, `${names.join(', ')}: ${message}`);

  const absent = data.stationNames.filter((name) => !stations.some((station) => station.name === name));
  warnOf(absent, 'station-unused', 'no observation was used, so there is no estimate.');
  const weak = stations.filter(
    (station) => Math.hypot(station.sigmaUpMm, station.sigmaEastMm, station.sigmaNorthMm) > WEAK_POSITION_MM,
  );
  warnOf(
    weak.map(({ name }) => name),
    'position-weak',
    `the observations leave the position uncertain by more than ${WEAK_POSITION_MM} mm.`,
  );

  const estimated = stations.some((station) => station.estimated);
  const unframed = fit.datum.stations
    .filter((k) => !data.linearisation.stations[k].inFrame)
    .map((k) => data.stationNames[k]);
  // Where any station is fixed, the fixed ones are the datum.
  const anyFixed = stations.some((station) => !station.estimated);
  warnOf(
    anyFixed ? unframed : [],
    'fixed-outside-frame',
    'held at a position that no reference frame vouches for. On a baseline of 10,000 km, each 10 cm of error can move UT1 by 140 µs and the pole by 2 mas, which the formal errors do not show. Load a terrestrial frame that holds the station at this date.',
  );
  warnOf(
    anyFixed ? [] : unframed,
    'datum-outside-frame',
    'the datum rests on positions that no reference frame vouches for. Baseline lengths are sound; positions and Earth orientation inherit their errors.',
  );
  warn(
    estimated && unframed.length === 0 && fit.datum.stations.length < 3,
    'datum-weak',
    'Fewer than three stations carry the datum.',
  );
  warn(
    fit.eopConstrained,
    'eop-constrained',
    'The network cannot determine all of Earth orientation, so part of it is held to the a priori. The normal equations are free of that constraint.',
  );
  const reference = data.stationNames[edits.referenceClock];
  warn(
    (options.referenceClock ?? reference) !== reference,
    'reference-clock-replaced',
    `${options.referenceClock} has no usable observation, so ${reference} is the reference clock.`,
  );

  const outliers = edits.status.filter((status) => status === OUTLIER).length;
  warn(
    outliers > MANY_OUTLIERS_SHARE * statistics.observationsUsed,
    'many-outliers',
    `${outliers} observations were removed as outliers. Ambiguities may be unresolved.`,
  );
  const { wrmsPs, chi2PerDof } = statistics;
  warn(
    wrmsPs > POOR_WRMS_PS || chi2PerDof > POOR_CHI2,
    'poor-fit',
    `The fit is poor: WRMS ${wrmsPs.toFixed(0)} ps, χ² per degree of freedom ${chi2PerDof.toFixed(2)}.`,
  );
  return warnings;
}
