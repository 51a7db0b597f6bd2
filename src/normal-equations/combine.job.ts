import type { EntityManager } from 'typeorm';
import { z } from 'zod';
import { type JobCheck, type JobHandler, JobType, type RunningJob, type SubmittedJob } from '../jobs/index.js';
import { idField, ref, Resources } from '../platform/index.js';
import { checkSameSession, combineOptionsSchema } from '../vlbi/combination/combine.js';
import { warningSchema } from '../vlbi/data/option-fields.js';
import { epochFromDate } from '../vlbi/time/epoch.js';
import { type CombineOutput, combineTask } from './combine-task.js';
import { StoredEquations } from './normal-equations.entity.js';
import { seriesField } from './normal-equations.schemas.js';
import { NormalEquationsService } from './normal-equations.service.js';
import { SolutionSeries } from './solution-series.entity.js';
import { seriesLabel, SolutionSeriesService } from './solution-series.service.js';

const requestSchema = z.strictObject({
  normalEquationsIds: z
    .array(idField)
    .min(2)
    .max(50)
    .refine((ids) => new Set(ids).size === ids.length, 'Each may be named only once')
    .describe('Analyses of one session. The first gives the a priori values'),
  solutionSeries: seriesField.optional(),
  options: combineOptionsSchema.optional(),
});

const componentSchema = z
  .object({
    normalEquationsId: idField,
    varianceFactor: z.number().describe('The contribution is weighted by its inverse'),
    redundancy: z.number(),
    residualSquareSum: z.number().describe('Unweighted, at the combined solution'),
  })
  .meta({ id: 'VarianceComponent' });

const resultSchema = z.object({
  normalEquationsId: idField,
  components: z.array(componentSchema),
  iterations: z.int(),
  warnings: z.array(warningSchema),
});

type Request = z.infer<typeof requestSchema>;
type Output = CombineOutput & { first: StoredEquations; solutionSeriesId?: string };

/** Without a series of its own, a combination must not take the file name of one of its parts. */
const COMBINED = { solutionCode: 'combi' };

@JobType({
  name: 'combine',
  summary: "Combine several centres' normal equations of one session",
  request: requestSchema,
  result: resultSchema,
})
export class CombineJob implements JobHandler<Request, Output> {
  constructor(
    private readonly resources: Resources,
    private readonly equations: NormalEquationsService,
    private readonly series: SolutionSeriesService,
  ) {}

  async check(job: SubmittedJob<Request>): Promise<JobCheck> {
    const { rows, series } = await this.inputs(job);
    checkSameSession(
      rows.map(({ sessionName, start, end }) => ({
        sessionName,
        start: epochFromDate(start),
        end: epochFromDate(end),
      })),
    );
    return {
      needs: [...rows.map(({ id }) => ref(StoredEquations, id)), ...(series ? [ref(SolutionSeries, series.id)] : [])],
    };
  }

  async run(job: RunningJob<Request>): Promise<Output> {
    const { rows, series } = await this.inputs(job);
    const contributions = [];
    for (const { id, fileName } of rows)
      contributions.push({ ...(await this.equations.content(id, ['outline', 'numbers'])), fileName });
    const label = series ? seriesLabel(series) : COMBINED;
    const output = await job.compute(combineTask, { contributions, options: job.given.options, label });
    return { ...output, first: rows[0], solutionSeriesId: series?.id };
  }

  async store(job: RunningJob<Request>, output: Output, manager: EntityManager): Promise<z.infer<typeof resultSchema>> {
    const { prepared, components, iterations, warnings, solutionSeriesId } = output;
    const { sessionType, sessionCode } = output.first;
    const provenance = { origin: 'combination', sessionType, sessionCode, solutionSeriesId, warnings } as const;
    const { id } = await this.equations.save(manager, prepared, provenance, job.caller);
    job.made(ref(StoredEquations, id));
    const named = components.map((component, k) => ({
      normalEquationsId: job.request.normalEquationsIds[k],
      ...component,
    }));
    return { normalEquationsId: id, components: named, iterations, warnings };
  }

  private async inputs({
    request,
    caller,
    manager,
  }: SubmittedJob<Request>): Promise<{ rows: StoredEquations[]; series?: SolutionSeries }> {
    const rows = await this.resources.getAll(StoredEquations, request.normalEquationsIds, caller, manager);
    if (request.solutionSeries === undefined) return { rows };
    return { rows, series: await this.series.findOwn(request.solutionSeries, caller, manager) };
  }
}
