import { Any, type EntityManager } from 'typeorm';
import { z } from 'zod';
import { AprioriService } from '../apriori/index.js';
import { type JobCheck, type JobHandler, JobType, type RunningJob, type SubmittedJob } from '../jobs/index.js';
import { type EquationsFilter, filterSchema, StoredEquations } from '../normal-equations/index.js';
import { containerLimits, idField, notFound, Problem, ref, type ResourceRef, Resources } from '../platform/index.js';
import { LOADING_KINDS } from '../vlbi/apriori/product-kinds.js';
import { InputError } from '../vlbi/data/diagnostics.js';
import type { FrameResult } from '../vlbi/data/frame.js';
import { parseOptions } from '../vlbi/data/option-fields.js';
import { frameOptionsSchema } from '../vlbi/frames/frame-options.js';
import { FrameExtender } from './frame-extender.js';
import { ANY_EQUATIONS, FRAME_PRODUCT_KINDS, FrameInputs } from './frame-inputs.js';
import { FrameStore, lockLineage } from './frame-store.js';
import { FrameAddition, type FrameRecipe, StoredFrame } from './frame.entity.js';
import { frameTask } from './frame.tasks.js';
import { type FrameRequest, frameRequestSchema } from './frames.schemas.js';
import { PositionFile } from './position-file.entity.js';

interface Plan {
  recipe: FrameRecipe;
  /** The latest version of the frame that is extended. */
  previous?: StoredFrame;
  /** The waiting additions that this version deals with. */
  additionIds: string[];
  /** How many earlier inputs their owners have withdrawn. */
  withdrawn: number;
}

type Output = Plan & { result: FrameResult };

const namesNoInput = (request: FrameRequest): boolean =>
  !(request.solutionIds ?? request.normalEquationsIds ?? request.positionFileIds ?? request.extendFrameId);

const inputsOf = ({
  normalEquationsIds,
  positionFileIds,
}: Pick<FrameRecipe, 'normalEquationsIds' | 'positionFileIds'>): ResourceRef[] => [
  ...normalEquationsIds.map((id) => ref(StoredEquations, id)),
  ...positionFileIds.map((id) => ref(PositionFile, id)),
];

@JobType({
  name: 'frame',
  summary: 'Build a terrestrial reference frame by Kalman filter',
  request: frameRequestSchema,
  result: z.object({ frameId: idField, version: z.int() }),
})
export class FrameJob implements JobHandler<FrameRequest, Output> {
  constructor(
    private readonly resources: Resources,
    private readonly inputs: FrameInputs,
    private readonly frames: FrameStore,
    private readonly apriori: AprioriService,
    private readonly extender: FrameExtender,
  ) {}

  async check(job: SubmittedJob<FrameRequest>): Promise<JobCheck> {
    const { request, caller, manager } = job;
    const { positionFileIds = [] } = request;
    await this.resources.getAll(PositionFile, positionFileIds, caller, manager);
    const normalEquationsIds = await this.inputs.named(request, caller, manager);
    await this.gather(job);
    const products = await this.apriori.check(request.options?.apriori, caller, manager);
    return { needs: [...inputsOf({ normalEquationsIds, positionFileIds }), ...products] };
  }

  async plan(job: SubmittedJob<FrameRequest>): Promise<object> {
    const { recipe, previous } = await this.gather(job);
    return {
      version: (previous?.version ?? 0) + 1,
      normalEquations: recipe.normalEquationsIds.length,
      positionFiles: recipe.positionFileIds.length,
      options: parseOptions(frameOptionsSchema, recipe.options),
    };
  }

  async run(job: RunningJob<FrameRequest>): Promise<Output> {
    const plan = await this.gather(job);
    const { normalEquationsIds, positionFileIds, options } = plan.recipe;
    const { apriori: editions, model, noise } = parseOptions(frameOptionsSchema, options);
    const needsLoading = model === 'random-walk' && noise.source === 'loading';
    const kinds = [...FRAME_PRODUCT_KINDS, ...(needsLoading ? LOADING_KINDS : [])];
    const products = await this.apriori.select({ editions, kinds }, job.caller);
    const stored = await this.resources.getAll(PositionFile, positionFileIds, job.caller);
    const files = stored.map(({ id, fileName }) => ({ id, fileName }));
    const input = { normalEquationsIds, files, products, options, limits: containerLimits() };
    const result = await job.compute(frameTask, input, this.inputs.answer);
    if (plan.withdrawn > 0) {
      const message = `${plan.withdrawn} inputs of the version before are no longer published, and are left out.`;
      result.frame.warnings.unshift({ code: 'input-withdrawn', message });
    }
    return { ...plan, result };
  }

