import { checkPoleValues } from '../adjustment/adjustment.js';
import { isBeyondLinearRange } from '../adjustment/corrections.js';
import { checkParameterCount } from '../adjustment/parameter-limit.js';
import { InputError, type Warning } from '../data/diagnostics.js';
import type { StateSeries } from '../data/solution.js';
import { isoAt } from '../editing/workbench.js';
import { OUTLIER, USED } from '../estimation/edits.js';
import { absorbClocks } from '../estimation/fit.js';
import { median } from '../numerics/statistics.js';
import { PS_PER_M } from '../numerics/units.js';
import { secondsBetween, toIso } from '../time/epoch.js';
import { Block, type BlockFit } from './block.js';
import { restartClock, unsteadyClocks } from './clock-restart.js';
import { chooseDatumStations, learnNoise } from './learning.js';
import { hasLargeClocks } from './live-clocks.js';
import { LatestState } from './live-estimate.js';
import { scanKey } from './live-scans.js';
import type { LiveScan, LiveSetup, LiveState } from './live-state.js';
import type { LiveOptions } from './realtime-options.js';
import { type FoundBreak, Screening } from './screening.js';
import type { LiveEstimate, LiveEvent } from './stream-events.js';

/** A block settles after the first number of scans unless a question is open, and after the second in any case. */
const [USUAL_BLOCK_SCANS, LONGEST_BLOCK_SCANS] = [16, 48];
/** A station's first scans stay unsettled until there are this many to check them against. */
const NEWCOMER_SCANS = 12;
const MOST_ROUNDS = 40;
const MOST_CLOCK_ROUNDS = 8;
/** An error of this score distorts the estimates too much to linearise about them. */
const GROSS_SCORE = 50;
/** Estimates this far beyond their loose priors come from an error that the tests cannot see yet. */
const POSSIBLE_PRIOR_SIGMAS = 10;
const FEWEST_DEGREES_OF_FREEDOM = 5;

export interface Advance {
  /** The last is of the kind "scan". */
  events: LiveEvent[];
  estimate: LiveEstimate;
  series: StateSeries[];
  breaks: FoundBreak[];
  warnings: Warning[];
  block: Block;
  fit: BlockFit;
}

export function checkLiveOptions({ estimator }: LiveOptions): void {
  if (estimator === 'kalman') return;
  throw new InputError('invalid-option', 'Only the Kalman filter runs in real time.', { field: 'estimator' });
}

/** A scan from before the latest one cannot enter a forward filter. */
export const isLate = ({ lastEpoch }: LiveState, [{ epoch }]: LiveScan): boolean =>
  lastEpoch !== undefined && secondsBetween(lastEpoch, epoch) < 0;

function updateNetwork(state: LiveState, scan: LiveScan, { catalogue, options }: LiveSetup): LiveEvent[] {
  const [{ epoch, source }] = scan;
  const present = new Set(scan.flatMap(({ station1, station2 }) => [station1, station2]));
  const known = state.stations.length + state.sources.length;
  for (const name of present) {
    if (state.stations.some(({ entry }) => entry.name === name)) continue;
    const entry = catalogue.stations.find((station) => station.name === name)!;
    state.stations.push({
      entry,
      observed: false,
      active: false,
      lastEpoch: epoch,
      clockPolynomialM: [0, 0, 0],
      observationsSettled: 0,
    });
  }
  if (!state.sources.some(({ entry }) => entry.name === source)) {
    state.sources.push({ entry: catalogue.sources.find(({ name }) => name === source)!, observations: 0 });
  }
  state.sources.find(({ entry }) => entry.name === source)!.observations += scan.filter(
    ({ flag }) => flag === 0,
  ).length;
  if (state.stations.length + state.sources.length > known) {
    checkParameterCount(
      state.stations.map(({ entry }) => entry.name),
      state.sources.length,
      options,
    );
  }

  return state.stations.flatMap((station): LiveEvent[] => {
    const { name } = station.entry;
    if (present.has(name)) station.lastEpoch = epoch;
    const active = secondsBetween(station.lastEpoch, epoch) <= 60 * options.realTime.absenceMin;
    if (active === station.active) return [];
    station.active = active;
    const message = active ? `${name} has joined.` : `${name} has been in no scan since ${toIso(station.lastEpoch)}.`;
    return [{ kind: active ? 'station-joined' : 'station-left', epoch: toIso(epoch), station: name, message }];
  });
}

function hasConverged({ options }: Block, { layout, constants, degreesOfFreedom }: BlockFit): boolean {
  const errorsM = layout.stations
    .filter(({ observed }) => observed)
    .map(({ position }) =>
      Math.hypot(...position.map(({ constant }) => (constant < 0 ? 0 : constants.sigma(constant)))),
    );
  return degreesOfFreedom >= FEWEST_DEGREES_OF_FREEDOM && 1000 * median(errorsM) < options.realTime.convergedMm;
}

function needsLinearising(fit: BlockFit): boolean {
  const { priorSigma, published } = fit.layout.allocator;
  const possible = fit.constants.values.every(
    (value, k) => !published[k] || Math.abs(value) < POSSIBLE_PRIOR_SIGMAS * priorSigma[k],
  );
  return possible && fit.degreesOfFreedom > 0 && isBeyondLinearRange(fit);
}

/** A fit whose clock terms are small, if a few rounds of taking them out get there. */
function fitWithClocksOut(block: Block, latest: LatestState): { fit: BlockFit; steady: boolean } {
  for (let round = 0; round < MOST_CLOCK_ROUNDS; round++) {
    const fit = block.fit(latest.rowsFor);
    if (!hasLargeClocks(block.data, fit)) return { fit, steady: true };
    absorbClocks(block.edits, fit);
  }
  return { fit: block.fit(latest.rowsFor), steady: false };
}

