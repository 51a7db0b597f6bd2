import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';
import { Changes, log, Problem, Resources, settings } from '../platform/index.js';
import { type ProblemDocument, toProblemDocument } from '../platform/problem.js';
import { Job, type JobStatus, type Priority } from './job.entity.js';

export const JOBS_DUE = 'jobs due';
export const JOBS_DISMISSED = 'jobs dismissed';
export const jobTopic = (id: string): string => `job ${id}`;

/** A worker's right to work on a job, until it runs out or the job is taken from it. */
export type Lease = Pick<Job, 'id' | 'attempts'>;

export interface QueueEntry extends Lease {
  priority: Priority;
}

export interface Outcome {
  status: Extract<JobStatus, 'successful' | 'failed' | 'dismissed'>;
  result?: object;
  error?: ProblemDocument;
}

const LEASE_HELD = `id = $1 AND attempts = $2 AND phase = 'leased'`;
const LONGEST_RETRY_DELAY_SECONDS = 60;

/** The share of a parent's progress that its children make up; the rest is its final step. */
export const CHILDREN_SHARE = 0.95;

/** Every change of a job's state, each as one guarded statement or transaction in Postgres. */
@Injectable()
export class JobRecord {
  constructor(
    private readonly database: DataSource,
    private readonly changes: Changes,
    private readonly resources: Resources,
  ) {}

  /** Takes the job unless it is finished or taken. So a message that is stale or doubled does no harm. */
  async lease({ id, attempts }: Lease): Promise<Job | null> {
    const taken = await this.update(
      `phase = 'leased', status = 'running', attempts = attempts + 1, started_at = coalesce(started_at, now()),
       deadline = now() + make_interval(secs => $3)`,
      `id = $1 AND attempts = $2 AND phase IN ('due', 'queued')`,
      [id, attempts, settings().jobLeaseSeconds],
    );
    return taken ? this.database.manager.findOneBy(Job, { id, attempts: attempts + 1 }) : null;
  }

  /** Extends a lease and records progress. False if the lease is lost. */
  renew({ id, attempts }: Lease, progress: number, stage: string | null): Promise<boolean> {
    return this.update(
      'deadline = now() + make_interval(secs => $3), progress = greatest(progress, $4), stage = $5',
      LEASE_HELD,
      [id, attempts, settings().jobLeaseSeconds, progress, stage],
    );
  }

  /** Runs `work` in a transaction that holds the job's row, provided the lease is still good. */
  underLease({ id, attempts }: Lease, work: (manager: EntityManager, job: Job) => Promise<void>): Promise<boolean> {
    return this.database.transaction(async (manager) => {
      // A machine that vanishes in mid-transaction would otherwise hold the row until TCP gives up, for hours.
      await manager.query(`SET LOCAL idle_in_transaction_session_timeout = '2min'`);
      const query = manager.createQueryBuilder(Job, 'job').where({ id, attempts, phase: 'leased' });
      const job = await query.setLock('for_no_key_update').getOne();
      if (job) await work(manager, job);
      return job !== null;
    });
  }

  /** The job's row must be locked. */
  async finish(manager: EntityManager, job: Job, { status, result, error }: Outcome): Promise<void> {
    await this.update(
      `phase = 'finished', status = $2, result = $3, error = $4, stage = NULL, deadline = NULL, finished_at = now(),
       progress = CASE WHEN $2 = 'successful' THEN 1 ELSE progress END`,
      'id = $1',
      [
        job.id,
        status,
        result ? JSON.stringify(result) : null,
        error ? JSON.stringify(error).replaceAll('\\u0000', '?') : null,
      ],
      manager,
    );
    await this.resources.dropNeeds(manager, 'job', [job.id]);
    if (job.parentId) await this.countChildren(manager, job.parentId, 1, status === 'successful' ? 0 : 1);
  }

  /** After a passing fault: tries again later, or gives up. The job's row must be locked. */
  async retryOrFail(manager: EntityManager, job: Job, error: ProblemDocument): Promise<void> {
    const faults = job.faults + 1;
    if (faults >= settings().jobAttempts) {
      const detail = `The job was given up after ${faults} attempts (KALVI_JOB_ATTEMPTS). ${error.detail}`;
      return this.finish(manager, job, { status: 'failed', error: { ...error, detail } });
    }
    await manager.update(Job, { id: job.id }, { faults, error });
    await this.release(manager, job, Math.min(2 ** faults - 2, LONGEST_RETRY_DELAY_SECONDS));
  }

  /** Puts a leased job back for any worker to take. */
  async release(manager: EntityManager, job: Job, delaySeconds = 0): Promise<void> {
    await this.update(
      `phase = 'due', stage = NULL, deadline = now() + make_interval(secs => $2),
       status = CASE WHEN children_total IS NULL THEN 'accepted' ELSE status END`,
      'id = $1',
      [job.id, delaySeconds],
      manager,
    );
    await this.changes.announce(JOBS_DUE, manager);
  }

