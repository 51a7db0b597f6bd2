import type { ProductSet } from '../apriori/product-set.js';
import { InputError, type ProgressListener, type Warning } from '../data/diagnostics.js';
import type { Session } from '../data/session.js';
import { OBSERVATION_STATUS } from '../data/solution.js';
import { linearise } from '../delay/linearise.js';
import { SessionEditor } from '../editing/edit-session.js';
import type { Workbench } from '../editing/workbench.js';
import { USED } from '../estimation/edits.js';
import { removeFirstClocks } from '../estimation/first-clocks.js';
import { absorbClocks, type Fit, fitAndSmooth, fitSession, type SmoothedFit } from '../estimation/fit.js';
import { layOutParameters } from '../estimation/parameter-layout.js';
import { sessionData } from '../estimation/session-data.js';
import type { AdjustmentOptions } from './adjustment-options.js';
import { correctionsAfter, isBeyondLinearRange } from './corrections.js';
import { editsFromOptions, unknownNameWarnings } from './edits-from-options.js';
import { checkParameterCount } from './parameter-limit.js';
import { loadingColumn } from './session-normal-equations.js';
import { SeriesProbes } from './state-series.js';
import { dropUndeterminedClocks } from './undetermined-clocks.js';

/** A session on its way to a solution. */
export interface Adjustment extends Workbench {
  options: AdjustmentOptions;
  products: ProductSet;
  /** Beside those of the session and of the delay model. */
  warnings: Warning[];
}

export interface FinalFit {
  fit: SmoothedFit;
  probes: SeriesProbes;
}

const MOST_LINEARISATIONS = 6;
/** Clock terms beyond this cost the normal equations digits, and feel their priors. */
const SETTLED_CLOCK_M = 3;

/** Runs the delay model and applies the options. Nothing is estimated yet. */
export function startAdjustment(session: Session, products: ProductSet, options: AdjustmentOptions): Adjustment {
  checkParameterCount(
    session.stations.map(({ name }) => name),
    session.sources.length,
    options,
  );
  const data = sessionData(session, linearise(session, products, options.models));
  const edits = editsFromOptions(data, options);
  const warnings = [...unknownNameWarnings(data, options), ...dropUndeterminedClocks(data, edits)];
  return { data, edits, options, decisions: new Map(), products, warnings };
}

export function checkPoleValues({ data, edits }: Workbench): void {
  const isMissing = data.linearisation.eopOrigin === 'none' && !data.session.simulatedWithoutProducts;
  if (!isMissing || edits.processes.pole.process !== 'fixed') return;
  const reason = 'The pole is held fixed, as it must be in an Intensive, but there are no pole values for this date.';
  throw new InputError('pole-values-missing', `${reason} Load an EOP product that covers it.`);
}

/** Throws if the session cannot be solved with these options and products. */
export function checkSolvable(adjustment: Adjustment): void {
  const { edits } = adjustment;
  if (!edits.status.includes(USED)) {
    const reasons = OBSERVATION_STATUS.flatMap((name, code) => {
      const count = edits.status.filter((status) => status === code).length;
      return count > 0 ? [`${count} ${name}`] : [];
    });
    throw new InputError('no-usable-observations', `No observation is left to solve with: ${reasons.join(', ')}.`);
  }
  checkPoleValues(adjustment);
}

function checkRedundant({ observationsUsed, degreesOfFreedom }: Fit): void {
  if (degreesOfFreedom > 0) return;
  const counts = `${observationsUsed} usable observations cannot determine ${observationsUsed - degreesOfFreedom} parameters`;
  throw new InputError('too-few-observations', `${counts}. Fix some of them in the option "parameters".`);
}

/** Throws if the parameters outnumber the observations. The datum decides a close case, which takes one fit. */
export function checkEnoughObservations({ data, edits, options }: Adjustment): void {
  const { allocator, stations } = layOutParameters(data, edits, options);
  const mostUnknowns = allocator.priorSigma.length + stations.length;
  if (edits.status.filter((status) => status === USED).length > mostUnknowns) return;
  checkRedundant(fitSession(data, edits, options, { depth: 'constants' }));
}

/** Edits and solves, linearising again for as long as the solution is far from the a priori values. */
export function adjust(adjustment: Adjustment, onProgress: ProgressListener = () => undefined): FinalFit {
  const { data, edits, options, products } = adjustment;
  checkSolvable(adjustment);
  let linearisations = 1;
  const movedOn = (fit: Fit): boolean => {
    checkRedundant(fit);
    if (linearisations >= MOST_LINEARISATIONS || !isBeyondLinearRange(fit)) return false;
    linearisations++;
    data.corrections = correctionsAfter(data.corrections, fit);
    data.linearisation = linearise(data.session, products, options.models, { corrections: data.corrections });
    return true;
  };

  removeFirstClocks(data, edits, options);
  const edited = new SessionEditor(adjustment).run((fit, round) => {
    onProgress(0.85 - 0.6 * 0.8 ** round, 'editing');
    return movedOn(fit);
  });
  for (let round = 0; !edited && round < MOST_LINEARISATIONS + 2; round++) {
    const fit = fitSession(data, edits, options, { depth: 'constants' });
    const clockChangeM = absorbClocks(edits, fit);
    if (!movedOn(fit) && clockChangeM < SETTLED_CLOCK_M) break;
  }

  onProgress(0.85, 'smoothing');
  const probes = new SeriesProbes(data, edits, options);
  const request = { depth: 'full', probes: probes.rowsFor, trialColumns: loadingColumn(data) } as const;
  const fit = fitAndSmooth(data, edits, options, request);
  checkRedundant(fit);
  return { fit, probes };
}
