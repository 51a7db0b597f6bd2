import { Injectable } from '@nestjs/common';
import { AprioriService } from '../apriori/index.js';
import type { SubmittedJob } from '../jobs/index.js';
import { Compute, ref, type ResourceRef, Resources } from '../platform/index.js';
import type { Task } from '../platform/compute/task.js';
import { SessionsService, StoredSession } from '../sessions/index.js';
import type { AprioriEditions } from '../vlbi/apriori/editions.js';
import { InputError } from '../vlbi/data/diagnostics.js';
import { SKED_KINDS } from '../vlbi/formats/sked/index.js';
import { type ScheduleOptions, scheduleOptionsSchema } from '../vlbi/simulation/scheduling/schedule-options.js';
import { addSeconds, epochFromIso, toDate } from '../vlbi/time/epoch.js';
import { StoredSchedule } from './simulation.entity.js';
import type { PlanData, TaskInput } from './simulation.tasks.js';
import { SimulationsService } from './simulations.service.js';

type InputsJob = SubmittedJob<{
  scheduleId?: string;
  sessionId?: string;
  options?: Pick<ScheduleOptions, 'start' | 'durationHours' | 'apriori'>;
  solveOptions?: { apriori: AprioriEditions };
}>;

interface LoadedPlan {
  plan?: PlanData;
  span: { start: Date; end: Date };
}

/** Finds what the scheduling and simulating jobs read. */
@Injectable()
export class SimulationInputs {
  constructor(
    private readonly resources: Resources,
    private readonly sessions: SessionsService,
    private readonly simulations: SimulationsService,
    private readonly apriori: AprioriService,
    private readonly compute: Compute,
  ) {}

  /** The stored inputs that the request names, or a 4xx. */
  async needs({ request, caller, manager }: InputsJob): Promise<ResourceRef[]> {
    const { scheduleId, sessionId, options, solveOptions } = request;
    if (scheduleId && sessionId) {
      throw new InputError('invalid-option', 'Give scheduleId or sessionId, not both.', { field: 'scheduleId' });
    }
    const needs = [
      ...(await this.apriori.check(options?.apriori, caller, manager)),
      ...(await this.apriori.check(solveOptions?.apriori, caller, manager)),
    ];
    if (sessionId) needs.push(ref(StoredSession, (await this.sessions.get(sessionId, caller, manager)).id));
    if (scheduleId)
      needs.push(ref(StoredSchedule, (await this.resources.get(StoredSchedule, scheduleId, caller, manager)).id));
    return needs;
  }

  /** Runs a task that looks the options' names up in the catalogues. */
  async check<Output>(job: InputsJob, task: Task<TaskInput, Output, string, Uint8Array>): Promise<Output> {
    const { plan } = await this.loadPlan(job);
    const products = await this.apriori.select(
      { editions: job.request.options?.apriori, kinds: SKED_KINDS },
      job.caller,
    );
    return this.compute.run(task, { products, plan, options: job.given.options }, { answer: this.apriori.content });
  }

  async load(job: InputsJob): Promise<TaskInput> {
    const { options, solveOptions } = job.request;
    const { plan, span } = await this.loadPlan(job);
    const products = await this.apriori.select({ editions: options?.apriori, span }, job.caller);
    if (solveOptions) {
      const forSolving = await this.apriori.select({ editions: solveOptions.apriori, span }, job.caller);
      products.products = [
        ...new Map([...products.products, ...forSolving.products].map((one) => [one.id, one])).values(),
      ];
      products.preferredIds.push(...forSolving.preferredIds);
    }
    return { products, plan, options: job.given.options };
  }

  private async loadPlan({
    request: { scheduleId, sessionId, options },
    caller,
    manager,
  }: InputsJob): Promise<LoadedPlan> {
    if (sessionId) {
      const session = await this.sessions.get(sessionId, caller, manager);
      return { plan: { session: await this.sessions.load(session) }, span: session };
    }
    if (scheduleId) {
      const { id, summary } = await this.resources.get(StoredSchedule, scheduleId, caller, manager);
      const plan = { summary, scans: await this.simulations.scheduleBytes(id, 'scans') };
      return { plan, span: { start: new Date(summary.start), end: new Date(summary.end) } };
    }
    const { start, durationHours } = options ?? scheduleOptionsSchema.parse({});
    const epoch = epochFromIso(start);
    return { span: { start: toDate(epoch), end: toDate(addSeconds(epoch, 3600 * durationHours)) } };
  }
}
