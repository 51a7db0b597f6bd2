import type { EntityManager } from 'typeorm';
import { z } from 'zod';
import { AprioriService } from '../apriori/index.js';
import { type JobCheck, type JobHandler, JobType, type RunningJob, type SubmittedJob } from '../jobs/index.js';
import { Compute, idField, ref } from '../platform/index.js';
import { SessionsService, StoredSession } from '../sessions/index.js';
import { checkParameterCount } from '../vlbi/adjustment/parameter-limit.js';
import { type SolvePlan, solvePlanSchema } from '../vlbi/analysis/plan-solve.js';
import { resolveSolveOptions } from '../vlbi/analysis/resolve-options.js';
import type { SolveOptions } from '../vlbi/analysis/solve-options.js';
import { SolutionStore, type SolutionToStore } from './solution-store.js';
import { type ResolvedSettings, SolveSettings, solveSettingsFields } from './solve-settings.js';
import { planTask, type SolveInput, solveTask } from './solve.tasks.js';

const requestSchema = z.strictObject({ sessionId: idField, ...solveSettingsFields });

const resultSchema = z.object({
  solutionId: idField.optional(),
  plan: solvePlanSchema.optional().describe('In place of a solution, with the option validateOnly'),
});

type Request = z.infer<typeof requestSchema>;
type Output = Omit<SolutionToStore, 'owner'> | { plan: SolvePlan };

interface Inputs {
  session: StoredSession;
  settings: ResolvedSettings;
  complete: SolveOptions;
}

@JobType({ name: 'solve', summary: 'Solve a session', request: requestSchema, result: resultSchema })
export class SolveJob implements JobHandler<Request, Output> {
  constructor(
    private readonly sessions: SessionsService,
    private readonly apriori: AprioriService,
    private readonly settings: SolveSettings,
    private readonly solutions: SolutionStore,
    private readonly compute: Compute,
  ) {}

  async check(job: SubmittedJob<Request>): Promise<JobCheck> {
    const { session, settings, complete } = await this.inputs(job);
    checkParameterCount(session.stations, session.sourceCount, complete);
    const products = await this.apriori.check(complete.apriori, job.caller, job.manager);
    return {
      needs: [ref(StoredSession, session.id), ...settings.needs, ...products],
      // Users wait for UT1, and an Intensive takes no time from anyone.
      priority: session.type === 'intensive' ? 'high' : undefined,
    };
  }

  async plan(job: SubmittedJob<Request>): Promise<SolvePlan> {
    return this.compute.run(planTask, await this.load(job, await this.inputs(job)), { answer: this.apriori.content });
  }

  async run(job: RunningJob<Request>): Promise<Output> {
    const inputs = await this.inputs(job);
    const input = await this.load(job, inputs);
    if (inputs.complete.validateOnly) return { plan: await job.compute(planTask, input, this.apriori.content) };
    const prepared = await job.compute(solveTask, input, this.apriori.content);
    return { prepared, session: inputs.session, solutionSeriesId: inputs.settings.solutionSeriesId };
  }

  async store(job: RunningJob<Request>, output: Output, manager: EntityManager): Promise<z.infer<typeof resultSchema>> {
    if ('plan' in output) return output;
    const solution = await this.solutions.save(manager, { ...output, owner: job.caller, jobId: job.id });
    job.made(solution);
    return { solutionId: solution.id };
  }

  private async inputs(job: SubmittedJob<Request>): Promise<Inputs> {
    const session = await this.sessions.get(job.request.sessionId, job.caller, job.manager);
    const settings = await this.settings.resolve(job);
    return { session, settings, complete: resolveSolveOptions(settings.options, session.type).options };
  }

  private async load({ caller }: SubmittedJob<Request>, { session, settings, complete }: Inputs): Promise<SolveInput> {
    return {
      session: await this.sessions.load(session, complete.input),
      products: await this.apriori.select({ editions: complete.apriori, span: session }, caller),
      options: settings.options,
      label: settings.label,
    };
  }
}
