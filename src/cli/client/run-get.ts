import { join } from 'node:path';
import { CommandError, printJson, printLine, printWarnings } from '../offline/output.js';
import { progressBar } from '../offline/progress.js';
import type { ClientFlags } from './flags.js';
import { isFinished, type Job, resultOf, waitForJob } from './jobs.js';
import { findResult, readResult, type Resource, type Result, RESULT_KINDS, saveResult, SOLUTION } from './results.js';
import { route, ServiceClient, unlessMissing } from './service-client.js';

export interface GetFlags extends ClientFlags {
  out?: string;
  wait?: boolean;
}

async function finished(client: ServiceClient, job: Job, wait = false): Promise<Job> {
  if (isFinished(job)) return job;
  if (!wait)
    throw new CommandError('job-unfinished', `Job ${job.id} is still ${job.status}. Add --wait to wait for it.`);
  const bar = progressBar();
  return waitForJob(client, job.id, bar.update).finally(bar.clear);
}

/** A job that made no single resource, such as a batch, stands for itself. */
async function madeBy(client: ServiceClient, job: Job): Promise<Result> {
  const result = resultOf(job);
  const kind = RESULT_KINDS.find(({ idField }) => typeof result[idField] === 'string');
  const madeSeveral = Array.isArray(result.solutionIds) && result.solutionIds.length > 1;
  if (kind && !madeSeveral) return readResult(client, kind, result[kind.idField] as string);
  const describe = (): string => JSON.stringify(result, null, 2);
  return {
    kind: { collection: 'jobs', idField: 'jobId', documentFile: 'job.json', files: () => ({}), describe },
    document: { ...job },
  };
}

/** Old database names are in upper case, and those since 2023 in lower. */
async function newestSolution(client: ServiceClient, name: string): Promise<Result | undefined> {
  for (const sessionName of new Set([name, name.toUpperCase(), name.toLowerCase()])) {
    const [newest] = await client.list<Resource>('/v1/solutions', { sessionName }, 1);
    if (newest) return readResult(client, SOLUTION, newest.id);
  }
  return undefined;
}

async function find(client: ServiceClient, id: string, wait?: boolean): Promise<Result | undefined> {
  if (!/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(id)) return newestSolution(client, id);
  const job = await unlessMissing(client.get<Job>(route`/v1/jobs/${id}`));
  return job ? madeBy(client, await finished(client, job, wait)) : findResult(client, id);
}

export async function runGet(id: string, flags: GetFlags): Promise<void> {
  const client = new ServiceClient(flags);
  const result = await find(client, id, flags.wait);
  if (!result) {
    const hint = client.hasKey ? '' : ' Give your key by --key or KALVI_KEY.';
    throw new CommandError('not-found', `Nothing has the id or database name "${id}", or it is private.${hint}`);
  }
  const { out } = flags;
  const files = out ? (await saveResult(client, result, out)).map((name) => join(out, name)) : [];
  if (flags.json) return printJson(result.document);
  [result.kind.describe(result.document), ...files].forEach((line) => printLine(line));
  printWarnings(result.document.warnings ?? []);
}
