import { Injectable } from '@nestjs/common';
import { Any, DataSource, type EntityManager } from 'typeorm';
import { AprioriService } from '../apriori/index.js';
import { type EquationsFilter, NormalEquationsService, StoredEquations } from '../normal-equations/index.js';
import { type Caller, notFound, Resources, withoutAdminSight } from '../platform/index.js';
import type { ProductKind } from '../vlbi/apriori/product-kinds.js';
import type { ContentQuestion } from './frame.tasks.js';
import type { FrameRequest } from './frames.schemas.js';
import { PositionFile } from './position-file.entity.js';

export const FRAME_PRODUCT_KINDS: ProductKind[] = [
  'terrestrial-frame',
  'post-seismic',
  'discontinuities',
  'station-codes',
  'eccentricities',
];

export const ANY_EQUATIONS = {} as EquationsFilter;

/** Finds what a frame is made from. Every solution has normal equations, so those stand for it. */
@Injectable()
export class FrameInputs {
  constructor(
    private readonly database: DataSource,
    private readonly resources: Resources,
    private readonly equations: NormalEquationsService,
    private readonly apriori: AprioriService,
  ) {}

  /** The normal equations that a request names by id, or 404. */
  async named(
    { solutionIds = [], normalEquationsIds = [] }: FrameRequest,
    caller: Caller,
    manager: EntityManager,
  ): Promise<string[]> {
    await this.resources.getAll(StoredEquations, normalEquationsIds, caller, manager);
    const query = this.resources.query(StoredEquations, caller, manager).andWhere({ solutionId: Any(solutionIds) });
    const bySolution = new Map((await query.getMany()).map(({ solutionId, id }) => [solutionId, id]));
    const missing = solutionIds.find((id) => !bySolution.has(id));
    if (missing) throw notFound('solution', missing);
    return [...normalEquationsIds, ...bySolution.values()];
  }

  /** The ids of the published and the caller's own that match, or of those among `ids` that do. */
  matching(filter: EquationsFilter, caller: Caller, manager: EntityManager, ids?: string[]): Promise<string[]> {
    return this.idsOf(filter, withoutAdminSight(caller), manager, ids);
  }

  /** Of those that the caller may still see, oldest first, so that a session's latest solution counts. */
  visible(ids: string[], caller: Caller, manager: EntityManager): Promise<string[]> {
    return this.idsOf(ANY_EQUATIONS, caller, manager, ids);
  }

  /** Simulated and real sessions never mix unasked: the simulated ones count only where no real one matches. */
  async settleFilter(filter: EquationsFilter, caller: Caller, manager: EntityManager): Promise<EquationsFilter> {
    if (filter.simulated !== undefined) return filter;
    const real = await this.equations.select({ ...filter, simulated: false }, withoutAdminSight(caller), manager);
    return { ...filter, simulated: !(await real.getExists()) };
  }

  /** Answers a task, which may only ask for what it was given. */
  readonly answer = async ({ part, ids }: ContentQuestion): Promise<Uint8Array[]> => {
    if (part === 'product') return Promise.all(ids.map(this.apriori.content));
    const found = new Map(
      part === 'file'
        ? (
            await this.database.manager.find(PositionFile, {
              where: { id: Any(ids) },
              select: { id: true, bytes: true },
            })
          ).map(({ id, bytes }) => [id, bytes])
        : (await this.equations.contents(ids, [part])).map((row) => [row.id, row[part]]),
    );
    const missing = ids.find((id) => !found.has(id));
    if (missing) throw notFound(part === 'file' ? 'position file' : 'normal equations', missing);
    return ids.map((id) => found.get(id)!);
  };

  private async idsOf(
    filter: EquationsFilter,
    caller: Caller,
    manager: EntityManager,
    ids?: string[],
  ): Promise<string[]> {
    const query = await this.equations.select(filter, caller, manager);
    if (ids) query.andWhere({ id: Any(ids) });
    query.select(`${query.alias}.id`, 'id').orderBy(`${query.alias}.created_at`).addOrderBy(`${query.alias}.id`);
    return (await query.getRawMany<{ id: string }>()).map(({ id }) => id);
  }
}
