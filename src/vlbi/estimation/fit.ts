import { type Edits, OUTLIER, USED } from './edits.js';
import { adaptiveInflation } from './filter/adaptive.js';
import { runFilter } from './filter/filter.js';
import type { ReducedNormals } from './filter/forward.js';
import type { Smoothed } from './filter/smoother.js';
import type { FilterState } from './filter/system.js';
import { misfitM, varianceM2 } from './misfit.js';
import type { EstimationOptions } from './options/estimation-options.js';
import { layOutParameters, type ParameterLayout } from './parameter-layout.js';
import { addNormals, selectNormals } from './reduce-normals.js';
import type { SessionData } from './session-data.js';
import { type SessionDatum, sessionDatum } from './session-datum.js';
import { buildSessionSystem, type SessionSystem, type TrialColumns } from './session-system.js';
import type { ExtraRow } from './signal.js';
import { addReducedPriors, solveConstants, type SolvedConstants } from './solve-constants.js';

/** What other observations say of the same constants, trial columns included, and where they left the states. */
export interface Knowledge {
  normals: ReducedNormals;
  state?: FilterState;
  /** How many observations went into it. */
  rows: number;
}

export interface FitRequest {
  /**
   * How far to go. "constants" stops after the forward pass. "quick" smooths as if the constants were exact, which
   * is close enough to edit a large session by, and predicts the outliers. "full" is exact and predicts everything.
   */
  depth: 'constants' | 'quick' | 'full';
  trialColumns?: TrialColumns;
  probes?: (layout: ParameterLayout) => ExtraRow[];
  /** For a session that is part of a longer run: the parameters and datum of that run, and what the rest of it says. */
  layout?: ParameterLayout;
  datum?: SessionDatum;
  known?: Knowledge;
}

/** One pass of the estimator over a session with given edits. */
export interface Fit extends SolvedConstants, SessionSystem {
  layout: ParameterLayout;
  datum: SessionDatum;
  /** Of the layout's constants. */
  normals: ReducedNormals;
  /** The same with the trial columns after them. */
  trialNormals: ReducedNormals;
  /** Per observation. */
  varianceM2: Float64Array;
  observationsUsed: number;
  /** The constants, and the levels of the wet delays. */
  unknowns: number;
  degreesOfFreedom: number;
  /** Absent at the depth "constants". The probes' rows come first in extraRowOf. */
  smoothed?: Smoothed;
  /** The request's knowledge with this session added, free of priors. */
  known?: Knowledge;
}

export type SmoothedFit = Fit & { smoothed: Smoothed };

/** Below this many rows exact errors cost little, and the constants take much of the freedom. */
const FEW_ROWS = 1200;

function externalZwdRows({ externalZwd }: SessionData, layout: ParameterLayout, aprioriZwdM: number): ExtraRow[] {
  return externalZwd.flatMap(({ station, timeDays, zwdM, sigmaM }, k) => {
    const fill: ExtraRow['fill'] = (row, time) => {
      layout.stations[station].zwd.addTo(row, time, 1);
      if (layout.zwdBiases[k] >= 0) row.constants.add(layout.zwdBiases[k], 1);
    };
    if (!layout.stations[station].zwd.estimated) return [];
    return Array.from(timeDays, (time, i) => ({
      timeDays: time,
      fill,
      observed: zwdM[i] - aprioriZwdM,
      variance: sigmaM[i] ** 2,
    }));
  });
}

function padded(values: Float64Array, from: number, to: number, rows = 1): Float64Array {
  if (from === to) return values;
  const result = new Float64Array(rows > 1 ? to * to : to);
  for (let i = 0; i < rows; i++) result.set(values.subarray(i * from, (i + 1) * from), i * to);
  return result;
}

export function fitSession(data: SessionData, edits: Edits, options: EstimationOptions, request: FitRequest): Fit {
  const { depth, trialColumns, known } = request;
  const layout = request.layout ?? layOutParameters(data, edits, options);
  const datum = request.datum ?? sessionDatum(data, edits, layout, options);
  const aprioriZwdM = options.parameters.zwd.aprioriCm / 100;
  const variances = varianceM2(data, edits);
  const externalRows = externalZwdRows(data, layout, aprioriZwdM);
  const built = buildSessionSystem(data, edits, layout, {
    misfitM: misfitM(data, edits, aprioriZwdM),
    varianceM2: variances,
    predicts: (status) => depth === 'full' || (depth === 'quick' && status === OUTLIER),
    extraRows: (request.probes?.(layout) ?? []).concat(layout.allocator.extraRows, datum.epochRows, externalRows),
    trialColumns,
  });
  const { system } = built;
  system.initial = known?.state;
  const size = layout.allocator.priorSigma.length;
  const observationsUsed = edits.status.reduce((sum, status) => sum + +(status === USED), 0);
  const rows = observationsUsed + externalRows.length + (known?.rows ?? 0);

  const run = (smooths: boolean): Fit =>
    runFilter(system, (filter) => {
      const { normals: own, end } = filter.forward();
      const trialNormals = known ? addNormals(own, known.normals) : own;
      addReducedPriors(trialNormals, layout);
      const normals = trialColumns
        ? selectNormals(trialNormals, [...layout.allocator.priorSigma.keys()])
        : trialNormals;
      const solved = solveConstants(normals, data, layout, datum.conditions);
      const { constants } = solved;
      const levels = layout.stations.filter(({ zwd }) => zwd.estimated && zwd.terms === 0).length;
      const unknowns = size + levels;
      const degreesOfFreedom = rows - unknowns + constants.exactConditions;
      const fit = {
        ...built,
        ...solved,
        layout,
        datum,
        normals,
        trialNormals,
        varianceM2: variances,
        observationsUsed,
        unknowns,
        degreesOfFreedom,
        known: known && { normals: addNormals(own, known.normals), state: end, rows },
      };
      if (!smooths) return fit;
      const exact = depth === 'full' || observationsUsed < FEW_ROWS;
      const values = padded(constants.values, size, system.constantCount);
      const covarianceRoot = exact ? padded(constants.covarianceRoot, size, system.constantCount, size) : undefined;
      return { ...fit, smoothed: filter.smooth({ values, covarianceRoot }) };
    });

  if (options.adaptive && options.estimator === 'kalman' && depth === 'full') {
    system.inflation = adaptiveInflation(system, padded(run(false).constants.values, size, system.constantCount));
  }
  return run(depth !== 'constants');
}

export const fitAndSmooth = (
  data: SessionData,
  edits: Edits,
  options: EstimationOptions,
  request: FitRequest & { depth: 'quick' | 'full' },
): SmoothedFit => fitSession(data, edits, options, request) as SmoothedFit;

/** Takes a fit's clock terms out of the observations. Returns the largest change, in metres. */
export function absorbClocks(
  edits: Edits,
  { layout, constants: { values } }: Pick<Fit, 'layout' | 'constants'>,
): number {
  let largestM = 0;
  const change = (index: number): number => {
    largestM = Math.max(largestM, Math.abs(values[index]));
    return values[index];
  };
  layout.stations.forEach(({ clock }, station) => {
    for (let k = 0; k < clock.terms; k++) edits.clockPolynomialsM[station][k] += change(clock.constant + k);
  });
  layout.clockBreaks.forEach((index, k) => (edits.clockBreaks[k].sizeM += change(index)));
  for (const [key, index] of layout.baselineClocks)
    edits.baselineClocksM.set(key, edits.baselineClocksM.get(key)! + change(index));
  return largestM;
}
