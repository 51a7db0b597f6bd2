import type { EntityManager } from 'typeorm';
import { z } from 'zod';
import { AprioriService } from '../apriori/index.js';
import { type JobCheck, type JobHandler, JobType, type RunningJob, type SubmittedJob } from '../jobs/index.js';
import { Compute, idField, ref, Resources } from '../platform/index.js';
import { SessionsService, StoredSession } from '../sessions/index.js';
import { inOrderOfTime } from '../vlbi/adjustment/continuous/sequence.js';
import { checkParameterCount } from '../vlbi/adjustment/parameter-limit.js';
import { type SolvePlan, solvePlanSchema } from '../vlbi/analysis/plan-solve.js';
import { resolveSolveOptions } from '../vlbi/analysis/resolve-options.js';
import { checkContinuousOptions } from '../vlbi/analysis/solve-continuous.js';
import type { SolveOptions } from '../vlbi/analysis/solve-options.js';
import { InputError } from '../vlbi/data/diagnostics.js';
import { checkLiveOptions } from '../vlbi/realtime/advance.js';
import { epochFromDate, toMjd } from '../vlbi/time/epoch.js';
import { SolutionStore, type SolutionToStore } from './solution-store.js';
import { type ResolvedSettings, SolveSettings, solveSettingsFields } from './solve-settings.js';
import { planTask, type SolveInput, solveTask } from './solve.tasks.js';

const requestSchema = z.strictObject({
  sessionId: idField.optional().describe('Give this or sessionIds'),
  sessionIds: z
    .array(idField)
    .min(1)
    .max(100)
    .optional()
    .describe('Consecutive sessions, to solve as one with the option continuous'),
  ...solveSettingsFields,
});

const resultSchema = z.object({
  solutionId: idField.optional().describe('Of the first session, if there are several'),
  solutionIds: z.array(idField).optional().describe('In the order of sessionIds'),
  plan: solvePlanSchema.optional().describe('In place of a solution, with the option validateOnly'),
  plans: z.array(solvePlanSchema).optional().describe('The same for each of sessionIds'),
});

type Request = z.infer<typeof requestSchema>;
type Result = z.infer<typeof resultSchema>;
type Output = { solutions: Omit<SolutionToStore, 'owner'>[] } | { plans: SolvePlan[] };

interface Inputs {
  sessions: StoredSession[];
  settings: ResolvedSettings;
  /** For the first session. */
  complete: SolveOptions;
}

function sessionIdsOf({ sessionId, sessionIds }: Request): string[] {
  if (sessionId !== undefined && !sessionIds) return [sessionId];
  if (sessionId === undefined && sessionIds) return sessionIds;
  throw new InputError('invalid-option', 'Give either sessionId or sessionIds.', { field: 'sessionId' });
}

function checkSequence({ sessions, complete }: Inputs): void {
  if (!complete.continuous) {
    const reason = 'Several sessions are solved as one with the option continuous, or each alone by a batch job.';
    throw new InputError('invalid-option', reason, { field: 'sessionIds' });
  }
  checkContinuousOptions(complete);
  const mjdOf = (date: Date): number => toMjd(epochFromDate(date));
  inOrderOfTime(sessions.map(({ name, start, end }) => ({ name, startMjd: mjdOf(start), endMjd: mjdOf(end) })));
}

@JobType({
  name: 'solve',
  summary: 'Solve a session, or consecutive sessions as one',
  request: requestSchema,
  result: resultSchema,
})
export class SolveJob implements JobHandler<Request, Output> {
  constructor(
    private readonly resources: Resources,
    private readonly sessions: SessionsService,
    private readonly apriori: AprioriService,
    private readonly settings: SolveSettings,
    private readonly solutions: SolutionStore,
    private readonly compute: Compute,
  ) {}

  async check(job: SubmittedJob<Request>): Promise<JobCheck> {
    const inputs = await this.inputs(job);
    const { sessions, settings, complete } = inputs;
    if (sessions.length > 1) checkSequence(inputs);
    if (complete.mode === 'real-time') checkLiveOptions(complete);
    for (const { stations, sourceCount } of sessions) checkParameterCount(stations, sourceCount, complete);
    const products = await this.apriori.check(complete.apriori, job.caller, job.manager);
    return {
      needs: [...sessions.map(({ id }) => ref(StoredSession, id)), ...settings.needs, ...products],
      // Users wait for UT1, and an Intensive takes no time from anyone.
      priority: sessions.every(({ type }) => type === 'intensive') ? 'high' : undefined,
    };
  }

  async plan(job: SubmittedJob<Request>): Promise<SolvePlan | SolvePlan[]> {
    const plans = await this.compute.run(planTask, await this.load(job, await this.inputs(job)), {
      answer: this.apriori.content,
    });
    return job.request.sessionIds ? plans : plans[0];
  }

  async run(job: RunningJob<Request>): Promise<Output> {
    const inputs = await this.inputs(job);
    const input = await this.load(job, inputs);
    if (inputs.complete.validateOnly) return { plans: await job.compute(planTask, input, this.apriori.content) };
    const results = await job.compute(solveTask, input, this.apriori.content);
    const { solutionSeriesId } = inputs.settings;
    return { solutions: results.map((prepared, k) => ({ prepared, session: inputs.sessions[k], solutionSeriesId })) };
  }

  async store(job: RunningJob<Request>, output: Output, manager: EntityManager): Promise<Result> {
    const listed = job.request.sessionIds !== undefined;
    if ('plans' in output) return listed ? output : { plan: output.plans[0] };
    const solutionIds: string[] = [];
    for (const toStore of output.solutions) {
      const solution = await this.solutions.save(manager, { ...toStore, owner: job.caller, jobId: job.id });
      job.made(solution);
      solutionIds.push(solution.id);
    }
    return { solutionId: solutionIds[0], ...(listed && { solutionIds }) };
  }

  private async inputs(job: SubmittedJob<Request>): Promise<Inputs> {
    const sessions = await this.resources.getAll(StoredSession, sessionIdsOf(job.request), job.caller, job.manager);
    const settings = await this.settings.resolve(job);
    return { sessions, settings, complete: resolveSolveOptions(settings.options, sessions[0].type).options };
  }

  private async load({ caller }: SubmittedJob<Request>, { sessions, settings, complete }: Inputs): Promise<SolveInput> {
    const span = {
      start: new Date(Math.min(...sessions.map(({ start }) => +start))),
      end: new Date(Math.max(...sessions.map(({ end }) => +end))),
    };
    return {
      sessions: await Promise.all(sessions.map((session) => this.sessions.load(session, complete.input))),
      products: await this.apriori.select({ editions: complete.apriori, span }, caller),
      options: settings.options,
      label: settings.label,
    };
  }
}