  async store(job: RunningJob<FrameRequest>, output: Output, manager: EntityManager): Promise<object> {
    const { request, caller } = job;
    const { result, recipe } = output;
    const previous = output.previous && (await this.takeTurn(output, output.previous, manager));
    const keepCurrent =
      request.keepCurrent ?? (previous ? undefined : Boolean(request.filter) || namesNoInput(request));
    const owner = previous ?? caller;
    const frame = await this.frames.save(manager, {
      result,
      recipe,
      previous,
      keepCurrent,
      owner,
      name: request.name,
      jobId: job.id,
    });
    const products = await this.apriori.needs(result.frame.aprioriProductIds, caller, manager);
    job.made(ref(StoredFrame, frame.id), [...inputsOf(recipe), ...products]);
    // Decided only now, since a private version may have come in while the job waited.
    if (request.keepPublished && previous?.published) {
      await this.resources.markPublished(manager, ref(StoredFrame, frame.id), true, caller);
    }
    await this.extender.extendIfDue(frame, recipe, manager, job.id);
    return { frameId: frame.id, version: frame.version };
  }

  /** Each version must hold all that the one before it does, so a job that was overtaken starts again. */
  private async takeTurn({ additionIds }: Plan, basis: StoredFrame, manager: EntityManager): Promise<StoredFrame> {
    await lockLineage(manager, basis.lineageId);
    const latest = await this.frames.latest(basis, manager);
    if (!latest) throw notFound('frame', basis.id);
    if (latest.version > basis.version)
      throw new Problem(503, 'frame-overtaken', 'Another job has extended the frame.');
    await manager.delete(FrameAddition, { lineageId: basis.lineageId, normalEquationsId: Any(additionIds) });
    return latest;
  }

  private async earlierVersion({
    request,
    caller,
    manager,
  }: SubmittedJob<FrameRequest>): Promise<Omit<Plan, 'withdrawn'> | undefined> {
    if (!request.extendFrameId) return undefined;
    const named = await this.resources.getOwn(StoredFrame, request.extendFrameId, caller, manager);
    const previous = (await this.frames.latest(named, manager)) ?? named;
    const recipe = await this.frames.recipe(previous, manager);
    if (!recipe) throw new Problem(409, 'not-extendable', 'A stacked frame cannot be extended; stack it again.');
    const additions = await manager.findBy(FrameAddition, { lineageId: previous.lineageId });
    return { previous, recipe, additionIds: additions.map(({ normalEquationsId }) => normalEquationsId) };
  }

  private async gather(job: SubmittedJob<FrameRequest>): Promise<Plan> {
    const { request, given, caller, manager } = job;
    const earlier = await this.earlierVersion(job);
    const asked = request.filter ?? (namesNoInput(request) ? filterSchema.parse({}) : undefined);
    const filter = asked && (await this.inputs.settleFilter(asked, caller, manager));
    const namedIds = [...(earlier?.recipe.namedIds ?? []), ...(await this.inputs.named(request, caller, manager))];
    const earlierIds = earlier?.recipe.normalEquationsIds ?? [];
    const owner = { ...caller, ownerId: earlier?.previous?.ownerId ?? caller.ownerId };
    const wanted = [
      ...namedIds,
      ...(await this.inputs.matching(ANY_EQUATIONS, owner, manager, [...earlierIds, ...(earlier?.additionIds ?? [])])),
      ...(filter ? await this.inputs.matching(filter, caller, manager) : []),
    ];
    const taken = new Set(await this.inputs.visible(wanted, caller, manager));
    const recipe: FrameRecipe = {
      normalEquationsIds: [...taken],
      namedIds: [...new Set(namedIds)].filter((id) => taken.has(id)),
      positionFileIds: [...new Set([...(earlier?.recipe.positionFileIds ?? []), ...(request.positionFileIds ?? [])])],
      filter: filter ?? (earlier?.recipe.filter as EquationsFilter | undefined) ?? {},
      options: (given.options as object | undefined) ?? earlier?.recipe.options ?? {},
      ownerRole: earlier?.recipe.ownerRole ?? caller.role,
    };
    if (recipe.normalEquationsIds.length + recipe.positionFileIds.length === 0) {
      throw new InputError('nothing-selected', 'No solution or imported session in the archive matches.', {
        field: 'filter',
      });
    }
    const withdrawn = earlierIds.filter((id) => !taken.has(id)).length;
    return { recipe, previous: earlier?.previous, additionIds: earlier?.additionIds ?? [], withdrawn };
  }
}
