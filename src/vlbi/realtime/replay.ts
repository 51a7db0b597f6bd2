import { type Adjustment, checkSolvable } from '../adjustment/adjustment.js';
import { unknownNameWarnings } from '../adjustment/edits-from-options.js';
import { attachExternalZwd, withExternalZwd } from '../adjustment/external-zwd.js';
import { residualTable } from '../adjustment/residual-table.js';
import { sessionNormalEquations } from '../adjustment/session-normal-equations.js';
import { solutionDocument } from '../adjustment/solution-document.js';
import type { ProductSet } from '../apriori/product-set.js';
import { InputError, type ProgressListener, type Warning } from '../data/diagnostics.js';
import type { Session } from '../data/session.js';
import { sessionSpan } from '../data/session-span.js';
import type { EditingDecision, SolveResult, StateSeries } from '../data/solution.js';
import { countUsed, OUTLIER } from '../estimation/edits.js';
import type { Fit } from '../estimation/fit.js';
import { selectNormals } from '../estimation/reduce-normals.js';
import { sessionData } from '../estimation/session-data.js';
import { append } from '../formats/products/product-file.js';
import { daysBetween, toIso } from '../time/epoch.js';
import { type Advance, advance, checkLiveOptions } from './advance.js';
import { liveEdits, liveSession, withoutRareSources } from './block.js';
import { liveLinearisation } from './live-model.js';
import { reportedReference } from './live-estimate.js';
import { CLOCK_RESTARTED } from './clock-restart.js';
import { groupIntoScans, observationsOf } from './live-scans.js';
import { type LiveObservation, type LiveSetup, type LiveState, startLiveState } from './live-state.js';
import { canMoveEpoch, movedCorrections, movedFit } from './move-epoch.js';
import type { LiveOptions } from './realtime-options.js';
import type { LiveEvent } from './stream-events.js';

export interface ReplayListeners {
  onProgress?: ProgressListener;
  onEvent?: (event: LiveEvent) => void;
}

/** What a live stream hands out and forgets. */
class History {
  readonly status: Uint8Array;
  readonly residualM: Float64Array;
  readonly varianceM2: Float64Array;
  readonly decisions: EditingDecision[] = [];
  readonly restarts: Warning[] = [];
  private readonly samples = new Map<string, StateSeries[]>();

  constructor(count: number) {
    this.status = new Uint8Array(count);
    this.residualM = new Float64Array(count);
    this.varianceM2 = new Float64Array(count);
  }

  add({ block, fit, series, events, breaks, warnings }: Advance): void {
    this.restarts.push(...warnings.filter(({ code }) => code === CLOCK_RESTARTED));
    block.records.forEach(({ number }, i) => {
      this.status[number - 1] = block.edits.status[i];
      this.residualM[number - 1] = fit.smoothed.residual[fit.rowOf[i]] ?? NaN;
      this.varianceM2[number - 1] = fit.varianceM2[i];
    });
    for (const sample of series) append(this.samples, `${sample.quantity} ${sample.owner}`, sample);
    events
      .filter(({ kind }) => kind === 'clock-break')
      .forEach(({ station, epoch, message, scansLate }, k) =>
        this.decisions.push({
          ...{ kind: 'clock-break', subject: station!, epoch, statistic: breaks[k].score, statisticName: 'z-score' },
          threshold: block.options.editing.clockBreaks.threshold,
          message: `${message} It was raised ${scansLate} of its scans later.`,
        }),
      );
  }

  /** Of subnets at one epoch, the last has seen them all. */
  series(): StateSeries[] {
    return [...this.samples.values()].map((all) => {
      const samples = all.filter(({ mjd }, k) => mjd[0] !== all[k + 1]?.mjd[0]);
      const column = (name: 'mjd' | 'value' | 'sigma'): Float64Array =>
        Float64Array.from(samples, (one) => one[name][0]);
      return { ...samples[0], mjd: column('mjd'), value: column('value'), sigma: column('sigma') };
    });
  }

  outlierDecisions(records: LiveObservation[]): EditingDecision[] {
    return records
      .filter((_, i) => this.status[i] === OUTLIER)
      .map(({ number, station1, station2, source, epoch }) => ({
        ...{ kind: 'outlier', subject: `${station1}-${station2}`, epoch: toIso(epoch) },
        statistic: Math.abs(this.residualM[number - 1]) / Math.sqrt(this.varianceM2[number - 1]),
        statisticName: 'residual over its error',
        message: `Observation ${number}, of ${source}, was rejected.`,
      }));
  }
}

