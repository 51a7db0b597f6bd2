import type { EntityManager } from 'typeorm';
import { z } from 'zod';
import { AprioriService } from '../apriori/index.js';
import { FrameStore, StoredFrame } from '../frames/index.js';
import { type JobCheck, type JobHandler, JobType, type RunningJob, type SubmittedJob } from '../jobs/index.js';
import { filterSchema, NormalEquationsService, StoredEquations } from '../normal-equations/index.js';
import { idField, notFound, ref, Resources, withoutAdminSight } from '../platform/index.js';
import type { ProductKind } from '../vlbi/apriori/product-kinds.js';
import { stackOptionsSchema } from '../vlbi/combination/stack/stack-options.js';
import type { StackedFrame } from '../vlbi/combination/stack/stack-result.js';
import { summariseWarnings } from '../vlbi/combination/stack/stack-warnings.js';
import { InputError } from '../vlbi/data/diagnostics.js';
import { parseOptions } from '../vlbi/data/option-fields.js';
import { type StackAnswer, type StackQuestion, stackTask } from './stack-task.js';

const requestSchema = z.strictObject({
  name: z.string().min(1).max(200).optional().describe('Of the frame'),
  normalEquationsIds: z.array(idField).min(1).max(100_000).optional(),
  filter: filterSchema
    .optional()
    .describe(
      'In place of ids: whatever matches and has station positions. Unless given, latestOnly is true and simulated false',
    ),
  options: stackOptionsSchema.optional(),
});

type Request = z.infer<typeof requestSchema>;
type Selected = Pick<StoredEquations, 'id' | 'parameterCount' | 'fileName' | 'warnings'>;
type Output = { frame: StackedFrame; ids: string[] };

const PRODUCT_KINDS: ProductKind[] = [
  'terrestrial-frame',
  'post-seismic',
  'discontinuities',
  'station-codes',
  'eccentricities',
  'celestial-frame',
  'source-names',
];

/** Of matrices fetched at once. */
const BATCH_BYTES = 4e6;

function inBatches(rows: Selected[]): string[][] {
  const batches: string[][] = [];
  let bytes = Infinity;
  for (const { id, parameterCount } of rows) {
    if (bytes >= BATCH_BYTES) {
      batches.push([]);
      bytes = 0;
    }
    batches.at(-1)!.push(id);
    // A triangle of doubles, and the outline.
    bytes += 4 * parameterCount ** 2 + 200 * parameterCount;
  }
  return batches;
}

@JobType({
  name: 'stack',
  summary: 'Stack normal equations into positions, velocities and sources',
  request: requestSchema,
  result: z.object({ frameId: idField }),
})
export class StackJob implements JobHandler<Request, Output> {
  constructor(
    private readonly resources: Resources,
    private readonly equations: NormalEquationsService,
    private readonly apriori: AprioriService,
    private readonly frames: FrameStore,
  ) {}

  async check(job: SubmittedJob<Request>): Promise<JobCheck> {
    const products = await this.apriori.check(job.request.options?.apriori, job.caller, job.manager);
    return { needs: [...(await this.select(job)).map(({ id }) => ref(StoredEquations, id)), ...products] };
  }

  async plan(job: SubmittedJob<Request>): Promise<object> {
    const normalEquationsIds = (await this.select(job)).map(({ id }) => id);
    return { normalEquationsIds, options: parseOptions(stackOptionsSchema, job.given.options) };
  }

  async run(job: RunningJob<Request>): Promise<Output> {
    const rows = await this.select(job);
    const products = await this.apriori.select(
      { editions: job.request.options?.apriori, kinds: PRODUCT_KINDS },
      job.caller,
    );
    const input = { batches: inBatches(rows), products, options: job.given.options, warnings: summariseWarnings(rows) };
    const frame = await job.compute(stackTask, input, (question) => this.answer(question));
    return { frame, ids: rows.map(({ id }) => id) };
  }

  async store(job: RunningJob<Request>, { frame, ids }: Output, manager: EntityManager): Promise<{ frameId: string }> {
    const { caller: owner, id: jobId, request } = job;
    const { id } = await this.frames.save(manager, { result: { frame, series: [] }, owner, jobId, name: request.name });
    const products = await this.apriori.needs(frame.aprioriProductIds, owner, manager);
    job.made(ref(StoredFrame, id), [...ids.map((each) => ref(StoredEquations, each)), ...products]);
    return { frameId: id };
  }

  private async answer(question: StackQuestion): Promise<StackAnswer> {
    if ('product' in question) return this.apriori.content(question.product);
    const found = new Map((await this.equations.contents(question.ids, question.parts)).map((row) => [row.id, row]));
    return question.ids.map((id) => {
      if (!found.has(id)) throw notFound('normal equations', id);
      return found.get(id)!;
    });
  }

  private async select({
    request: { normalEquationsIds, filter },
    caller,
    manager,
  }: SubmittedJob<Request>): Promise<Selected[]> {
    if (!normalEquationsIds === !filter) {
      throw new InputError('invalid-option', 'Give either normalEquationsIds or a filter.', { field: 'filter' });
    }
    if (normalEquationsIds)
      return this.resources.getAll(StoredEquations, [...new Set(normalEquationsIds)], caller, manager);
    const { latestOnly = true, simulated = false, solutionSeries } = filter!;
    // An admin sees everyone's trials, but stacks only those of a series that the filter names.
    const viewer = solutionSeries ? caller : withoutAdminSight(caller);
    const query = await this.equations.select({ ...filter, latestOnly, simulated }, viewer, manager);
    const own = (property: string): string => `${query.alias}.${property}`;
    const rows = await query
      .andWhere(`'STAX' = ANY(${own('parameter_types')})`)
      .select(['id', 'parameterCount', 'fileName', 'warnings'].map(own))
      .orderBy({ [own('start')]: 'ASC', [own('id')]: 'ASC' })
      .getMany();
    if (rows.length > 0) return rows;
    const advice = simulated ? '' : ' Simulated sessions count only with simulated: true.';
    throw new InputError('nothing-selected', `No normal equations with station positions match.${advice}`, {
      field: 'filter',
    });
  }
}
