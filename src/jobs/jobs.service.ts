import { Injectable, type OnModuleInit } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { type Call, type Caller, Changes, type Page, paginate, Problem, Resources } from '../platform/index.js';
import { JobRecord, jobTopic } from './job-record.js';
import { JobSubmitter } from './job-submitter.js';
import type { Submission } from './job-type.js';
import { Job } from './job.entity.js';
import { type JobFilter, LONGEST_WAIT_SECONDS } from './jobs.schemas.js';

const stateOf = (job: Job): string => [job.status, job.progress, job.stage, job.childrenTotal].join();

/** Submits, reads, follows and cancels jobs. */
@Injectable()
export class JobsService implements OnModuleInit {
  constructor(
    private readonly submitter: JobSubmitter,
    private readonly record: JobRecord,
    private readonly resources: Resources,
    private readonly changes: Changes,
  ) {}

  onModuleInit(): void {
    this.resources.on('delete', Job, async ({ id, phase, parentId }, manager) => {
      if (phase !== 'finished') throw new Problem(409, 'in-use', `The job ${id} has not finished. Cancel it first.`);
      // A parent makes its result from the records of its children.
      if (parentId && !(await manager.existsBy(Job, { id: parentId, phase: 'finished' })))
        throw new Problem(409, 'in-use', `The job ${id} is a part of the job ${parentId}, which has not finished.`);
    });
    for (const event of ['publish', 'unpublish'] as const) {
      this.resources.on(event, Job, async ({ id, published }, manager) => {
        await manager.update(Job, { parentId: id }, { published });
      });
    }
  }

  /** Given the manager of a transaction, the job exists and starts only if that commits. */
  submit(submission: Submission, caller: Caller, manager?: EntityManager): Promise<Job> {
    return this.submitter.submit(submission, caller, manager);
  }

  list({ status, type, parentId, topLevel, sessionId, ...page }: JobFilter, caller: Caller): Promise<Page<Job>> {
    const query = this.resources.query(Job, caller);
    if (status) query.andWhere('job.status = ANY(:status)', { status });
    if (type) query.andWhere({ type });
    if (parentId) query.andWhere({ parentId });
    if (topLevel) query.andWhere('job.parent_id IS NULL');
    if (sessionId) query.andWhere(`job.request ->> 'sessionId' = :sessionId`, { sessionId });
    return paginate(query, page);
  }

  /** The job as soon as it has finished, or as it is when the time is up. */
  async read(id: string, waitSeconds: number, { caller, signal }: Call): Promise<Job> {
    if (waitSeconds > 0) {
      const patience = new AbortController();
      const timer = setTimeout(() => patience.abort(), Math.min(waitSeconds, LONGEST_WAIT_SECONDS) * 1000);
      try {
        for await (const job of this.follow(id, caller, AbortSignal.any([signal, patience.signal]))) {
          if (job.phase === 'finished') return job;
        }
      } finally {
        clearTimeout(timer);
      }
    }
    return this.resources.get(Job, id, caller);
  }

  /** The job now and after each change, up to its final state. */
  async *follow(id: string, caller: Caller, signal: AbortSignal): AsyncGenerator<Job> {
    const changes = this.changes.watch(jobTopic(id), signal);
    let last = '';
    try {
      while (!(await changes.next()).done) {
        const job = await this.resources.get(Job, id, caller);
        if (stateOf(job) !== last) yield job;
        if (job.phase === 'finished') return;
        last = stateOf(job);
      }
    } finally {
      await changes.return(undefined);
    }
  }

  /** Cancelling twice is harmless. */
  async cancel(id: string, caller: Caller): Promise<Job> {
    await this.resources.getOwn(Job, id, caller);
    await this.record.dismiss(id);
    const job = await this.resources.get(Job, id, caller);
    if (job.status === 'dismissed') return job;
    throw new Problem(409, 'job-finished', `The job cannot be cancelled: it has finished, with status ${job.status}.`);
  }

  /** Cancels a job that has not finished, and removes the record of one that has. */
  async dismissOrDelete(id: string, caller: Caller): Promise<Job> {
    const job = await this.resources.getOwn(Job, id, caller);
    if (job.phase !== 'finished') return this.cancel(id, caller);
    await this.resources.delete(Job, id, caller);
    return job;
  }
}
