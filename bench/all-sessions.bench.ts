// Every real session outside the set of 2019, with no options; then the Intensives' UT1 against the C04 and finals series.
import { readFileSync } from 'node:fs';
import { planSolve } from '../src/vlbi/analysis/plan-solve.js';
import { solveSession } from '../src/vlbi/analysis/solve-session.js';
import { parseProduct, ProductSet } from '../src/vlbi/apriori/product-set.js';
import { InputError } from '../src/vlbi/data/diagnostics.js';
import type { Session } from '../src/vlbi/data/session.js';
import type { SolveResult } from '../src/vlbi/data/solution.js';
import { mean, rms } from '../src/vlbi/numerics/statistics.js';
import { realProducts, realSession, realSessionPaths } from './real-sessions.js';
import { benchData, printTable } from './report.js';

const rows: (string | number)[][] = [];
const intensives = new Map<string, { c04Us: number; finalsUs: number; sigmaUs: number }[]>();

const finals = parseProduct(readFileSync(benchData('apriori-other/finals2000A.all')), 'finals2000A.all');

const withFinals = new ProductSet([...realProducts().products.filter(({ kind }) => kind !== finals.kind), finals]);

const ut1CorrectionUs = ({ solution, normalEquations }: SolveResult): number =>
  1000 * (solution.eop.ut1MinusUtcMs - normalEquations.parameters.find(({ type }) => type === 'UT')!.apriori);

/** An Intensive past the end of the C04 table needs a later EOP product. */
function solve(session: Session): SolveResult & { pastC04: boolean } {
  const pastC04 = planSolve(session, realProducts()).problem?.code === 'pole-values-missing';
  return { ...solveSession(session, pastC04 ? withFinals : realProducts()), pastC04 };
}

for (const path of ['ngs/decades', 'ngs/intensives-1999', 'vgosdb'].flatMap(realSessionPaths)) {
  try {
    const observed = realSession(path);
    const result = solve(observed);
    const { solution, pastC04 } = result;
    const { session, statistics, stations, clockBreaks, eop } = solution;
    const intensive = session.type === 'intensive' && !pastC04;
    if (intensive) {
      const era = session.start < '2000' ? '1999' : 'since 2010';
      const [c04Us, finalsUs] = [result, solveSession(observed, withFinals)].map(ut1CorrectionUs);
      intensives.set(era, [...(intensives.get(era) ?? []), { c04Us, finalsUs, sigmaUs: 1000 * eop.sigmaUt1Ms }]);
    }
    const used = `${statistics.observationsUsed} of ${statistics.observationsTotal}`;
    rows.push([
      pastC04 ? `${session.name}, with finals2000A` : session.name,
      stations.length,
      used,
      statistics.wrmsPs.toFixed(1),
      statistics.chi2PerDof.toFixed(2),
      clockBreaks.length,
      intensive ? ut1CorrectionUs(result).toFixed(0) : '',
    ]);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    rows.push([path.split('/').pop()!, '', `refused: ${error.code}`, '', '', '', '']);
  }
}

printTable(['session', 'stations', 'observations used', 'WRMS, ps', 'χ²/dof', 'breaks', 'UT1 − C04, µs'], rows);
printTable(
  ['Intensives', 'count', 'UT1 − C04: mean, µs', 'RMS', 'UT1 − finals: mean, µs', 'RMS', 'mean formal error, µs'],
  [...intensives].map(([era, list]) => {
    const [c04, finals, sigmas] = (['c04Us', 'finalsUs', 'sigmaUs'] as const).map((key) => list.map((one) => one[key]));
    return [
      era,
      list.length,
      ...[mean(c04), rms(c04), mean(finals), rms(finals), mean(sigmas)].map((us) => us.toFixed(0)),
    ];
  }),
);
