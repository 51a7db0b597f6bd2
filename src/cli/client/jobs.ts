import { randomUUID } from 'node:crypto';
import type { JobStatus } from '../../jobs/job.entity.js';
import type { ProblemDocument } from '../../platform/problem.js';
import type { ProgressListener } from '../../vlbi/data/diagnostics.js';
import { route, type ServiceClient, ServiceError, toServiceError } from './service-client.js';

/** The fields of a job that the commands read. */
export interface Job<Result = Record<string, unknown>> {
  id: string;
  type: string;
  status: JobStatus;
  progress: number;
  stage?: string;
  createdAt: string;
  request: Record<string, unknown>;
  result?: Result;
  error?: ProblemDocument;
}

/** The service answers as soon as the job ends, so this sets only how often the bar moves. */
const POLL_S = 0.5;

export const isFinished = ({ status }: Job<unknown>): boolean => status !== 'accepted' && status !== 'running';

/** With a key of its own, a request that is sent again starts no second job. */
export const submitJob = <Result = Record<string, unknown>>(
  client: ServiceClient,
  request: object,
): Promise<Job<Result>> => client.post('/v1/jobs', { idempotencyKey: randomUUID(), ...request }, { repeatable: true });

/** The job in its final state, whichever that is. */
export async function waitForJob<Result = Record<string, unknown>>(
  client: ServiceClient,
  id: string,
  onProgress: ProgressListener,
): Promise<Job<Result>> {
  for (;;) {
    const job = await client.get<Job<Result>>(route`/v1/jobs/${id}`, { wait: POLL_S });
    if (isFinished(job)) return job;
    onProgress(job.progress, job.stage ?? (job.status === 'accepted' ? 'in the queue' : job.status));
  }
}

/** Throws the reason if the job has none. */
export function resultOf<Result>({ id, status, result, error }: Job<Result>): Result {
  if (status === 'successful') return result!;
  if (status === 'failed' && error) throw toServiceError(error);
  throw new ServiceError(`job-${status}`, `Job ${id} is ${status === 'dismissed' ? 'cancelled' : status}.`, 409);
}
