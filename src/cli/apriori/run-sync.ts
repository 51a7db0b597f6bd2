import { listAddresses, readSources, type SyncOptions, syncOptionsSchema } from '../../apriori/sync/sources.js';
import type { SyncOutcome } from '../../apriori/sync/sync-address.js';
import type { ProgressListener } from '../../vlbi/data/diagnostics.js';
import { parseOptions } from '../../vlbi/data/option-fields.js';
import type { ClientFlags } from '../client/flags.js';
import { ServiceClient } from '../client/service-client.js';
import { printFailure, printJson, printLine } from '../offline/output.js';
import { progressBar } from '../offline/progress.js';
import { syncFolder } from './sync-folder.js';
import { syncService } from './sync-service.js';

export interface SyncFlags extends ClientFlags {
  out?: string;
  sources?: string;
  kind?: string[];
  from?: string;
  to?: string;
  timeout?: number;
  retries?: number;
}

function sync(
  { out, sources, url, key }: SyncFlags,
  options: SyncOptions,
  onProgress: ProgressListener,
): Promise<SyncOutcome[]> {
  if (out === undefined) {
    if (sources) throw new Error('--sources goes with --out. A service fetches from its own KALVI_APRIORI_SOURCES.');
    return syncService(new ServiceClient({ url, key }), options, onProgress);
  }
  const configured = sources ?? process.env.KALVI_APRIORI_SOURCES;
  if (!configured)
    throw new Error(
      'No addresses are configured. Give --sources with a JSON file, or "providers" for the built-in list.',
    );
  return syncFolder(out, listAddresses(readSources(configured), options), options, onProgress);
}

export async function runSync(flags: SyncFlags): Promise<void> {
  const { kind: kinds, from, to, timeout: timeoutSeconds, retries } = flags;
  const options = parseOptions(syncOptionsSchema, { kinds, from, to, timeoutSeconds, retries });
  const bar = progressBar();
  const outcomes = await sync(flags, options, bar.update).finally(bar.clear);
  for (const { status, url, edition, reason } of outcomes) {
    if (status === 'failed') printFailure({ code: 'sync-failed', message: `${url}: ${reason}` });
    else if (!flags.json) printLine(`${status.padEnd(9)}  ${url}${edition ? `  (${edition})` : ''}`);
  }
  if (flags.json) printJson(outcomes);
}
