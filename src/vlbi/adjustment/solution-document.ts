import { sessionSpan, sessionType } from '../data/session-span.js';
import type { ResidualTable, Solution, SolveResult } from '../data/solution.js';
import { isoAt } from '../editing/workbench.js';
import type { Fit } from '../estimation/fit.js';
import { baselineEnds } from '../estimation/session-data.js';
import { PS_PER_M } from '../numerics/units.js';
import { toIso } from '../time/epoch.js';
import type { Adjustment, FinalFit } from './adjustment.js';
import { baselineEstimates, eopEstimate, type Estimated, sourceEstimates, stationEstimates } from './estimates.js';
import { replayOptions } from './replay-options.js';
import { residualTable, summariseResiduals } from './residual-table.js';
import { sessionNormalEquations } from './session-normal-equations.js';
import { solutionWarnings } from './solution-warnings.js';

export function describeSession({ data: { session, linearisation } }: Adjustment): Solution['session'] {
  const { start, end } = sessionSpan(session);
  const { name, simulated } = session;
  return {
    name,
    code: session.code ?? linearisation.sessionCode,
    type: sessionType(session),
    start: toIso(start),
    end: toIso(end),
    simulated,
  };
}

function clockTerms(
  { data, edits }: Adjustment,
  { layout, constants }: Estimated,
): Pick<Solution, 'clockBreaks' | 'baselineClocks'> {
  const names = data.stationNames;
  const totalPs = (removedM: number, index: number): number => (removedM + constants.values[index]) * PS_PER_M;
  return {
    clockBreaks: edits.clockBreaks
      .map(({ station, timeDays, sizeM }, k) => ({
        station: names[station],
        epoch: isoAt(data, timeDays),
        sizePs: totalPs(sizeM, layout.clockBreaks[k]),
        sigmaPs: constants.sigma(layout.clockBreaks[k]) * PS_PER_M,
      }))
      .sort((a, b) => Date.parse(a.epoch) - Date.parse(b.epoch)),
    baselineClocks: [...layout.baselineClocks].map(([key, index]) => {
      const [station1, station2] = baselineEnds(key).map((station) => names[station]);
      return {
        station1,
        station2,
        offsetPs: totalPs(edits.baselineClocksM.get(key)!, index),
        sigmaPs: constants.sigma(index) * PS_PER_M,
      };
    }),
  };
}

export function solutionDocument(
  adjustment: Adjustment,
  fit: Estimated & Pick<Fit, 'degreesOfFreedom' | 'eopConstrained'>,
  residuals: ResidualTable,
): Solution {
  const { data, edits, options } = adjustment;
  const { degreesOfFreedom, constants } = fit;
  const statistics = {
    observationsTotal: edits.status.length,
    ...summariseResiduals(residuals, (end) => (end & 1 ? 0 : undefined)).get(0)!,
    chi2PerDof: constants.squareSum / degreesOfFreedom,
    degreesOfFreedom,
    weightedSquareSum: constants.squareSum,
  };
  const stations = stationEstimates(data, fit, residuals);
  return {
    session: describeSession(adjustment),
    estimator: options.estimator,
    mode: 'smoother',
    statistics,
    stations,
    baselines: baselineEstimates(data, fit, residuals),
    eop: eopEstimate(data, fit),
    sources: sourceEstimates(data, fit, residuals),
    referenceClock: data.stationNames[edits.referenceClock],
    ...clockTerms(adjustment, fit),
    decisions: [...adjustment.decisions.values()].sort(
      (a, b) => +(a.kind === 'outlier') - +(b.kind === 'outlier') || a.kind.localeCompare(b.kind),
    ),
    warnings: [
      ...data.session.warnings,
      ...data.linearisation.warnings,
      ...adjustment.warnings,
      ...solutionWarnings(adjustment, fit, { stations, statistics }),
    ],
    aprioriProductIds: data.linearisation.productIds,
    options,
    replayOptions: replayOptions(data, edits, options),
  };
}

export function solveResult(adjustment: Adjustment, { fit, probes }: FinalFit): SolveResult {
  const { data, edits, options } = adjustment;
  const residualM = new Float64Array(fit.rowOf).map((row) => fit.smoothed.residual[row] ?? NaN);
  const residuals = residualTable(data, edits.status, residualM, fit.varianceM2, options.includeModelTerms);
  return {
    solution: solutionDocument(adjustment, fit, residuals),
    residuals,
    series: probes.read(fit),
    normalEquations: sessionNormalEquations(data, edits, fit),
  };
}