  /** Makes a parent wait for the children that it has just been given, some of which were refused at once. */
  async awaitChildren(manager: EntityManager, job: Job, total: number, refused: number): Promise<void> {
    await manager.update(Job, { id: job.id }, { phase: 'waiting', childrenTotal: total, deadline: null, stage: null });
    await this.countChildren(manager, job.id, refused, refused);
  }

  /** False if the job had finished before. */
  async dismiss(id: string): Promise<boolean> {
    const dismissed = await this.database.transaction(async (manager) => {
      const job = await manager.createQueryBuilder(Job, 'job').where({ id }).setLock('for_no_key_update').getOne();
      if (!job || job.phase === 'finished') return false;
      await this.finish(manager, job, { status: 'dismissed' });
      return true;
    });
    await this.dismissOrphans();
    await this.changes.announce(JOBS_DISMISSED);
    return dismissed;
  }

  /**
   * Dismisses the children of finished parents. It is a step of its own, because a finishing child
   * locks itself before its parent, and the opposite order could deadlock.
   */
  async dismissOrphans(): Promise<void> {
    const orphans = `id IN (SELECT child.id FROM job child JOIN job parent ON parent.id = child.parent_id
      WHERE child.phase <> 'finished' AND parent.phase = 'finished' FOR NO KEY UPDATE OF child SKIP LOCKED)`;
    const ids = await this.database.transaction(async (manager) => {
      const changes = `phase = 'finished', status = 'dismissed', stage = NULL, deadline = NULL, finished_at = now()`;
      const dismissed = await this.updateAll(changes, orphans, [], manager);
      if (dismissed.length > 0) await this.resources.dropNeeds(manager, 'job', dismissed);
      return dismissed;
    });
    if (ids.length > 0) await this.dismissOrphans();
  }

  /** Takes jobs back from workers that have stopped renewing their leases. One job a transaction, for the lock order. */
  async reclaimExpired(): Promise<void> {
    const lost = toProblemDocument(new Problem(503, 'worker-lost', 'The worker stopped answering.'));
    const reclaimOne = async (manager: EntityManager): Promise<boolean> => {
      const expired = manager.createQueryBuilder(Job, 'job').where(`phase = 'leased' AND deadline < now()`);
      const job = await expired.limit(1).setLock('for_no_key_update').setOnLocked('skip_locked').getOne();
      if (!job) return false;
      log.warn({ jobId: job.id }, 'Taking a job back from a worker that stopped answering');
      await this.retryOrFail(manager, job, lost);
      return true;
    };
    while (await this.database.transaction(reclaimOne));
  }

  /** The jobs that belong in the queue, oldest first: those not yet sent, or those that were. */
  awaitingWorker(phase: 'due' | 'queued', limit: number | null): Promise<QueueEntry[]> {
    return this.database.query(
      `SELECT id, attempts, priority FROM job WHERE phase = $1 AND (deadline IS NULL OR deadline <= now())
       ORDER BY created_at, position LIMIT $2`,
      [phase, limit],
    );
  }

  countQueued(): Promise<number> {
    return this.database.manager.countBy(Job, { phase: 'queued' });
  }

  async markQueued(entries: Lease[]): Promise<void> {
    await this.database.query(
      `UPDATE job SET phase = 'queued' WHERE id IN (
         SELECT job.id FROM job JOIN unnest($1::text[], $2::integer[]) sent (id, attempts) USING (id, attempts)
         WHERE phase = 'due' FOR NO KEY UPDATE OF job SKIP LOCKED)`,
      [entries.map(({ id }) => id), entries.map(({ attempts }) => attempts)],
    );
  }

  private async countChildren(
    manager: EntityManager,
    parentId: string,
    finished: number,
    failed: number,
  ): Promise<void> {
    await this.update(
      `children_finished = children_finished + $2, children_failed = children_failed + $3,
       progress = $4::float8 * (children_finished + $2) / greatest(children_total, 1),
       phase = CASE WHEN children_finished + $2 >= children_total THEN 'due' ELSE phase END`,
      `id = $1 AND phase = 'waiting'`,
      [parentId, finished, failed, CHILDREN_SHARE],
      manager,
    );
    await this.changes.announce(JOBS_DUE, manager);
  }

  private async update(changes: string, where: string, values: unknown[], manager?: EntityManager): Promise<boolean> {
    return (await this.updateAll(changes, where, values, manager)).length > 0;
  }

  private async updateAll(
    changes: string,
    where: string,
    values: unknown[],
    manager = this.database.manager,
  ): Promise<string[]> {
    const [rows]: [{ id: string }[]] = await manager.query(
      `UPDATE job SET ${changes} WHERE ${where} RETURNING id`,
      values,
    );
    const ids = rows.map(({ id }) => id);
    if (ids.length > 0) await this.changes.announce(ids.map(jobTopic), manager);
    return ids;
  }
}
