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
import {
  type DeclaredJobType,
  type JobCheck,
  type JobHandler,
  jobTypes,
  publicJobTypes,
  type Submission,
  type SubmittedJob,
} from './job-type.js';
import { Job, submitterOf } from './job.entity.js';
import { commonRequestFields, type JobValidation } from './jobs.schemas.js';

const commonRequestSchema = z.object(commonRequestFields);

function typeNamed(name: unknown, among = [...jobTypes.values()]): DeclaredJobType {
  const type = among.find((candidate) => candidate.name === name);
  if (type) return type;
  const names = publicJobTypes()
    .map((each) => each.name)
    .sort()
    .join(', ');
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
    givenPriority: priority ?? null,
    publishResults: publish ?? false,
    idempotencyKey,
    status: 'accepted',
    phase: 'due',
  });
}

const isSameRequest = (a: Job, b: Job): boolean =>
  (['type', 'request', 'givenPriority', 'publishResults'] as const).every((key) => isDeepStrictEqual(a[key], b[key]));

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
    return { type, valid: true, request, priority: draft.givenPriority ?? priority, plan };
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
    const type = draft.parentId ? typeNamed(draft.type) : typeNamed(draft.type, publicJobTypes());
    assertAllowed(type.access ?? 'analyst', caller);
    return this.handlerOf(draft.type).check(this.read(draft.type, draft.request, caller, manager));
  }

  /** False if another request with the same idempotency key came first. */
  private async insert(manager: EntityManager, draft: Job, { needs = [], priority }: JobCheck): Promise<boolean> {
    const row = { ...draft, priority: draft.givenPriority ?? priority ?? 'normal' } as QueryDeepPartialEntity<Job>;
    const insertion = manager.createQueryBuilder().insert().into(Job).values(row).orIgnore().returning('id');
    if ((await insertion.updateEntity(false).execute()).raw.length === 0) return false;
    await this.resources.addNeeds(manager, ref(Job, draft.id), needs);
    await this.changes.announce(JOBS_DUE, manager);
    return true;
  }

  private async findEarlier(manager: EntityManager, draft: Job): Promise<Job | null> {
    const { ownerId, idempotencyKey } = draft;
    const earlier = idempotencyKey ? await manager.findOneBy(Job, { ownerId, idempotencyKey }) : null;
    if (!earlier || isSameRequest(earlier, draft)) return earlier;
    const detail = `This idempotency key was used for another request, which is job ${earlier.id}.`;
    throw new Problem(409, 'idempotency-key-reused', detail, { field: 'idempotencyKey' });
  }
}
