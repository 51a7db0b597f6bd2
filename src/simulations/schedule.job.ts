import type { EntityManager, QueryDeepPartialEntity } from 'typeorm';
import { z } from 'zod';
import { AprioriService } from '../apriori/index.js';
import { type JobCheck, type JobHandler, JobType, type RunningJob, type SubmittedJob } from '../jobs/index.js';
import { idField, newResource, ref } from '../platform/index.js';
import { asBuffer } from '../vlbi/formats/text.js';
import { scheduleOptionsSchema } from '../vlbi/simulation/scheduling/schedule-options.js';
import { SimulationInputs } from './simulation-inputs.js';
import { StoredSchedule } from './simulation.entity.js';
import { checkScheduleTask, scheduleTask } from './simulation.tasks.js';

const requestSchema = z.strictObject({ options: scheduleOptionsSchema.optional() });

type Request = z.infer<typeof requestSchema>;
type Output = Awaited<ReturnType<typeof scheduleTask.run>>;

@JobType({
  name: 'schedule',
  summary: 'Make an observing schedule for a network',
  request: requestSchema,
  result: z.object({ scheduleId: idField }),
})
export class ScheduleJob implements JobHandler<Request, Output> {
  constructor(
    private readonly inputs: SimulationInputs,
    private readonly apriori: AprioriService,
  ) {}

  async check(job: SubmittedJob<Request>): Promise<JobCheck> {
    const needs = await this.inputs.needs(job);
    await this.plan(job);
    return { needs };
  }

  plan(job: SubmittedJob<Request>): Promise<object> {
    return this.inputs.check(job, checkScheduleTask);
  }

  async run(job: RunningJob<Request>): Promise<Output> {
    return job.compute(scheduleTask, await this.inputs.load(job), this.apriori.content);
  }

  async store(job: RunningJob<Request>, { summary, scans, ngs }: Output, manager: EntityManager): Promise<object> {
    const row = { ...newResource(job.caller), summary, scans: asBuffer(scans), ngs: asBuffer(ngs) };
    await manager.insert(StoredSchedule, row as QueryDeepPartialEntity<StoredSchedule>);
    job.made(ref(StoredSchedule, row.id), await this.apriori.needs(summary.aprioriProductIds, job.caller, manager));
    return { scheduleId: row.id };
  }
}
