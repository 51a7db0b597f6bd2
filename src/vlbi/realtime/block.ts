import { correctionsAfter } from '../adjustment/corrections.js';
import { editsFromOptions } from '../adjustment/edits-from-options.js';
import { attachExternalZwd } from '../adjustment/external-zwd.js';
import { type NamedParameters, nameParameters } from '../adjustment/named-parameters.js';
import { timeDaysOf } from '../adjustment/observation-status.js';
import { loadingColumn } from '../adjustment/session-normal-equations.js';
import type { Warning } from '../data/diagnostics.js';
import type { Linearisation } from '../data/linearisation.js';
import type { Session } from '../data/session.js';
import type { Workbench } from '../editing/workbench.js';
import { holdAtZero } from '../estimation/constrained-solution.js';
import { countUsed, type Edits, OUTLIER, USED } from '../estimation/edits.js';
import { fitAndSmooth, type FitRequest, type SmoothedFit } from '../estimation/fit.js';
import { misfitM } from '../estimation/misfit.js';
import { layOutParameters, type ParameterLayout } from '../estimation/parameter-layout.js';
import { STATION_GROUPS } from '../estimation/process-settings.js';
import { type SessionData, sessionData } from '../estimation/session-data.js';
import { type SessionDatum, sessionDatum } from '../estimation/session-datum.js';
import { Signal } from '../estimation/signal.js';
import { median } from '../numerics/statistics.js';
import { ZERO_VECTOR } from '../numerics/vector3.js';
import { toIso } from '../time/epoch.js';
import { carryOver } from './carry-over.js';
import { freeClocks } from './live-clocks.js';
import { liveLinearisation } from './live-model.js';
import { sessionOf } from './live-scans.js';
import type { LiveObservation, LiveSetup, LiveState } from './live-state.js';
import type { LiveOptions } from './realtime-options.js';

export type BlockFit = SmoothedFit & { named: NamedParameters };

/** Blocks without non-tidal loading carry its column all the same, so that the normal equations add up. */
const NO_LOADING = { count: 1, fill: (): void => undefined };

/** Observations in the filter's own numbering of stations and sources. */
export function liveSession(
  { stations, sources }: LiveState,
  { traits }: LiveSetup,
  records: LiveObservation[],
): Session {
  const catalogue = { stations: stations.map(({ entry }) => entry), sources: sources.map(({ entry }) => entry) };
  return sessionOf(traits, catalogue, records);
}

/** The edits that the options give, with what the filter has found and learnt. They share its clock terms. */
export function liveEdits(state: LiveState, data: SessionData, options: LiveOptions): Edits {
  const edits = editsFromOptions(data, options);
  state.stations.forEach(({ clockPolynomialM, noise, inDatum }, k) => {
    edits.clockPolynomialsM[k] = clockPolynomialM;
    edits.inDatum[k] &&= inDatum ?? !state.settled;
    if (!noise) return;
    edits.noise.constantM2[k] = noise.constantM2;
    edits.noise.elevationM2[k] = noise.elevationM2;
    for (const group of STATION_GROUPS) edits.processes[group][k] = noise.processes[group];
  });
  for (const key of edits.baselineClocksM.keys()) state.baselineClocksM.set(key, state.baselineClocksM.get(key) ?? 0);
  const referenceClock = state.referenceClock ?? edits.referenceClock;
  return { ...edits, referenceClock, clockBreaks: state.clockBreaks, baselineClocksM: state.baselineClocksM };
}

/** The layout as if the sources with too few observations were fixed, and the constants that they have. */
export function withoutRareSources(
  layout: ParameterLayout,
  state: LiveState,
  { parameters }: LiveOptions,
): { kept: ParameterLayout; held: number[] } {
  const isRare = (k: number): boolean => state.sources[k].observations < parameters.sources.minimumObservations;
  const sources = layout.sources.map((signals, k): [Signal, Signal] =>
    isRare(k) ? [new Signal(), new Signal()] : signals,
  );
  const rare = layout.sources.filter((_, k) => isRare(k)).flat();
  return { kept: { ...layout, sources }, held: rare.map(({ constant }) => constant).filter((index) => index >= 0) };
}

/** The scans that are not settled yet, as a small session that goes on from the settled filter. */
export class Block implements Workbench {
  readonly records: LiveObservation[];
  readonly data: SessionData;
  readonly edits: Edits;
  readonly options: LiveOptions;
  readonly decisions: Workbench['decisions'] = new Map();
  readonly warnings: Warning[];
  /** Of external series that may yet catch up with the block. */
  readonly warningsIfSettled: Warning[];

