import type { EntityManager } from 'typeorm';
import { z } from 'zod';
import { AprioriService } from '../apriori/index.js';
import { Job, type JobCheck, type JobHandler, JobType, type RunningJob, type SubmittedJob } from '../jobs/index.js';
import { idField, ref, Resources } from '../platform/index.js';
import { SessionsService, StoredSession } from '../sessions/index.js';
import { asBuffer } from '../vlbi/formats/text.js';
import { simulationOptionsSchema } from '../vlbi/simulation/simulation-options.js';
import { SimulationInputs } from './simulation-inputs.js';
import { SessionTruth } from './simulation.entity.js';
import { checkSimulationTask, simulateTask } from './simulation.tasks.js';
import { planFields } from './simulations.schemas.js';

const requestSchema = z.strictObject({ ...planFields, options: simulationOptionsSchema.optional() });

type Request = z.infer<typeof requestSchema>;
type Output = Awaited<ReturnType<typeof simulateTask.run>>;

@JobType({
  name: 'simulate',
  summary: 'Simulate a session, and store it with its truth',
  request: requestSchema,
  result: z.object({ sessionId: idField }),
})
export class SimulateJob implements JobHandler<Request, Output> {
  constructor(
    private readonly inputs: SimulationInputs,
    private readonly apriori: AprioriService,
    private readonly sessions: SessionsService,
    private readonly resources: Resources,
  ) {}

  async check(job: SubmittedJob<Request>): Promise<JobCheck> {
    const needs = await this.inputs.needs(job);
    await this.plan(job);
    return { needs };
  }

  plan(job: SubmittedJob<Request>): Promise<object> {
    return this.inputs.check(job, checkSimulationTask);
  }

  async run(job: RunningJob<Request>): Promise<Output> {
    return job.compute(simulateTask, await this.inputs.load(job), this.apriori.content);
  }

  async store(job: RunningJob<Request>, output: Output, manager: EntityManager): Promise<object> {
    const { id, isNew } = await this.sessions.save(manager, output.session, job.caller);
    const truth = { sessionId: id, truth: asBuffer(output.truth) };
    await manager.createQueryBuilder().insert().into(SessionTruth).values(truth).orIgnore().execute();

    // A session that existed keeps its own origin: it may be the very one whose scans were repeated.
    if (isNew) job.made(ref(StoredSession, id), await this.apriori.needs(output.productIds, job.caller, manager));
    else if (await manager.existsBy(Job, { id: job.id, publishResults: true })) {
      await this.resources.markPublished(manager, ref(StoredSession, id), true, job.caller);
    }
    return { sessionId: id };
  }
}
