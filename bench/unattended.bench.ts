// The sessions of 2019 with no options, against the IVS analysts, GSFC's EOP and least squares.
// `npm run bench -- unattended [FOLDS]`: each fold leaves out another tenth of the scans.
import { solveSession } from '../src/vlbi/analysis/solve-session.js';
import type { Session } from '../src/vlbi/data/session.js';
import { OBSERVATION_STATUS, type Solution, type SolveResult } from '../src/vlbi/data/solution.js';
import { median, robustScatter, standardDeviation } from '../src/vlbi/numerics/statistics.js';
import { PS_PER_M, SECONDS_PER_DAY } from '../src/vlbi/numerics/units.js';
import { baselineRepeatability } from '../src/vlbi/series/repeatability.js';
import { epochFromIso, toMjd } from '../src/vlbi/time/epoch.js';
import { taiMinusUtcS } from '../src/vlbi/time/leap-seconds.js';
import { expectedRows, realProducts, realSession, realSessionPaths } from './real-sessions.js';
import { printTable } from './report.js';

const FOLDS = Number(process.argv[2] ?? 2);
const ESTIMATORS = ['kalman', 'least-squares'] as const;
const BREAK_WINDOW_MS = 30 * 60_000;
const COMMON_NOISE_PS = 0.005 * PS_PER_M;
const FEWEST_SESSIONS = 10;
const EXCLUDED = OBSERVATION_STATUS.indexOf('excluded');

const [text, number] = [{ type: 'text' }, { type: 'number' }] as const;
const fits = expectedRows('ivs-fits.csv', { database: text, observations_used: number, wrms_ps: number });
const breaks = expectedRows('ivs-clock-breaks.csv', { database: text, station: text, epoch_utc: text });
const gsfc = expectedRows('gsfc-eop.csv', {
  database: text,
  mjd_tai: number,
  x_pole_mas: number,
  y_pole_mas: number,
  ut1_minus_tai_ms: number,
});

/** The WRMS of the scans left out, with the same weights for both estimators, on what both full solutions accept. */
function leftOutWrmsPs(session: Session, estimator: string, full: SolveResult[]): number {
  const { scan, sigmaS, ionosphereSigmaS } = session.observations;
  let [squares, weights] = [0, 0];
  for (let fold = 0; fold < FOLDS; fold++) {
    const leftOut = [...scan.keys()].filter((i) => scan[i] % 10 === (fold * 3) % 10);
    const options = { estimator, exclude: { observations: leftOut.map((i) => i + 1) } };
    const { residualPs, status } = solveSession(session, realProducts(), options).residuals;
    for (const i of leftOut) {
      if (status[i] !== EXCLUDED || full.some(({ residuals }) => residuals.status[i] !== 0)) continue;
      // Next to a break the scans that are left cannot say on which side the missing one lies.
      if (
        full[0].solution.clockBreaks.some(
          ({ epoch }) => Math.abs(toMjd(epochFromIso(epoch)) - full[0].residuals.mjd[i]) < 1 / 96,
        )
      )
        continue;
      const weight = Math.hypot(1e12 * sigmaS[i], 1e12 * ionosphereSigmaS[i] || 0, COMMON_NOISE_PS) ** -2;
      squares += weight * residualPs[i] ** 2;
      weights += weight;
    }
  }
  return Math.sqrt(squares / weights);
}

function breaksFound({ session, clockBreaks }: Solution): { theirs: number; found: number } {
  const theirs = breaks.filter(({ database }) => database === session.name);
  const found = theirs.filter((row) =>
    clockBreaks.some(
      ({ station, epoch }) =>
        station === row.station && Math.abs(Date.parse(epoch) - Date.parse(row.epoch_utc)) <= BREAK_WINDOW_MS,
    ),
  );
  return { theirs: theirs.length, found: found.length };
}

/** Ours less GSFC's at its epoch: x and y in µas, UT1 in µs. */
function eopDifferences({ session, eop }: Solution): number[][] {
  return gsfc
    .filter(({ database }) => database === session.name)
    .map((row) => {
      const leapS = taiMinusUtcS(row.mjd_tai);
      const days = row.mjd_tai - leapS / SECONDS_PER_DAY - toMjd(epochFromIso(eop.epoch));
      return [
        eop.xPoleMas + days * eop.xPoleRateMasPerDay - row.x_pole_mas,
        eop.yPoleMas + days * eop.yPoleRateMasPerDay - row.y_pole_mas,
        eop.ut1MinusUtcMs - days * eop.lodMs - 1000 * leapS - row.ut1_minus_tai_ms,
      ].map((difference) => 1000 * difference);
    });
}

