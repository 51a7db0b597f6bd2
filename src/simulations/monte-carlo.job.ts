import type { EntityManager, QueryDeepPartialEntity } from 'typeorm';
import { z } from 'zod';
import { AprioriService } from '../apriori/index.js';
import {
  type Job,
  type JobCheck,
  type JobHandler,
  JobType,
  type RunningJob,
  type Submission,
  type SubmittedJob,
} from '../jobs/index.js';
import { idField, newResource, ref } from '../platform/index.js';
import { InputError } from '../vlbi/data/diagnostics.js';
import { type Realisation, realisationSchema } from '../vlbi/simulation/monte-carlo/realisation.js';
import {
  monteCarloFields,
  type MonteCarloPlan,
  planMonteCarlo,
} from '../vlbi/simulation/monte-carlo/run-monte-carlo.js';
import { type MonteCarloSummary, summariseRealisations } from '../vlbi/simulation/monte-carlo/summary.js';
import { SimulationInputs } from './simulation-inputs.js';
import { StoredMonteCarloRun } from './simulation.entity.js';
import { checkSimulationTask, realisationsTask } from './simulation.tasks.js';
import { planFields } from './simulations.schemas.js';

/** A part makes the schedule and its true delays once, so it pays to give it several. */
const REALISATIONS_PER_PART = 4;

const requestSchema = z.strictObject({ ...planFields, ...monteCarloFields });
const partSchema = requestSchema.extend({
  part: z.int().min(0).describe(`Which ${REALISATIONS_PER_PART} of the realisations, counted from 0`),
});

type Request = z.infer<typeof requestSchema>;
type PartRequest = z.infer<typeof partSchema>;

function planOf(given: Record<string, unknown>): MonteCarloPlan {
  return planMonteCarlo(Object.fromEntries(Object.keys(monteCarloFields).map((name) => [name, given[name]])));
}

function partOf(given: Record<string, unknown>): MonteCarloPlan {
  const whole = planOf(given);
  const first = REALISATIONS_PER_PART * (given.part as number);
  return { ...whole, seeds: whole.seeds.slice(first, first + REALISATIONS_PER_PART) };
}

/** A part that failed counts as so many realisations that could not be solved. */
function realisationsOf({ request, result, error }: Job): Realisation[] {
  if (result) return result.realisations as Realisation[];
  const { seeds, estimators } = partOf(request);
  const failure = error?.detail ?? 'The job was cancelled.';
  return seeds.flatMap((seed) => estimators.map((estimator) => ({ seed, estimator, failure, errors: [] })));
}

@JobType({
  name: 'monte-carlo',
  summary: 'Simulate and solve many realisations, for repeatabilities beside formal errors',
  request: requestSchema,
  result: z.object({ monteCarloRunId: idField }),
})
export class MonteCarloJob implements JobHandler<Request, MonteCarloSummary> {
  constructor(private readonly inputs: SimulationInputs) {}

  async check(job: SubmittedJob<Request>): Promise<JobCheck> {
    const needs = await this.inputs.needs(job);
    await this.plan(job);
    return { needs };
  }

  async plan(job: SubmittedJob<Request>): Promise<object> {
    const { seeds, estimators } = planOf(job.given);
    return { seeds, estimators, ...(await this.inputs.check(job, checkSimulationTask)) };
  }

  children({ request, given }: RunningJob<Request>): Submission[] {
    const length = Math.ceil(request.realisations / REALISATIONS_PER_PART);
    return Array.from({ length }, (_, part) => ({ ...given, type: 'monte-carlo-part', part }));
  }

  async run(job: RunningJob<Request>): Promise<MonteCarloSummary> {
    return summariseRealisations((await job.finishedChildren()).flatMap(realisationsOf));
  }

  async store(job: RunningJob<Request>, summary: MonteCarloSummary, manager: EntityManager): Promise<object> {
    const row = { ...newResource(job.caller), record: { ...summary, request: job.given } };
    await manager.insert(StoredMonteCarloRun, row as QueryDeepPartialEntity<StoredMonteCarloRun>);
    job.made(ref(StoredMonteCarloRun, row.id));
    return { monteCarloRunId: row.id };
  }
}

@JobType({
  name: 'monte-carlo-part',
  summary: 'A few realisations of a Monte Carlo job, which submits these itself',
  internal: true,
  request: partSchema,
  result: z.object({ realisations: z.array(realisationSchema) }),
})
export class MonteCarloPartJob implements JobHandler<PartRequest, Realisation[]> {
  constructor(
    private readonly inputs: SimulationInputs,
    private readonly apriori: AprioriService,
  ) {}

  async check(job: SubmittedJob<PartRequest>): Promise<JobCheck> {
    if (partOf(job.given).seeds.length === 0) {
      throw new InputError('invalid-option', 'There are not so many realisations.', { field: 'part' });
    }
    return { needs: await this.inputs.needs(job) };
  }

  async run(job: RunningJob<PartRequest>): Promise<Realisation[]> {
    return job.compute(
      realisationsTask,
      { ...(await this.inputs.load(job)), run: partOf(job.given) },
      this.apriori.content,
    );
  }

  store(_job: RunningJob<PartRequest>, realisations: Realisation[]): object {
    return { realisations };
  }
}
