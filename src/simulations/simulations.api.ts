import type { Job } from '../jobs/index.js';
import {
  Api,
  type Call,
  Field,
  type IdInput,
  idInput,
  Operation,
  type Page,
  pageOf,
  type PageRequest,
  paginate,
  Problem,
  resourceApi,
  Resources,
} from '../platform/index.js';
import { StoredSession } from '../sessions/index.js';
import type { Truth } from '../vlbi/simulation/truth.js';
import { StoredMonteCarloRun } from './simulation.entity.js';
import { listInput, monteCarloRunSchema, sessionTruthSchema } from './simulations.schemas.js';
import { SimulationsService } from './simulations.service.js';

const present = (run: StoredMonteCarloRun): object => ({ ...run, ...run.record });

@Api('Simulations', 'The truth behind simulated sessions, and the results of Monte Carlo jobs')
export class SimulationsApi extends resourceApi({
  entity: StoredMonteCarloRun,
  name: 'MonteCarloRun',
  path: '/v1/monte-carlo-runs',
  output: monteCarloRunSchema,
  present,
}) {
  constructor(
    private readonly resources: Resources,
    private readonly simulations: SimulationsService,
  ) {
    super();
  }

  @Operation({
    name: 'sessionTruth',
    rest: 'GET /v1/sessions/:id/truth',
    access: 'public',
    summary: 'Read the truth behind a simulated session',
    input: idInput,
    output: sessionTruthSchema,
  })
  async truth({ id }: IdInput, { caller }: Call): Promise<Truth> {
    const { name } = await this.resources.get(StoredSession, id, caller);
    const [truth] = await this.simulations.truths([id]);
    if (truth) return truth;
    throw new Problem(404, 'no-truth', `${name} was not made by a simulate job, so its truth is not known.`);
  }

  @Field({
    on: 'Session',
    name: 'truth',
    summary: 'Of a session that a simulate job has made',
    output: sessionTruthSchema.nullable(),
  })
  truthOf({ id }: StoredSession, _input: object, call: Call): Promise<Truth | null> {
    return call.batch('session truth', id, (ids) => this.simulations.truths(ids));
  }

  @Operation({
    name: 'monteCarloRuns',
    rest: 'GET /v1/monte-carlo-runs',
    graphql: 'query',
    access: 'public',
    summary: 'List the results of Monte Carlo jobs',
    input: listInput,
    output: pageOf(monteCarloRunSchema),
  })
  async list(request: PageRequest, { caller }: Call): Promise<Page<object>> {
    const { items, nextCursor } = await paginate(this.resources.query(StoredMonteCarloRun, caller), request);
    return { items: items.map(present), nextCursor };
  }

  @Operation({
    name: 'monteCarloRun',
    rest: 'GET /v1/monte-carlo-runs/:id',
    graphql: 'query',
    access: 'public',
    summary: 'Read the repeatabilities and formal errors of a Monte Carlo job',
    input: idInput,
    output: monteCarloRunSchema,
  })
  async read({ id }: IdInput, { caller }: Call): Promise<object> {
    return present(await this.resources.get(StoredMonteCarloRun, id, caller));
  }

  @Field({
    on: 'Job',
    name: 'monteCarloRun',
    summary: 'What a Monte Carlo job has found',
    output: monteCarloRunSchema.nullable(),
  })
  async runOfJob({ result }: Job, _input: object, call: Call): Promise<object | null> {
    const run = await this.resources.load(StoredMonteCarloRun, result?.monteCarloRunId as string | undefined, call);
    return run && present(run);
  }
}
