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
import { idField, Problem, Resources } from '../platform/index.js';
import { SessionsService, StoredSession } from '../sessions/index.js';
import { listSessionsInput } from '../sessions/sessions.schemas.js';
import { resolveSolveOptions } from '../vlbi/analysis/resolve-options.js';
import { InputError } from '../vlbi/data/diagnostics.js';
import { SolveSettings, solveSettingsFields } from './solve-settings.js';
import { StoredSolution } from './solution.entity.js';

const MOST_SESSIONS = 20_000;

const requestSchema = z.strictObject({
  sessionIds: z.array(idField).min(1).max(MOST_SESSIONS).optional().describe('The sessions to solve'),
  sessions: listSessionsInput
    .pick({ search: true, type: true, station: true, from: true, to: true })
    .extend({ simulated: z.boolean().optional().describe('Simulated sessions in place of real ones') })
    .meta({ id: 'BatchSessions' })
    .optional()
    .describe('In place of sessionIds: all sessions that match. An empty filter takes every real session'),
  skipSolved: z
    .boolean()
    .optional()
    .describe('Leave out the sessions that you have a solution of; with solutionSeries, one in that series'),
  ...solveSettingsFields,
});

const outcomeFields = { sessionId: idField, sessionName: z.string().optional(), jobId: idField };

const resultSchema = z.object({
  total: z.int().describe('Of the sessions tried'),
  solved: z.int(),
  solutions: z.array(z.object({ ...outcomeFields, solutionId: idField.optional() })),
  failures: z.array(z.object({ ...outcomeFields, code: z.string(), detail: z.string() })),
});

type Request = z.infer<typeof requestSchema>;
type Result = z.infer<typeof resultSchema>;

const CANCELLED = { code: 'dismissed', detail: 'The job was cancelled.' };

@JobType({
  name: 'batch',
  summary: 'Solve many sessions, or solve them again, with the same options',
  request: requestSchema,
  result: resultSchema,
})
export class BatchJob implements JobHandler<Request, Result> {
  constructor(
    private readonly sessions: SessionsService,
    private readonly apriori: AprioriService,
    private readonly settings: SolveSettings,
    private readonly resources: Resources,
  ) {}

  async check(job: SubmittedJob<Request>): Promise<JobCheck> {
    const { sessionIds, sessions } = job.request;
    if (!sessionIds === !sessions) {
      throw new InputError('invalid-option', 'Give either sessionIds or sessions.', { field: 'sessionIds' });
    }
    const { options, needs } = await this.settings.resolve(job);
    if (options.continuous) {
      const reason = 'A batch solves each session alone. For a continuous solution, give sessionIds to a solve job.';
      throw new InputError('invalid-option', reason, { field: 'options.continuous' });
    }
    const products = await this.apriori.check(
      resolveSolveOptions(options, 'standard').options.apriori,
      job.caller,
      job.manager,
    );
    if ((await this.namedSessions(job)).length === 0) {
      throw new Problem(422, 'no-sessions', 'No session matches. Simulated ones count only with sessions.simulated.');
    }
    return { needs: [...needs, ...products] };
  }

  async plan(job: SubmittedJob<Request>): Promise<object> {
    return { sessionIds: await this.sessionsToSolve(job) };
  }

  async children(job: RunningJob<Request>): Promise<Submission[]> {
    const settings = Object.fromEntries(Object.keys(solveSettingsFields).map((name) => [name, job.given[name]]));
    return (await this.sessionsToSolve(job)).map((sessionId) => ({ type: 'solve', sessionId, ...settings }));
  }

  async run(job: RunningJob<Request>): Promise<Result> {
    const children = await job.finishedChildren();
    const sessionIdOf = ({ request }: Job): string => request.sessionId as string;
    const query = this.resources.query(StoredSession, job.caller).select(['session.id', 'session.name']);
    const sessions = await query.andWhere('session.id = ANY(:ids)', { ids: children.map(sessionIdOf) }).getMany();
    const names = new Map(sessions.map(({ id, name }) => [id, name]));
    const result: Result = { total: children.length, solved: 0, solutions: [], failures: [] };
    for (const child of children) {
      const outcome = { sessionId: sessionIdOf(child), sessionName: names.get(sessionIdOf(child)), jobId: child.id };
      const { code, detail } = child.error ?? CANCELLED;
      if (child.status !== 'successful') result.failures.push({ ...outcome, code, detail });
      else result.solutions.push({ ...outcome, solutionId: child.result?.solutionId as string | undefined });
    }
    return { ...result, solved: result.solutions.filter(({ solutionId }) => solutionId).length };
  }

  store(_job: RunningJob<Request>, result: Result): Result {
    return result;
  }

  /** An id that is not that of a session stays in, and shows among the failures. */
  private async namedSessions({ request, caller }: SubmittedJob<Request>): Promise<string[]> {
    if (request.sessionIds) return [...new Set(request.sessionIds)];
    const filter = { simulated: false, ...request.sessions, order: 'start', limit: MOST_SESSIONS } as const;
    const { items, nextCursor } = await this.sessions.list(filter, caller);
    if (nextCursor) throw new Problem(422, 'too-many-sessions', `A batch takes at most ${MOST_SESSIONS} sessions.`);
    return items.map(({ id }) => id);
  }

  private async sessionsToSolve(job: SubmittedJob<Request>): Promise<string[]> {
    const ids = await this.namedSessions(job);
    if (!job.request.skipSolved) return ids;
    const { solutionSeriesId } = await this.settings.resolve(job);
    const where = { ownerId: job.caller.ownerId, ...(solutionSeriesId && { solutionSeriesId }) };
    const solutions = await job.manager.find(StoredSolution, { where, select: { id: true, sessionId: true } });
    const solved = new Set(solutions.map(({ sessionId }) => sessionId));
    return ids.filter((id) => !solved.has(id));
  }
}
