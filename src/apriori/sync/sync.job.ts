import type { EntityManager } from 'typeorm';
import { z } from 'zod';
import { type JobCheck, type JobHandler, JobType, type RunningJob, type SubmittedJob } from '../../jobs/index.js';
import { containerLimits, Problem, settings } from '../../platform/index.js';
import { BYTES_PER_MB } from '../../platform/settings.js';
import { checkProductTask } from '../product-data.js';
import { ProductStore } from '../product-store.js';
import { StoredDownload, StoredProduct } from '../product.entity.js';
import { type Address, listAddresses, readSources, type SyncOptions, syncOptionsSchema } from './sources.js';
import { type HeldEdition, syncAddress, type Synced, syncOutcomeSchema } from './sync-address.js';

const resultSchema = z.object({
  updated: z.int(),
  failed: z.int(),
  files: z.array(syncOutcomeSchema),
});

/** Only the operator says where the service connects to: a request cannot name an address. */
function configuredAddresses(options: SyncOptions): Address[] {
  const { aprioriSources } = settings();
  if (aprioriSources) return listAddresses(readSources(aprioriSources), options);
  throw new Problem(
    409,
    'no-apriori-sources',
    'No addresses are configured. Start the service with KALVI_APRIORI_SOURCES.',
  );
}

async function heldEdition(manager: EntityManager, url: string): Promise<HeldEdition | undefined> {
  const last = await manager.findOneBy(StoredDownload, { url });
  const product = last && (await manager.findOneBy(StoredProduct, { id: last.productId }));
  return product ? { ...last, ...product } : undefined;
}

@JobType({
  name: 'apriori-sync',
  summary: 'Fetch current a priori products from the configured addresses',
  access: 'admin',
  request: syncOptionsSchema,
  result: resultSchema,
})
export class SyncJob implements JobHandler<SyncOptions, Synced[]> {
  constructor(private readonly products: ProductStore) {}

  check({ request }: SubmittedJob<SyncOptions>): JobCheck {
    configuredAddresses(request);
    return {};
  }

  async plan({ request }: SubmittedJob<SyncOptions>): Promise<{ addresses: Address[] }> {
    return { addresses: configuredAddresses(request) };
  }

  async run(job: RunningJob<SyncOptions>): Promise<Synced[]> {
    const addresses = configuredAddresses(job.request);
    const limits = { ...job.request, maxBytes: settings().maxUploadMb * BYTES_PER_MB, signal: job.signal };
    const synced: Synced[] = [];
    for (const address of addresses) {
      job.onProgress(synced.length / addresses.length, address.fileName);
      const held = await heldEdition(job.manager, address.url);
      synced.push(
        await syncAddress(address, held, limits, (bytes, fileName) =>
          job.compute(checkProductTask, { bytes, fileName, limits: containerLimits() }),
        ),
      );
    }
    if (synced.some(({ outcome }) => outcome.status !== 'failed')) return synced;
    const reasons = synced.slice(0, 5).map(({ outcome }) => `${outcome.url}: ${outcome.reason}`);
    throw new Problem(502, 'sync-failed', `No file could be fetched. ${reasons.join(' ')}`);
  }

  async store(
    job: RunningJob<SyncOptions>,
    synced: Synced[],
    manager: EntityManager,
  ): Promise<z.infer<typeof resultSchema>> {
    for (const { outcome, fetched } of synced) {
      if (!fetched) continue;
      const { id, isNew } = await this.products.save(manager, fetched.product, job.caller);
      await manager.upsert(StoredDownload, { url: outcome.url, productId: id, ...fetched.validators }, ['url']);
      if (!isNew) outcome.status = 'unchanged';
    }
    const files = synced.map(({ outcome }) => outcome);
    const count = (wanted: string): number => files.filter(({ status }) => status === wanted).length;
    return { updated: count('updated'), failed: count('failed'), files };
  }
}
