import { z } from 'zod';
import { Job, jobSchema, presentJob } from '../jobs/index.js';
import {
  normalEquationsSchema,
  NormalEquationsService,
  SolutionSeries,
  solutionSeriesSchema,
} from '../normal-equations/index.js';
import { Api, type Call, Field, idField, Resources } from '../platform/index.js';
import { sessionSchema, StoredSession } from '../sessions/index.js';
import type { Solution } from '../vlbi/data/solution.js';
import { StoredSolution } from './solution.entity.js';
import { detailFields, solutionSummarySchema } from './solutions.schemas.js';
import { presentSolution, SolutionsService } from './solutions.service.js';

/** Gives the GraphQL type Solution each field of solution.json that its row does not hold. */
abstract class DetailFields {
  protected abstract readonly solutions: SolutionsService;
}

for (const [name, output] of Object.entries(detailFields)) {
  const descriptor = {
    async value(this: DetailFields, solution: StoredSolution, _input: object, call: Call): Promise<unknown> {
      return (await this.solutions.document(solution, call))[name as keyof Solution];
    },
  };
  const summary = output.description ?? 'As in solution.json';
  Field({ on: 'Solution', name, summary, output })(DetailFields.prototype, name, descriptor);
  Object.defineProperty(DetailFields.prototype, name, descriptor);
}

/** The GraphQL fields that lead to and from a solution. */
@Api('Solutions')
export class SolutionFieldsApi extends DetailFields {
  constructor(
    protected readonly solutions: SolutionsService,
    private readonly resources: Resources,
    private readonly equations: NormalEquationsService,
  ) {
    super();
  }

  @Field({ on: 'SolvedSession', name: 'id', summary: 'Of the stored session', output: idField.optional() })
  sessionId({ id }: { id?: string }): string | undefined {
    return id;
  }

  @Field({
    on: 'Solution',
    name: 'storedSession',
    summary: 'The session as it is stored',
    output: sessionSchema.nullable(),
  })
  storedSession({ sessionId }: StoredSolution, _input: object, call: Call): Promise<StoredSession | null> {
    return this.resources.load(StoredSession, sessionId, call);
  }

  @Field({ on: 'Solution', name: 'job', summary: 'The job that made it', output: jobSchema.nullable() })
  async job({ jobId }: StoredSolution, _input: object, call: Call): Promise<object | null> {
    const job = await this.resources.load(Job, jobId, call);
    return job && presentJob(job);
  }

  @Field({
    on: 'Solution',
    name: 'solutionSeries',
    summary: 'The series that it belongs to',
    output: solutionSeriesSchema.nullable(),
  })
  solutionSeries({ solutionSeriesId }: StoredSolution, _input: object, call: Call): Promise<SolutionSeries | null> {
    return this.resources.load(SolutionSeries, solutionSeriesId, call);
  }

  @Field({
    on: 'Solution',
    name: 'normalEquations',
    summary: 'Its normal equations',
    output: normalEquationsSchema.nullable(),
  })
  normalEquations({ id }: StoredSolution, _input: object, call: Call): Promise<object | null> {
    return this.equations.loadOfSolution(id, call);
  }

  @Field({
    on: 'Job',
    name: 'solution',
    summary: 'The solution that the job has made',
    output: solutionSummarySchema.nullable(),
  })
  async solutionOfJob({ result }: Job, _input: object, call: Call): Promise<object | null> {
    const solution = await this.resources.load(StoredSolution, result?.solutionId as string | undefined, call);
    return solution && presentSolution(solution);
  }

  @Field({
    on: 'Session',
    name: 'solutions',
    summary: 'Its solutions, newest first',
    input: z.strictObject({ limit: z.int().min(1).max(1000).default(10) }),
    output: z.array(solutionSummarySchema),
  })
  async solutionsOfSession({ id }: StoredSession, { limit }: { limit: number }, call: Call): Promise<object[]> {
    return (await this.solutions.ofSession(id, call)).slice(0, limit).map(presentSolution);
  }
}
