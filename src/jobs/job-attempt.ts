import { startTimeLimit } from '../platform/compute/compute.js';
import { log, settings } from '../platform/index.js';
import { SingleFlight } from '../platform/single-flight.js';
import { CHILDREN_SHARE, type JobRecord } from './job-record.js';
import type { Job } from './job.entity.js';

const PROGRESS_INTERVAL_MS = 200;

/** Why an attempt ended without fault of the job. */
export class Interruption extends Error {
  constructor(readonly outcome: 'lease-lost' | 'handed-back') {
    super(outcome);
  }
}

/** One worker's attempt at a job: it keeps the lease alive, records progress, and aborts when it must end. */
export class JobAttempt {
  private readonly controller = new AbortController();
  private readonly timeLimit = startTimeLimit(this.controller);
  private readonly renewal = new SingleFlight(
    () => this.renew(),
    (err) => log.warn({ err, jobId: this.job.id }, 'A lease could not be renewed'),
  );
  private readonly heartbeat = setInterval(() => this.checkLease(), (settings().jobLeaseSeconds * 1000) / 4);
  private pendingReport?: NodeJS.Timeout;
  private progress = 0;
  private stage: string | null = null;

  constructor(
    readonly job: Job,
    private readonly record: JobRecord,
  ) {}

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  readonly onProgress = (fraction: number, stage: string): void => {
    const own = Math.min(Math.max(fraction || 0, 0), 1);
    this.progress = this.job.childrenTotal === null ? own : CHILDREN_SHARE + (1 - CHILDREN_SHARE) * own;
    this.stage = stage;
    this.pendingReport ??= setTimeout(() => {
      this.pendingReport = undefined;
      this.checkLease();
    }, PROGRESS_INTERVAL_MS);
  };

  checkLease(): void {
    this.renewal.trigger();
  }

  interrupt(outcome: Interruption['outcome']): void {
    this.controller.abort(new Interruption(outcome));
  }

  end(): void {
    this.timeLimit.clear();
    clearInterval(this.heartbeat);
    clearTimeout(this.pendingReport);
  }

  private async renew(): Promise<void> {
    if (!(await this.record.renew(this.job, this.progress, this.stage))) this.interrupt('lease-lost');
  }
}
