import { Gauge } from 'prom-client';
import { DataSource } from 'typeorm';
import { z } from 'zod';
import { Api, Download, Operation, Problem } from '../platform/index.js';
import { metrics } from '../platform/metrics.js';
import { succeedsWithin } from '../platform/waiting.js';
import { VERSION } from '../vlbi/data/version.js';
import { JobQueue } from './job-queue.js';
import { JOB_STATUSES } from './job.entity.js';

const PROBE_MS = 3000;

const healthSchema = z.object({ status: z.literal('ok'), version: z.string() }).meta({ id: 'Health' });
const HEALTHY: z.infer<typeof healthSchema> = { status: 'ok', version: VERSION };

const jobCount = new Gauge({
  name: 'kalvi_jobs',
  help: 'Jobs in the database',
  labelNames: ['status'],
  registers: [metrics],
});

@Api('Service', 'Health and metrics')
export class HealthApi {
  constructor(
    private readonly database: DataSource,
    private readonly queue: JobQueue,
  ) {}

  @Operation({
    name: 'health',
    rest: 'GET /health',
    access: 'anyone',
    summary: 'Check that jobs can be taken',
    description: 'Readiness: 503 while the database or the queue does not answer.',
    output: healthSchema,
  })
  async ready(): Promise<object> {
    const [database, queue] = await Promise.all([
      succeedsWithin(PROBE_MS, this.database.query('SELECT 1')),
      succeedsWithin(PROBE_MS, this.queue.countWaiting()),
    ]);
    if (database && queue) return HEALTHY;
    throw new Problem(503, 'unavailable', `The ${database ? 'queue' : 'database'} does not answer.`);
  }

  @Operation({
    name: 'liveness',
    rest: 'GET /health/live',
    access: 'anyone',
    summary: 'Check that the process is alive',
    output: healthSchema,
  })
  live(): object {
    return HEALTHY;
  }

  @Operation({
    name: 'metrics',
    rest: 'GET /metrics',
    access: 'reader',
    summary: 'Read the metrics in the text format of Prometheus',
    produces: ['text/plain'],
  })
  async metrics(): Promise<Download> {
    const rows: { status: string; count: number }[] = await this.database.query(
      'SELECT status, count(*)::integer FROM job GROUP BY status',
    );
    for (const status of JOB_STATUSES) jobCount.set({ status }, rows.find((row) => row.status === status)?.count ?? 0);
    return new Download(await metrics.metrics(), { contentType: metrics.contentType });
  }
}