const runs = realSessionPaths('ngs/2019').map((path) => {
  const session = realSession(path);
  const full = ESTIMATORS.map((estimator) => solveSession(session, realProducts(), { estimator }));
  const solutions = full.map(({ solution }) => solution);
  const leftOutPs = ESTIMATORS.map((estimator) => leftOutWrmsPs(session, estimator, full));
  return {
    solutions,
    leftOutPs,
    ours: solutions[0],
    analyst: fits.find(({ database }) => database === session.name),
    ...breaksFound(solutions[0]),
  };
});

printTable(
  [
    'session',
    'used',
    'analyst',
    'WRMS, ps',
    'analyst',
    'χ²/dof',
    'breaks claimed',
    "analyst's found",
    'left out, filter, ps',
    'least squares',
  ],
  runs.map(({ ours: { session, statistics, clockBreaks }, analyst, found, theirs, leftOutPs }) => [
    session.name,
    statistics.observationsUsed,
    analyst?.observations_used ?? '',
    statistics.wrmsPs.toFixed(1),
    analyst?.wrms_ps.toFixed(1) ?? '',
    statistics.chi2PerDof.toFixed(2),
    clockBreaks.length,
    theirs ? `${found} of ${theirs}` : '',
    ...leftOutPs.map((wrmsPs) => wrmsPs.toFixed(1)),
  ]),
);

const [filter, leastSquares] = ESTIMATORS.map((_, k) => {
  const samples = runs.flatMap(({ solutions }) =>
    solutions[k].baselines.map((baseline) => ({ ...baseline, mjd: toMjd(epochFromIso(solutions[k].eop.epoch)) })),
  );
  return baselineRepeatability(samples, FEWEST_SESSIONS);
});
const scatterOf = ({ baselines }: typeof filter, name: string): number =>
  baselines.find(({ station1, station2 }) => `${station1}-${station2}` === name)!.wrmsMm;
const percentBelow = (ratios: number[]): string => `${(100 * (1 - median(ratios))).toFixed(1)} % below`;
const judged = runs.filter(({ analyst }) => analyst);
const total = (count: (run: (typeof runs)[number]) => number): number => runs.reduce((sum, run) => sum + count(run), 0);
const differences = runs.flatMap(({ ours }) => eopDifferences(ours));

printTable(
  ['measure', 'result'],
  [
    ['Sessions solved', runs.length],
    [
      `WRMS against the analysts', median of ${judged.length}`,
      percentBelow(judged.map(({ ours, analyst }) => ours.statistics.wrmsPs / analyst!.wrms_ps)),
    ],
    [
      "Observations used, median part of the analysts'",
      `${(100 * median(judged.map(({ ours, analyst }) => ours.statistics.observationsUsed / analyst!.observations_used))).toFixed(1)} %`,
    ],
    [
      "Analysts' breaks found within 30 minutes",
      `${total(({ found }) => found)} of ${total(({ theirs }) => theirs)}, with ${total(({ ours }) => ours.clockBreaks.length)} claimed`,
    ],
    [
      'Error on scans left out, filter against least squares, median',
      percentBelow(runs.map(({ leftOutPs }) => leftOutPs[0] / leftOutPs[1])),
    ],
    [
      `Repeatability, filter against least squares, median of ${filter.baselines.length} baselines`,
      percentBelow(
        filter.baselines.map(
          ({ station1, station2, wrmsMm }) => wrmsMm / scatterOf(leastSquares, `${station1}-${station2}`),
        ),
      ),
    ],
    [
      'Repeatability at 10,000 km, filter and least squares',
      [filter, leastSquares].map(({ fit }) => `${fit!.at10000KmMm.toFixed(1)} mm`).join(', '),
    ],
    [
      'KOKEE-WETTZELL, filter and least squares',
      [filter, leastSquares].map((scatter) => `${scatterOf(scatter, 'KOKEE-WETTZELL').toFixed(1)} mm`).join(', '),
    ],
    ...['x pole, µas', 'y pole, µas', 'UT1, µs'].map((name, k) => {
      const values = differences.map((difference) => difference[k]);
      return [
        `${name}, against GSFC in ${values.length} sessions`,
        `standard deviation ${standardDeviation(values).toFixed(1)}, robust ${robustScatter(values).toFixed(1)}`,
      ];
    }),
  ],
);
