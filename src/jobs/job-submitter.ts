import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { DataSource, type EntityManager, type QueryDeepPartialEntity } from 'typeorm';
import { z } from 'zod';
import { assertAllowed } from '../platform/access/caller.js';
import { type Caller, Changes, newResource, Problem, ref, Resources } from '../platform/index.js';
import { toProblemDocument } from '../platform/problem.js';
import { InputError } from '../vlbi/data/diagnostics.js';
import { parseOptions } from '../vlbi/data/option-fields.js';
import { JobRecord, JOBS_DUE } from './job-record.js';
import { type JobCheck, type JobHandler, jobTypes, type Submission, type SubmittedJob } from './job-type.js';
import { Job, submitterOf } from './job.entity.js';
import { commonRequestFields, type JobValidation } from './jobs.schemas.js';

const commonRequestSchema = z.object(commonRequestFields);

function typeNamed(name: unknown): NonNullable<ReturnType<typeof jobTypes.get>> {
  const type = jobTypes.get(name as string);
  if (type) return type;
  const names = [...jobTypes.keys()].sort().join(', ');
  throw new InputError('invalid-option', `The job type must be one of: ${names}.`, { field: 'type' });
}

/** The row of a new job, with the fields that all types share validated. */
function draftOf(submission: Submission, caller: Caller): Job {
  const { type, priority, idempotencyKey, publish, ...request } = submission;
  parseOptions(commonRequestSchema, { priority, idempotencyKey, publish });
  return Object.assign(new Job(), {
    ...newResource(caller),
    type,
    request: JSON.parse(JSON.stringify(request)),
    ownerRole: caller.role,
    priority,
    publishResults: publish ?? false,
    idempotencyKey,
    status: 'accepted',
    phase: 'due',
  });
}

/** Checks requests and records them as jobs. */
@Injectable()
export class JobSubmitter {
  constructor(
    private readonly database: DataSource,
    private readonly modules: ModuleRef,
    private readonly record: JobRecord,
    private readonly resources: Resources,
    private readonly changes: Changes,
  ) {}

  handlerOf(type: string): JobHandler<unknown> {
    return this.modules.get(typeNamed(type).handler, { strict: false });
  }

  read(type: string, given: Job['request'], caller: Caller, manager: EntityManager): SubmittedJob<unknown> {
    return { request: parseOptions(typeNamed(type).request, given), given, caller, manager };
  }

  /** Given the manager of a transaction, the job exists and starts only if that commits. */
  async submit(submission: Submission, caller: Caller, outer = this.database.manager): Promise<Job> {
    const draft = draftOf(submission, caller);
    const earlier = await this.findEarlier(outer, draft);
    if (earlier) return earlier;
    const check = await this.check(draft, outer);
    return outer.transaction(async (manager) => {
      const inserted = await this.insert(manager, draft, { priority: 'normal', ...check });
      return inserted ? manager.findOneByOrFail(Job, { id: draft.id }) : (await this.findEarlier(manager, draft))!;
    });
  }

  async validate(submission: Submission, caller: Caller): Promise<JobValidation> {
    const { manager } = this.database;
    const draft = draftOf(submission, caller);
    const { priority = 'normal' } = await this.check(draft, manager);
    const { type, request } = draft;
    const plan = await this.handlerOf(type).plan?.(this.read(type, request, caller, manager));
    return { type, valid: true, request, priority: draft.priority ?? priority, plan };
  }

  /** A child that is refused is recorded as failed, so that it stops no other and shows among the failures. */
  async fanOut(manager: EntityManager, parent: Job, submissions: Submission[]): Promise<void> {
    let refused = 0;
    for (const [position, submission] of submissions.entries()) {
      const child = draftOf({ publish: parent.publishResults, ...submission }, submitterOf(parent));
      Object.assign(child, { parentId: parent.id, position, published: parent.published });
      const { needs } = await this.check(child, manager).catch((thrown): JobCheck => {
        const error = toProblemDocument(thrown);
        if (error.status >= 500) throw thrown;
        Object.assign(child, { status: 'failed', phase: 'finished', error, finishedAt: new Date() });
        refused++;
        return {};
      });
      await this.insert(manager, child, { needs, priority: parent.priority === 'high' ? 'high' : 'low' });
    }
    await this.record.awaitChildren(manager, parent, submissions.length, refused);
  }

  private async check(draft: Job, manager: EntityManager): Promise<JobCheck> {
    const caller = submitterOf(draft);
    assertAllowed(typeNamed(draft.type).access ?? 'analyst', caller);
    return this.handlerOf(draft.type).check(this.read(draft.type, draft.request, caller, manager));
  }

  /** False if another request with the same idempotency key came first. */
  private async insert(manager: EntityManager, draft: Job, { needs = [], priority }: JobCheck): Promise<boolean> {
    const row = { ...draft, priority: draft.priority ?? priority ?? 'normal' } as QueryDeepPartialEntity<Job>;
    const insertion = manager.createQueryBuilder().insert().into(Job).values(row).orIgnore().returning('id');
    if ((await insertion.updateEntity(false).execute()).raw.length === 0) return false;
    await this.resources.addNeeds(manager, ref(Job, draft.id), needs);
    await this.changes.announce(JOBS_DUE, manager);
    return true;
  }

  private async findEarlier(
    manager: EntityManager,
    { ownerId, idempotencyKey, type, request }: Job,
  ): Promise<Job | null> {
    const earlier = idempotencyKey ? await manager.findOneBy(Job, { ownerId, idempotencyKey }) : null;
    if (!earlier || (earlier.type === type && isDeepStrictEqual(earlier.request, request))) return earlier;
    const detail = `This idempotency key was used for another request, which is job ${earlier.id}.`;
    throw new Problem(409, 'idempotency-key-reused', detail, { field: 'idempotencyKey' });
  }
}