/** The fit without what the filter carried along in vain: stations and sources that came to nothing, and unused loading. */
function reportedFit(fit: Fit, { data, edits }: Adjustment, state: LiveState, options: LiveOptions): Fit {
  const used = countUsed(data, edits).stations;
  const { kept, held } = withoutRareSources(fit.layout, state, options);
  const size = fit.constants.values.length + Number(data.linearisation.nonTidalLoadingS !== undefined);
  const trialNormals = selectNormals(fit.trialNormals, [...Array(size).keys()]);
  // The normal equations reduce what the layout does not publish, so these are cut loose first, which fixes them.
  for (const index of held) {
    for (let k = 0; k < size; k++)
      trialNormals.matrix[index * size + k] = trialNormals.matrix[k * size + index] = Number(k === index);
    trialNormals.vector[index] = 0;
  }
  return {
    ...fit,
    layout: { ...kept, stations: kept.stations.map((signals, k) => ({ ...signals, observed: used[k] > 0 })) },
    trialNormals,
    observationsUsed: used.reduce((sum, count) => sum + count) / 2,
    unknowns: fit.unknowns - held.length,
  };
}

/** The filter's last state as a solution of the whole session, at its middle where the parameters allow. */
function finalResult(
  session: Session,
  records: LiveObservation[],
  state: LiveState,
  setup: LiveSetup,
  last: Advance,
  history: History,
): SolveResult {
  const { products, options } = setup;
  const whole = { ...liveSession(state, setup, records), warnings: session.warnings };
  const epoch = canMoveEpoch(last.fit.layout) ? sessionSpan(session).middle : state.referenceEpoch!;
  const days = daysBetween(state.referenceEpoch!, epoch);
  const corrections = movedCorrections(state.corrections, days);
  const data = sessionData(whole, liveLinearisation(whole, state, setup, corrections, epoch), corrections);
  const edits = {
    ...liveEdits(state, data, options),
    status: history.status,
    referenceClock: reportedReference(last.block),
    clockBreaks: state.clockBreaks.map((step) => ({ ...step, timeDays: step.timeDays - days })),
  };
  const decisions = new Map(
    [...history.decisions, ...history.outlierDecisions(records)].map((one, k) => [`${k}`, one]),
  );
  const adjustment: Adjustment = {
    data,
    edits,
    options,
    products,
    decisions,
    warnings: [...unknownNameWarnings(data, options), ...history.restarts],
  };
  checkSolvable(adjustment);
  if (last.fit.degreesOfFreedom <= 0) {
    throw new InputError(
      'too-few-observations',
      'The usable observations cannot determine the parameters. Fix some of them in the option "parameters".',
    );
  }
  const external = attachExternalZwd({ ...adjustment, decisions: new Map() }, products, options.externalZwd);
  adjustment.warnings.push(...external.warnings);

  const fit = reportedFit(movedFit(last.fit, data, days), adjustment, state, options);
  const residuals = residualTable(data, edits.status, history.residualM, history.varianceM2, options.includeModelTerms);
  const solution = withExternalZwd(solutionDocument(adjustment, fit, residuals), external, fit);
  return {
    // The noise changes along the run, so only running it again gives the same result.
    solution: { ...solution, mode: 'real-time', replayOptions: options },
    residuals,
    series: history.series(),
    normalEquations: sessionNormalEquations(data, edits, fit),
  };
}

/** Feeds a stored session to the forward filter, as if its scans arrived one by one. */
export function replaySession(
  session: Session,
  products: ProductSet,
  options: LiveOptions,
  { onProgress, onEvent }: ReplayListeners = {},
): SolveResult {
  checkLiveOptions(options);
  const { name, code, simulated, simulatedWithoutProducts, vgos, eop } = session;
  const traits = { name, code, simulated, simulatedWithoutProducts, vgos, eop };
  const setup = { traits, catalogue: session, products, options };
  const records = observationsOf(session);
  const [state, history] = [startLiveState(), new History(records.length)];
  const scans = groupIntoScans(records);
  let last: Advance | undefined;
  for (const scan of scans) {
    history.add((last = advance(state, scan, setup)));
    if (onEvent) last.events.forEach((event) => onEvent(event));
    if (state.block.length === 0) onProgress?.((0.95 * state.scanCount) / scans.length, 'filtering');
  }
  return finalResult(session, records, state, setup, last!, history);
}