/** Fits the block, tests it and changes it until nothing fails. */
function fitAndScreen(block: Block, latest: LatestState): { fit: BlockFit; breaks: FoundBreak[]; undecided: boolean } {
  const { state } = block;
  const breaks: FoundBreak[] = [];
  for (let round = 1, mayRestore = true; ; round++) {
    const { fit, steady } = fitWithClocksOut(block, latest);
    state.converged ||= steady && hasConverged(block, fit);
    // A block must not settle untested, even if the filter is slow to converge.
    const screening = state.converged || state.scanCount >= USUAL_BLOCK_SCANS ? new Screening(block, fit) : undefined;
    const top = screening?.topSuspect();
    if (round === MOST_ROUNDS || !steady) return { fit, breaks, undecided: true };
    if ((top?.score ?? 0) < GROSS_SCORE && needsLinearising(fit)) {
      block.lineariseAgain(fit);
      mayRestore = true;
      continue;
    }
    if (!top && mayRestore) {
      mayRestore = false;
      if (screening?.restore()) continue;
    }
    const suspect = top ?? screening?.lockedOut();
    if (!suspect) return { fit, breaks, undecided: screening?.undecided ?? true };
    const found = suspect.convict();
    if (found) breaks.push(found);
    mayRestore ||= found !== undefined;
  }
}

function hasNewcomer({ state, data, edits }: Block): boolean {
  const { station, scan } = data.session.observations;
  return state.stations.some(({ observed, active, observationsSettled }, k) => {
    if (!observed || !active || observationsSettled >= NEWCOMER_SCANS) return false;
    const scans = scan.filter((_, i) => edits.status[i] === USED && (station[2 * i] === k || station[2 * i + 1] === k));
    return scans.length > 0 && new Set(scans).size < NEWCOMER_SCANS;
  });
}

function settle(block: Block, fit: BlockFit): void {
  const { state, edits } = block;
  learnNoise(block, fit);
  chooseDatumStations(block, fit);
  const { normals, state: filter, rows } = fit.known!;
  state.settled = { ...fit.named, normals, state: filter!, rows };
  state.usedSettled += edits.status.filter((status) => status === USED).length;
  state.rejectedSettled += state.rejected.length;
  [state.block, state.rejected] = [[], []];
}

function breakEvent({ data, edits }: Block, fit: BlockFit, { step, scansLate }: FoundBreak): LiveEvent {
  const index = fit.layout.clockBreaks[edits.clockBreaks.indexOf(step)];
  const [station, epoch] = [data.stationNames[step.station], isoAt(data, step.timeDays)];
  const [sizePs, sigmaPs] = [
    (step.sizeM + fit.constants.values[index]) * PS_PER_M,
    fit.constants.sigma(index) * PS_PER_M,
  ];
  const message = `The clock of ${station} jumped by ${sizePs.toFixed(0)} ps before ${epoch}.`;
  return { kind: 'clock-break', epoch, station, sizePs, sigmaPs, scansLate, message };
}

/** A further part joins its scan, unless that is settled. The latest scan is the block's last. */
function addToBlock(state: LiveState, scan: LiveScan): void {
  const [key, { epoch }] = [scanKey(scan[0]), scan[0]];
  const keys = state.lastEpoch && secondsBetween(state.lastEpoch, epoch) < 1e-6 ? (state.latestKeys ?? []) : [];
  if (!keys.includes(key)) state.scanCount++;
  state.latestKeys = [...new Set([...keys, key])];
  state.lastEpoch = epoch;
  state.referenceEpoch ??= epoch;
  const at = state.block.findIndex(([first]) => scanKey(first) === key);
  state.block.push(at < 0 ? scan : [...state.block.splice(at, 1)[0], ...scan]);
}

/** Takes the filter through one scan, or a part of one, that is not late, changing `state`. */
export function advance(state: LiveState, scan: LiveScan, setup: LiveSetup): Advance {
  const wasConverged = state.converged;
  addToBlock(state, scan);
  const events = updateNetwork(state, scan, setup);

  const block = new Block(state, setup);
  if (state.scanCount === 1) checkPoleValues(block);
  const latest = new LatestState(block);
  const { fit, breaks, undecided } = fitAndScreen(block, latest);
  state.rejected = block.records.filter((_, i) => block.edits.status[i] === OUTLIER).map(({ number }) => number);
  const { estimate, series } = latest.read(fit);
  const { epoch, source } = estimate;
  if (state.converged && !wasConverged) events.push({ kind: 'converged', epoch, message: 'The filter has converged.' });
  events.push(...breaks.map((found) => breakEvent(block, fit, found)));
  events.push({ kind: 'scan', epoch, source, estimate, message: `Scan ${state.scanCount}, of ${source}.` });

  const scans = state.block.length;
  const unsteady = unsteadyClocks(state, breaks);
  const isDue = scans >= LONGEST_BLOCK_SCANS || (scans >= USUAL_BLOCK_SCANS && !undecided && !hasNewcomer(block));
  const settles = isDue || unsteady.length > 0;
  if (settles) settle(block, fit);
  const restarts = unsteady.map((station) => restartClock(block, station));
  const warnings = [...block.warnings, ...(settles ? block.warningsIfSettled : []), ...restarts];
  return { events, estimate, series, breaks, warnings, block, fit };
}
