import { Injectable, type OnModuleInit } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { JobsService } from '../jobs/index.js';
import { type EquationsFilter, StoredEquations } from '../normal-equations/index.js';
import { type Caller, log, Resources } from '../platform/index.js';
import { FrameInputs } from './frame-inputs.js';
import { FrameStore, lockLineage } from './frame-store.js';
import { FrameAddition, type FrameRecipe, StoredFrame } from './frame.entity.js';

const ownerOf = ({ ownerId }: StoredFrame, { ownerRole }: FrameRecipe): Caller => ({ ownerId, role: ownerRole });

/**
 * Keeps frames current. What is published waits as an addition, and a frame has at most one extension under way,
 * so a batch of a thousand solutions makes a few versions rather than a thousand.
 */
@Injectable()
export class FrameExtender implements OnModuleInit {
  constructor(
    private readonly resources: Resources,
    private readonly frames: FrameStore,
    private readonly inputs: FrameInputs,
    private readonly jobs: JobsService,
  ) {}

  onModuleInit(): void {
    this.resources.on('publish', StoredEquations, async ({ id }, manager) => {
      for (const frame of await this.currentFrames(manager)) {
        // In a savepoint, since trouble with someone's frame must not stop a publication.
        await manager
          .transaction((savepoint) => this.offer(frame, id, savepoint))
          .catch((err: unknown) => log.warn({ err, frameId: frame.id }, 'A frame could not be extended'));
      }
    });
    this.resources.on('deleted', StoredFrame, async (frame, manager) => {
      if (!(await this.frames.latest(frame, manager)))
        await manager.delete(FrameAddition, { lineageId: frame.lineageId });
    });
  }

  /** Submits a job if additions wait and none is under way, but for `finishingJobId`. The lineage must be locked. */
  async extendIfDue(
    frame: StoredFrame,
    recipe: FrameRecipe,
    manager: EntityManager,
    finishingJobId = '',
  ): Promise<void> {
    if (!frame.keepCurrent || !(await manager.existsBy(FrameAddition, { lineageId: frame.lineageId }))) return;
    const underWay: unknown[] = await manager.query(
      `SELECT FROM job JOIN frame ON frame.id = job.request ->> 'extendFrameId'
       WHERE job.phase <> 'finished' AND job.type = 'frame' AND job.id <> $2 AND frame.lineage_id = $1`,
      [frame.lineageId, finishingJobId],
    );
    if (underWay.length > 0) return;
    const submission = { type: 'frame', extendFrameId: frame.id, keepPublished: true, priority: 'low' } as const;
    await this.jobs.submit(submission, ownerOf(frame, recipe), manager);
  }

  /** The latest versions that are kept current, in the order in which they are locked. */
  private currentFrames(manager: EntityManager): Promise<StoredFrame[]> {
    return manager
      .createQueryBuilder(StoredFrame, 'frame')
      .where({ keepCurrent: true })
      .andWhere(
        'NOT EXISTS (SELECT FROM frame newer WHERE newer.lineage_id = frame.lineage_id AND newer.version > frame.version)',
      )
      .orderBy('frame.lineageId')
      .getMany();
  }

  private async offer(frame: StoredFrame, normalEquationsId: string, manager: EntityManager): Promise<void> {
    const recipe = await this.frames.recipe(frame, manager);
    if (!recipe || recipe.normalEquationsIds.includes(normalEquationsId)) return;
    const filter = { simulated: frame.simulated, ...recipe.filter } as EquationsFilter;
    if ((await this.inputs.matching(filter, ownerOf(frame, recipe), manager, [normalEquationsId])).length === 0) return;
    await lockLineage(manager, frame.lineageId);
    const addition = { lineageId: frame.lineageId, normalEquationsId };
    await manager.createQueryBuilder().insert().into(FrameAddition).values(addition).orIgnore().execute();
    await this.extendIfDue(frame, recipe, manager);
  }
}
