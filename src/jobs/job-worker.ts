import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';
import { Changes, Compute, log, ref, type ResourceRef, Resources, settings } from '../platform/index.js';
import { withLogContext } from '../platform/log.js';
import { jobSeconds } from '../platform/metrics.js';
import { toProblemDocument } from '../platform/problem.js';
import { succeedsWithin, unlessAborted } from '../platform/waiting.js';
import { Interruption, JobAttempt } from './job-attempt.js';
import { JobQueue } from './job-queue.js';
import { JobRecord, JOBS_DISMISSED, type Lease } from './job-record.js';
import { JobSubmitter } from './job-submitter.js';
import type { RunningJob } from './job-type.js';
import { Job, submitterOf } from './job.entity.js';

const HAND_BACK_MS = 3000;

interface Product {
  resource: ResourceRef;
  alsoNeeds: ResourceRef[];
}

/** Takes jobs from the queue and sees each through its handler. */
@Injectable()
export class JobWorker {
  private readonly attempts = new Set<JobAttempt>();
  private readonly working = new Set<Promise<void>>();
  private draining = false;

  constructor(
    private readonly database: DataSource,
    private readonly queue: JobQueue,
    private readonly record: JobRecord,
    private readonly submitter: JobSubmitter,
    private readonly resources: Resources,
    private readonly compute: Compute,
    private readonly changes: Changes,
  ) {}

  start(concurrency: number): void {
    this.changes.listen(JOBS_DISMISSED, () => this.attempts.forEach((attempt) => attempt.checkLease()));
    this.queue.consume(concurrency, async (message) => {
      if (this.draining) return;
      const work = withLogContext({ jobId: message.id }, () =>
        this.work(message).catch((err) =>
          log.warn({ err }, 'The state of a job could not be recorded; it will be run again'),
        ),
      );
      this.working.add(work);
      await work;
      this.working.delete(work);
    });
  }

  /** Lets running jobs finish within the grace period, and hands back the rest. */
  async drain(): Promise<void> {
    this.draining = true;
    await succeedsWithin(HAND_BACK_MS, this.queue.pause());
    if (await succeedsWithin(settings().shutdownGraceSeconds * 1000, Promise.all(this.working))) return;
    for (const attempt of this.attempts) attempt.interrupt('handed-back');
    await succeedsWithin(HAND_BACK_MS, Promise.all(this.working));
  }

  private async work(message: Lease): Promise<void> {
    const job = await this.record.lease(message);
    if (!job) return;
    log.info({ type: job.type, attempt: job.attempts }, 'Job started');
    const stopTimer = jobSeconds.startTimer({ type: job.type });
    const attempt = new JobAttempt(job, this.record);
    this.attempts.add(attempt);
    try {
      const outcome = await this.perform(attempt).catch((error) => this.recover(job, error));
      log.info({ type: job.type, outcome, seconds: stopTimer({ outcome }) }, 'Job ended');
    } finally {
      attempt.end();
      this.attempts.delete(attempt);
    }
  }

  private async perform(attempt: JobAttempt): Promise<string> {
    const { job, signal } = attempt;
    const products: Product[] = [];
    const handler = this.submitter.handlerOf(job.type);
    const running = this.contextOf(attempt, products);
    if (handler.children && job.childrenTotal === null) {
      const children = await unlessAborted(Promise.resolve(handler.children(running)), signal);
      const held = await this.record.underLease(job, (manager) => this.submitter.fanOut(manager, job, children));
      return held ? 'fanned-out' : 'lease-lost';
    }
    const output = await unlessAborted(handler.run(running), signal);
    const held = await this.record.underLease(job, async (manager) => {
      const result = await handler.store({ ...running, manager }, output, manager);
      await this.recordProducts(manager, job, products);
      await this.record.finish(manager, job, { status: 'successful', result });
    });
    return held ? 'successful' : 'lease-lost';
  }

  private contextOf({ job, signal, onProgress }: JobAttempt, products: Product[]): RunningJob<unknown> {
    const { manager } = this.database;
    return {
      ...this.submitter.read(job.type, job.request, submitterOf(job), manager),
      id: job.id,
      parentId: job.parentId,
      signal,
      onProgress,
      compute: (task, input, answer) => this.compute.runNow(task, input, { signal, onProgress, answer }),
      finishedChildren: () => manager.find(Job, { where: { parentId: job.id }, order: { position: 'ASC' } }),
      made: (resource, alsoNeeds = []) => void products.push({ resource, alsoNeeds }),
    };
  }

  private async recordProducts(manager: EntityManager, job: Job, products: Product[]): Promise<void> {
    const inputs = await this.resources.needsOf(manager, ref(Job, job.id));
    for (const { resource, alsoNeeds } of products) {
      await this.resources.addNeeds(manager, resource, [...inputs, ...alsoNeeds]);
      if (job.publishResults) await this.resources.markPublished(manager, resource, true, submitterOf(job));
    }
  }

  /** Only an outage, which has status 503, is worth another attempt: anything else would fail alike. */
  private async recover(job: Job, err: unknown): Promise<string> {
    if (err instanceof Interruption) {
      if (err.outcome === 'handed-back')
        await this.record.underLease(job, (manager) => this.record.release(manager, job));
      return err.outcome;
    }
    const error = toProblemDocument(err);
    if (error.status >= 500) log.error({ err }, 'A job met a fault');
    const passing = error.status === 503;
    await this.record.underLease(job, (manager) =>
      passing
        ? this.record.retryOrFail(manager, job, error)
        : this.record.finish(manager, job, { status: 'failed', error }),
    );
    return passing ? 'interrupted' : 'failed';
  }
}
