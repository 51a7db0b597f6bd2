import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Changes, log, settings } from '../platform/index.js';
import { SingleFlight } from '../platform/single-flight.js';
import { JobQueue } from './job-queue.js';
import { JobRecord, JOBS_DUE } from './job-record.js';

const BATCH = 1000;
const LONGEST_SWEEP_INTERVAL_MS = 2000;

/** Keeps the queue in step with the job table. Every process does so, and none gets in another's way. */
@Injectable()
export class JobDispatcher implements OnApplicationBootstrap {
  private readonly onError = (err: unknown): void => log.warn({ err }, 'Jobs could not be dispatched; trying again');
  private readonly sending = new SingleFlight(() => this.sendDue(), this.onError);
  private readonly sweeping = new SingleFlight(() => this.sweep(), this.onError);
  private queueLooksShort = false;
  private timer?: NodeJS.Timeout;
  private stopListening?: () => void;

  constructor(
    private readonly record: JobRecord,
    private readonly queue: JobQueue,
    private readonly changes: Changes,
  ) {}

  onApplicationBootstrap(): void {
    const intervalMs = Math.min(LONGEST_SWEEP_INTERVAL_MS, (settings().jobLeaseSeconds * 1000) / 3);
    this.stopListening = this.changes.listen(JOBS_DUE, () => this.sending.trigger());
    this.timer = setInterval(() => this.sweeping.trigger(), intervalMs);
    this.sweeping.trigger();
  }

  stop(): void {
    clearInterval(this.timer);
    this.stopListening?.();
  }

  private async sendDue(): Promise<void> {
    const due = await this.record.awaitingWorker('due', BATCH);
    if (due.length === 0) return;
    await this.queue.send(due);
    await this.record.markQueued(due);
    if (due.length === BATCH) this.sending.trigger();
  }

  private async sweep(): Promise<void> {
    await this.record.reclaimExpired();
    await this.record.dismissOrphans();
    this.sending.trigger();
    await this.resendLost();
  }

  /** A job that a worker is just taking makes the queue look short for a moment, so it must look so twice running. */
  private async resendLost(): Promise<void> {
    const wasShort = this.queueLooksShort;
    this.queueLooksShort = (await this.queue.countWaiting()) < (await this.record.countQueued());
    if (!wasShort || !this.queueLooksShort) return;
    this.queueLooksShort = false;
    const entries = await this.record.awaitingWorker('queued', null);
    for (let start = 0; start < entries.length; start += BATCH)
      await this.queue.send(entries.slice(start, start + BATCH));
  }
}
