// Every real session outside the set of 2019, with no options; then the Intensives' UT1 against the C04 series.
import { solveSession } from '../src/vlbi/analysis/solve-session.js';
import { InputError } from '../src/vlbi/data/diagnostics.js';
import { mean, rms } from '../src/vlbi/numerics/statistics.js';
import { realProducts, realSession, realSessionPaths } from './real-sessions.js';
import { printTable } from './report.js';

const rows: (string | number)[][] = [];
const intensives = new Map<string, { differenceUs: number; sigmaUs: number }[]>();

for (const path of ['ngs/decades', 'ngs/intensives-1999', 'vgosdb'].flatMap(realSessionPaths)) {
  try {
    const { solution, normalEquations } = solveSession(realSession(path), realProducts());
    const { session, statistics, stations, clockBreaks, eop } = solution;
    const differenceUs =
      1000 * (eop.ut1MinusUtcMs - normalEquations.parameters.find(({ type }) => type === 'UT')!.apriori);
    const intensive = session.type === 'intensive';
    if (intensive) {
      const era = session.start < '2000' ? '1999' : 'since 2010';
      intensives.set(era, [...(intensives.get(era) ?? []), { differenceUs, sigmaUs: 1000 * eop.sigmaUt1Ms }]);
    }
    const used = `${statistics.observationsUsed} of ${statistics.observationsTotal}`;
    rows.push([
      session.name,
      stations.length,
      used,
      statistics.wrmsPs.toFixed(1),
      statistics.chi2PerDof.toFixed(2),
      clockBreaks.length,
      intensive ? differenceUs.toFixed(0) : '',
    ]);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    rows.push([path.split('/').pop()!, '', `refused: ${error.code}`, '', '', '', '']);
  }
}

printTable(['session', 'stations', 'observations used', 'WRMS, ps', 'χ²/dof', 'breaks', 'UT1 − C04, µs'], rows);
printTable(
  ['Intensives', 'count', 'mean of UT1 − C04, µs', 'RMS, µs', 'mean formal error, µs'],
  [...intensives].map(([era, list]) => {
    const differences = list.map(({ differenceUs }) => differenceUs);
    return [
      era,
      list.length,
      mean(differences).toFixed(0),
      rms(differences).toFixed(0),
      mean(list.map(({ sigmaUs }) => sigmaUs)).toFixed(0),
    ];
  }),
);
