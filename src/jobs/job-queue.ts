import { randomUUID } from 'node:crypto';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import {
  type BackendFactory,
  createPostgresBackend,
  DEFAULT_SCHEMA,
  Queue,
  type QueueOptions,
  runMigrations,
  Worker,
} from 'bullmq';
import { Redis } from 'ioredis';
import pg from 'pg';
import { DataSource } from 'typeorm';
import { surviveLostConnections, urlOf } from '../platform/database/data-source.js';
import { QUEUE_STATE, ServiceState } from '../platform/database/service-state.entity.js';
import { log, settings } from '../platform/index.js';
import type { Lease, QueueEntry } from './job-record.js';
import { PRIORITIES } from './job.entity.js';

const RECONNECT_MS = 500;
const LOG_INTERVAL_MS = 10_000;

/**
 * BullMQ, on Redis or on Postgres. A message only tells a worker which job to try next:
 * the job itself is in the job table, from which lost messages are sent again.
 */
@Injectable()
export class JobQueue implements OnModuleInit {
  private name!: string;
  private connection!: Redis | pg.Pool;
  private backend?: BackendFactory;
  private queue!: Queue<Lease>;
  private worker?: Worker<Lease>;
  private loggedAt = -Infinity;

  constructor(private readonly database: DataSource) {}

  async onModuleInit(): Promise<void> {
    const { redisUrl } = settings();
    this.name = await this.queueName();
    this.connection = redisUrl ? this.connectRedis(redisUrl) : await this.connectPostgres();
    this.backend = redisUrl ? undefined : (createPostgresBackend as unknown as BackendFactory);
    this.queue = new Queue(this.name, this.options(), this.backend as undefined);
    this.queue.on('error', this.onError);
  }

  /** A message that is there already is not added again. */
  async send(entries: QueueEntry[]): Promise<void> {
    await this.queue.addBulk(
      entries.map(({ id, attempts, priority }) => ({
        name: 'job',
        data: { id, attempts },
        opts: {
          jobId: `${id}_${attempts}`,
          priority: PRIORITIES.indexOf(priority) + 1,
          removeOnComplete: true,
          removeOnFail: true,
        },
      })),
    );
  }

  countWaiting(): Promise<number> {
    return this.queue.getJobCountByTypes('waiting', 'prioritized');
  }

  consume(concurrency: number, work: (message: Lease) => Promise<void>): void {
    const leaseMs = Math.round(settings().jobLeaseSeconds * 1000);
    const timing = { lockDuration: leaseMs, stalledInterval: leaseMs, runRetryDelay: RECONNECT_MS };
    const options = { ...this.options(), ...timing, concurrency };
    this.worker = new Worker(this.name, ({ data }) => work(data), options, this.backend as undefined);
    this.worker.on('error', this.onError);
  }

  /** Takes no further messages. */
  async pause(): Promise<void> {
    await this.worker?.pause(true);
  }

  async close(): Promise<void> {
    await this.worker?.close();
    await this.queue.close();
    if (this.connection instanceof Redis) this.connection.disconnect();
    else await this.connection.end();
  }

  private options(): QueueOptions {
    return { connection: this.connection as QueueOptions['connection'] };
  }

  /** Each database has its own name, so that installations can share a Redis. */
  private async queueName(): Promise<string> {
    const states = this.database.getRepository(ServiceState);
    await states
      .createQueryBuilder()
      .insert()
      .values({ name: QUEUE_STATE, value: `kalvi-${randomUUID().slice(0, 8)}` })
      .orIgnore()
      .execute();
    return (await states.findOneByOrFail({ name: QUEUE_STATE })).value;
  }

  private connectRedis(url: string): Redis {
    return new Redis(url, { maxRetriesPerRequest: null, retryStrategy: () => RECONNECT_MS }).on('error', this.onError);
  }

  private async connectPostgres(): Promise<pg.Pool> {
    const options = `-c search_path=${DEFAULT_SCHEMA}`;
    const pool = new pg.Pool({ connectionString: urlOf(this.database), options, max: 5, keepAlive: true });
    surviveLostConnections(pool.on('error', this.onError));
    const client = await pool.connect();
    await runMigrations(client).finally(() => client.release());
    return pool;
  }

  /** An outage raises the same error many times a second. */
  private readonly onError = (err: Error): void => {
    if (performance.now() - this.loggedAt < LOG_INTERVAL_MS) return;
    this.loggedAt = performance.now();
    log.warn({ err }, 'The queue reports an error');
  };
}
