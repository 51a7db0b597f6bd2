import { isDeepStrictEqual } from 'node:util';
import type { ProductSet } from '../apriori/product-set.js';
import { InputError, type ProgressListener, type Warning } from '../data/diagnostics.js';
import { parseOptions } from '../data/option-fields.js';
import type { Session } from '../data/session.js';
import { addSeconds, epochFromIso, toIso } from '../time/epoch.js';
import { type ObservingPlan, planOfSchedule } from './observing-plan.js';
import { Scenario, type Simulation } from './scenario.js';
import { makeSchedule, planSchedule } from './scheduling/make-schedule.js';
import type { Schedule } from './scheduling/schedule.js';
import { scheduleFields, type ScheduleOptions } from './scheduling/schedule-options.js';
import { NO_NOISE, type SimulationOptions, simulationOptionsSchema } from './simulation-options.js';
import { secondsSinceOrigin } from './station-tracks.js';

export type { Simulation };

export interface SimulationContext {
  /** A schedule's or a real session's. Without it the options say what to schedule. */
  plan?: ObservingPlan;
  onProgress?: ProgressListener;
}

const SCHEDULE_KEYS = Object.keys(scheduleFields) as (keyof ScheduleOptions)[];

const scheduleOptionsOf = (options: SimulationOptions): unknown =>
  Object.fromEntries(SCHEDULE_KEYS.map((key) => [key, options[key]]));

function refuseScheduleOptions(options: SimulationOptions): void {
  const defaults = simulationOptionsSchema.parse({});
  const field = SCHEDULE_KEYS.find((key) => key !== 'apriori' && !isDeepStrictEqual(options[key], defaults[key]));
  if (field) throw new InputError('invalid-option', 'This option makes a schedule, but one is given.', { field });
}

function checkNames(options: SimulationOptions, known: Record<'stations' | 'sources', { name: string }[]>): void {
  const check = <Entry>(list: string, entries: Entry[], key: keyof Entry & string): void => {
    const kind = key === 'source' ? 'source' : 'station';
    const at = entries.findIndex((entry) => !known[`${kind}s`].some(({ name }) => name === entry[key]));
    if (at < 0) return;
    const choice = kind === 'station' ? ` It has ${known.stations.map(({ name }) => name).join(', ')}.` : '';
    const reason = `The session has no ${kind} ${String(entries[at][key])}.${choice}`;
    throw new InputError(`unknown-${kind}`, reason, { field: `${list}.${at}.${key}` });
  };
  check('clockBreaks', options.clockBreaks, 'station');
  check('baselineClocks', options.baselineClocks, 'station1');
  check('baselineClocks', options.baselineClocks, 'station2');
  check('stationMotions', options.stationMotions, 'station');
  check('troposphere.stations', options.troposphere.stations, 'station');
  check('sourceOffsets', options.sourceOffsets, 'source');
}

/** Checks the options against the catalogues or the given plan, and simulates nothing. */
export function checkSimulation(products: ProductSet, rawOptions: unknown, plan?: ObservingPlan): SimulationOptions {
  const options = parseOptions(simulationOptionsSchema, rawOptions);
  if (options.sessionSigmas && !plan?.observations.sigmaS.some((sigmaS) => sigmaS > 0)) {
    const reason = "It takes the errors of a session's observations, so it needs a session to simulate on.";
    throw new InputError('invalid-option', reason, { field: 'sessionSigmas' });
  }
  if (plan) {
    refuseScheduleOptions(options);
    checkNames(options, plan);
  } else {
    const { antennas, sources } = planSchedule(products, scheduleOptionsOf(options)).network;
    checkNames(options, { stations: antennas, sources });
  }
  return options;
}

/** Everything that the realisations of a simulation share. */
export function prepareScenario(
  products: ProductSet,
  options: SimulationOptions,
  { plan, onProgress }: SimulationContext = {},
): Scenario {
  const chosen = products.withEditions(options.apriori);
  if (plan) return new Scenario(chosen, plan, options);
  const schedule = makeSchedule(products, scheduleOptionsOf(options), { onProgress });
  return new Scenario(chosen, planOfSchedule(schedule), options, schedule.warnings);
}

function missedBreaks({ clockBreaks }: SimulationOptions, { truth }: Simulation): Warning[] {
  return clockBreaks
    .filter((wanted) => !truth.clockBreaks.includes(wanted))
    .map(({ station, epoch }) => ({
      code: 'clock-break-outside-session',
      message: `The break of ${station} at ${epoch} lies outside the session, so it has no effect.`,
    }));
}

function missedSteps({ stationMotions }: SimulationOptions, { truth }: Simulation): Warning[] {
  const [startS, endS] = [truth.session.start, truth.session.end].map(secondsSinceOrigin);
  return stationMotions.flatMap(({ station, kind, epoch }) => {
    if (kind !== 'step' || !epoch) return [];
    const stepS = secondsSinceOrigin(epoch);
    if (stepS > startS && stepS <= endS) return [];
    const effect =
      stepS > endS ? 'follows the session, so it has no effect' : 'precedes the session, so it is an offset throughout';
    return { code: 'step-outside-session', message: `The step of ${station} at ${epoch} ${effect}.` };
  });
}

/** Simulates a session. With no products and no options, it is a day of the built-in network. */
export function simulateSession(
  products: ProductSet,
  rawOptions: unknown = {},
  { plan, onProgress }: SimulationContext = {},
): Simulation {
  const options = checkSimulation(products, rawOptions, plan);
  const half = (from: number): ProgressListener => {
    return (fraction, stage) => onProgress?.(from + fraction / 2, stage);
  };
  const simulation = prepareScenario(products, options, { plan, onProgress: half(0) }).realise(options.seed, half(0.5));
  simulation.truth.warnings.push(...missedBreaks(options, simulation), ...missedSteps(options, simulation));
  return simulation;
}

/** Sessions that follow each other without a gap. Troposphere and station motion go on; the clocks start anew. */
export function simulateCampaign(products: ProductSet, rawOptions: unknown, sessions: number): Simulation[] {
  const options = checkSimulation(products, rawOptions);
  return Array.from({ length: sessions }, (_, index) => {
    const start = toIso(addSeconds(epochFromIso(options.start), index * 3600 * options.durationHours));
    const name = options.name && `${options.name}-${index + 1}`;
    return prepareScenario(products, { ...options, start, name }).realise(options.seed);
  });
}

/** A schedule as a session, with the delays that the model expects. */
export const noiseFreeSession = (products: ProductSet, schedule: Schedule): Session =>
  simulateSession(products, { ...NO_NOISE, apriori: schedule.options.apriori }, { plan: planOfSchedule(schedule) })
    .session;
