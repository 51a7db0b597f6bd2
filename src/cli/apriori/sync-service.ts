import type { SyncOptions } from '../../apriori/sync/sources.js';
import type { SyncOutcome } from '../../apriori/sync/sync-address.js';
import type { ProgressListener } from '../../vlbi/data/diagnostics.js';
import { resultOf, submitJob, waitForJob } from '../client/jobs.js';
import type { ServiceClient } from '../client/service-client.js';

/** Has a running service fetch from its own configured addresses, and waits for the job. */
export async function syncService(
  client: ServiceClient,
  options: SyncOptions,
  onProgress: ProgressListener,
): Promise<SyncOutcome[]> {
  const { id } = await submitJob(client, { type: 'apriori-sync', ...options });
  return resultOf(await waitForJob<{ files: SyncOutcome[] }>(client, id, onProgress)).files;
}
