import type { SyncOptions } from '../../apriori/sync/sources.js';
import type { SyncOutcome } from '../../apriori/sync/sync-address.js';
import type { ProgressListener } from '../../vlbi/data/diagnostics.js';

interface SyncJob {
  id: string;
  status: string;
  progress: number;
  result?: { files: SyncOutcome[] };
  error?: { detail: string };
}

async function call(url: string, key: string | undefined, body?: object): Promise<SyncJob> {
  const headers = { 'content-type': 'application/json', ...(key && { authorization: `Bearer ${key}` }) };
  const response = await fetch(url, { method: body ? 'POST' : 'GET', headers, body: JSON.stringify(body) }).catch(
    () => {
      throw new Error(`The service at ${new URL(url).origin} does not answer. To fetch into a folder, give --out.`);
    },
  );
  const reply = (await response.json().catch(() => ({}))) as SyncJob & { detail?: string };
  if (!response.ok || !reply.id) throw new Error(reply.detail ?? `The service answered ${response.status}.`);
  return reply;
}

/** Has a running service fetch from its own configured addresses, and waits for the job. */
export async function syncService(
  url: string,
  key: string | undefined,
  options: SyncOptions,
  onProgress: ProgressListener,
): Promise<SyncOutcome[]> {
  const jobs = new URL('v1/jobs', url.replace(/\/?$/, '/')).href;
  let job = await call(jobs, key, { type: 'apriori-sync', ...options });
  while (job.status === 'accepted' || job.status === 'running') {
    onProgress(job.progress, job.status);
    job = await call(`${jobs}/${job.id}?wait=2`, key);
  }
  if (!job.result) throw new Error(job.error?.detail ?? `The job is ${job.status}.`);
  return job.result.files;
}
