// What runs in a compute process. Nothing here loads Nest.
import { openProducts, type ProductSelection } from '../apriori/product-data.js';
import { defineTask, type TaskContext } from '../platform/compute/task.js';
import { openSession, prepareSession, type SessionData } from '../sessions/session-data.js';
import { InputError } from '../vlbi/data/diagnostics.js';
import { writeNgs } from '../vlbi/formats/ngs/write-ngs.js';
import { type MonteCarloPlan, runRealisations } from '../vlbi/simulation/monte-carlo/run-monte-carlo.js';
import { type ObservingPlan, planOfSchedule } from '../vlbi/simulation/observing-plan.js';
import { makeSchedule, planSchedule } from '../vlbi/simulation/scheduling/make-schedule.js';
import { checkSimulation, noiseFreeSession, simulateSession } from '../vlbi/simulation/simulate.js';
import type { ScheduleSummary } from './simulations.schemas.js';
import { scansFormat, truthFormat } from './stored-formats.js';

export type PlanData = { session: SessionData } | { summary: ScheduleSummary; scans: Uint8Array };

export interface TaskInput {
  products: ProductSelection;
  options: unknown;
  plan?: PlanData;
}

type Context = TaskContext<string, Uint8Array>;

function openPlan(data: PlanData | undefined): ObservingPlan | undefined {
  if (!data) return undefined;
  return 'session' in data
    ? openSession(data.session)
    : planOfSchedule({ ...data.summary, scans: scansFormat.decode(data.scans) });
}

/** In a request, the fields of the science lie below `options`. */
function belowOptions<T>(check: () => T): T {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof InputError) || !error.position.field) throw error;
    throw new InputError(error.code, error.reason, { ...error.position, field: `options.${error.position.field}` });
  }
}

export const checkScheduleTask = defineTask(
  import.meta.url,
  'check schedule',
  async (input: TaskInput, { ask }: Context) => {
    const products = await openProducts(input.products, ask);
    const { options, network } = belowOptions(() => planSchedule(products, input.options));
    return {
      stations: network.antennas.map(({ name }) => name),
      sourceCount: network.sources.length,
      warnings: network.warnings,
      options: { ...options, dataRateMbps: network.dataRateMbps },
    };
  },
);

export const scheduleTask = defineTask(
  import.meta.url,
  'schedule',
  async (input: TaskInput, { ask, onProgress }: Context) => {
    const products = await openProducts(input.products, ask);
    const schedule = makeSchedule(products, input.options, { onProgress });
    const { scans, ...summary } = schedule;
    return {
      summary,
      scans: scansFormat.encode(scans),
      ngs: Buffer.from(writeNgs(noiseFreeSession(products, schedule))),
    };
  },
);

export const checkSimulationTask = defineTask(
  import.meta.url,
  'check simulation',
  async (input: TaskInput, { ask }: Context) => {
    const products = await openProducts(input.products, ask);
    return { options: belowOptions(() => checkSimulation(products, input.options, openPlan(input.plan))) };
  },
);

export const simulateTask = defineTask(
  import.meta.url,
  'simulate',
  async (input: TaskInput, { ask, onProgress }: Context) => {
    const products = await openProducts(input.products, ask);
    const { session, truth } = simulateSession(products, input.options, { plan: openPlan(input.plan), onProgress });
    return { session: prepareSession(session), truth: truthFormat.encode(truth), productIds: truth.aprioriProductIds };
  },
);

export const realisationsTask = defineTask(
  import.meta.url,
  'realisations',
  async (input: TaskInput & { run: MonteCarloPlan }, { ask, onProgress }: Context) =>
    runRealisations(await openProducts(input.products, ask), input.run, { plan: openPlan(input.plan), onProgress }),
);