  constructor(
    readonly state: LiveState,
    private readonly setup: LiveSetup,
  ) {
    this.records = state.block.flat();
    const session = liveSession(state, setup, this.records);
    const { stationsM, sources } = state.corrections;
    while (stationsM && stationsM.length < state.stations.length) stationsM.push(ZERO_VECTOR);
    while (sources && sources.length < state.sources.length) sources.push({ raRad: 0, decRad: 0 });
    this.data = sessionData(session, this.linearise(session), state.corrections);

    const { exclude } = setup.options;
    const observations = this.records.flatMap(({ number }, i) =>
      exclude.observations.includes(number) ? [i + 1] : [],
    );
    this.options = { ...setup.options, adaptive: false, exclude: { ...exclude, observations } };
    this.edits = liveEdits(state, this.data, this.options);
    const external = attachExternalZwd(this, setup.products, this.options.externalZwd, { live: true });
    this.warnings = [...this.data.linearisation.warnings, ...external.warnings];
    const [from, to] = [0, -1].map((at) => toIso(this.records.at(at)!.epoch));
    // A series that lags always misses the latest scan.
    this.warningsIfSettled = external.uses
      .filter(({ site, scansCovered, scansInGaps }) => site && scansCovered === 0 && scansInGaps > 1)
      .map(({ site, station }) => ({
        code: 'external-zwd-missing',
        message: `The series ${site} covers none of the scans of ${station} from ${from} to ${to}, so the filter took them without it.`,
      }));
    this.welcomeStations();
    this.records.forEach(({ number }, i) => {
      if (this.edits.status[i] === USED && state.rejected.includes(number)) this.edits.status[i] = OUTLIER;
    });
  }

  /** The index of the first observation of the latest scan. */
  get latestScanStart(): number {
    return this.records.length - this.state.block[this.state.block.length - 1].length;
  }

  fit(probes?: FitRequest['probes']): BlockFit {
    const { data, edits, options, state } = this;
    const layout = layOutParameters(data, edits, options, {
      stations: Int32Array.from(state.stations, ({ observed }) => Number(observed)),
      // A source has to be estimated from its first observation on, if at all.
      sources: new Int32Array(state.sources.length).fill(options.parameters.sources.minimumObservations),
    });
    freeClocks(data, layout);
    const own = nameParameters(data, edits, layout);
    const named = { ...own, constants: [...own.constants, 'loading'], origins: Float64Array.of(...own.origins, 0) };
    const known = carryOver(named, layout.allocator, state.settled);
    const trialColumns = loadingColumn(data) ?? NO_LOADING;
    const request = { depth: 'full', layout, datum: this.datum(layout), known, trialColumns, probes } as const;
    return { ...fitAndSmooth(data, edits, options, request), named };
  }

  lineariseAgain(fit: SmoothedFit): void {
    this.data.corrections = this.state.corrections = correctionsAfter(this.state.corrections, fit);
    this.data.linearisation = this.linearise(this.data.session);
  }

  private linearise(session: Session): Linearisation {
    return liveLinearisation(session, this.state, this.setup);
  }

  /** Over all sources so far, with those held fixed that have too few observations yet. */
  private datum(layout: ParameterLayout): SessionDatum {
    const { data, edits, options, state } = this;
    const { kept, held } = withoutRareSources(layout, state, options);
    const datum = sessionDatum({ ...data, source: Int32Array.from(state.sources.keys()) }, edits, kept, options);
    return { ...datum, conditions: [...datum.conditions, ...held.map((index) => holdAtZero(index))] };
  }

  /** A station's first misfit is its provisional clock offset. */
  private welcomeStations(): void {
    const { data, edits, options, state } = this;
    const used = countUsed(data, edits).stations;
    const waiting = new Set([...used.keys()].filter((k) => used[k] > 0 && !state.stations[k].observed));
    if (waiting.size === 0) return;
    state.referenceClock ??= edits.referenceClock;
    const { station } = data.session.observations;
    for (const k of [...waiting].sort((a, b) => +(b === state.referenceClock) - +(a === state.referenceClock))) {
      const misfits = misfitM(data, edits, options.parameters.zwd.aprioriCm / 100);
      const offsetsM = [...station.keys()]
        .filter((end) => station[end] === k && edits.status[end >> 1] === USED && !waiting.has(station[end ^ 1]))
        .map((end) => (end & 1 ? 1 : -1) * misfits[end >> 1]);
      if (offsetsM.length > 0 && edits.processes.clock[k].process !== 'fixed')
        edits.clockPolynomialsM[k][0] = median(offsetsM);
      waiting.delete(k);
      state.stations[k].observed = true;
      const announced = options.clockBreaks.filter(({ station }) => station === data.stationNames[k]);
      state.clockBreaks.push(
        ...announced.map(({ epoch }) => ({ station: k, timeDays: timeDaysOf(data, epoch), sizeM: 0 })),
      );
    }
  }
}
