import { join } from 'node:path';
import { z } from 'zod';
import { checkProduct } from '../../apriori/product-data.js';
import type { Address, SyncOptions } from '../../apriori/sync/sources.js';
import { type HeldEdition, syncAddress, type SyncOutcome } from '../../apriori/sync/sync-address.js';
import { InputError, type ProgressListener } from '../../vlbi/data/diagnostics.js';
import { DEFAULT_CONTAINER_LIMITS } from '../../vlbi/formats/containers/index.js';
import { readJson } from '../../vlbi/formats/json.js';
import { readIfSound } from '../offline/inputs.js';
import { jsonText, makeFolder, writeOutputs } from '../offline/output.js';

/** Hidden, so that it is not taken for a product. Losing it costs only a download. */
const STATE_FILE = '.kalvi-sync.json';

/** By address. */
const stateSchema = z.record(
  z.string(),
  z.object({ contentHash: z.string(), etag: z.string().nullish(), lastModified: z.string().nullish() }),
);
type State = z.infer<typeof stateSchema>;

/** The validators count only while the file is the one that came with them. */
function heldEdition(dir: string, { url, fileName }: Address, state: State): HeldEdition | undefined {
  const product = readIfSound(join(dir, fileName), (bytes) => checkProduct({ bytes, fileName }));
  return product && product.contentHash === state[url]?.contentHash ? { ...state[url], ...product } : product;
}

function assertDistinctNames(addresses: Address[]): void {
  const urls = new Map<string, string>();
  for (const { url, fileName } of addresses) {
    if (urls.has(fileName))
      throw new InputError('invalid-option', `${urls.get(fileName)} and ${url} would both be saved as ${fileName}.`);
    urls.set(fileName, url);
  }
}

/** Keeps each product, unpacked, under the last part of its address. A file is replaced only by a sound one. */
export async function syncFolder(
  dir: string,
  addresses: Address[],
  options: SyncOptions,
  onProgress: ProgressListener,
): Promise<SyncOutcome[]> {
  assertDistinctNames(addresses);
  makeFolder(dir);
  const state = readIfSound(join(dir, STATE_FILE), (bytes) => stateSchema.safeParse(readJson(bytes)).data) ?? {};
  const limits = { ...options, maxBytes: DEFAULT_CONTAINER_LIMITS.maxUnpackedBytes };
  const outcomes: SyncOutcome[] = [];
  for (const address of addresses) {
    onProgress(outcomes.length / addresses.length, address.fileName);
    const held = heldEdition(dir, address, state);
    const { outcome, fetched } = await syncAddress(address, held, limits, (bytes, fileName) =>
      checkProduct({ bytes, fileName }),
    );
    outcomes.push(outcome);
    if (!fetched) continue;
    state[address.url] = { contentHash: fetched.product.contentHash, ...fetched.validators };
    const changed = outcome.status === 'updated' ? { [address.fileName]: fetched.product.content } : {};
    writeOutputs(dir, { ...changed, [STATE_FILE]: jsonText(state) });
  }
  return outcomes;
}
