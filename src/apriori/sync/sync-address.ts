import { z } from 'zod';
import { PRODUCT_KINDS } from '../../vlbi/apriori/product-kinds.js';
import { InputError } from '../../vlbi/data/diagnostics.js';
import type { CheckedProduct } from '../product-data.js';
import { download, type Downloaded, DownloadError, type DownloadLimits, type Validators } from './download.js';
import type { Address } from './sources.js';

export const syncOutcomeSchema = z
  .object({
    url: z.string(),
    kind: z.enum(PRODUCT_KINDS),
    status: z
      .enum(['updated', 'unchanged', 'absent', 'failed'])
      .describe(
        '"absent" is a daily or yearly file that the server does not have; after "failed" the old edition stays',
      ),
    edition: z.string().optional(),
    contentHash: z.string().optional(),
    reason: z.string().optional(),
  })
  .meta({ id: 'AprioriSyncOutcome' });

export type SyncOutcome = z.infer<typeof syncOutcomeSchema>;

/** What is held from an address. */
export type HeldEdition = Validators & Pick<CheckedProduct, 'contentHash' | 'edition' | 'sizeBytes' | 'end'>;

export interface Synced {
  outcome: SyncOutcome;
  /** If the server sent a file that is good, changed or not. */
  fetched?: { product: CheckedProduct; validators: Validators };
}

/** Providers add to their files, and seldom take out more than this share. */
const LARGEST_LOSS = 0.1;
const LINE_ENDS = [0x0a, 0x0d];

/** A file that stops at the end of a row reads well, so it takes more than the parser to see that it is cut off. */
function whyRefused(
  address: Address,
  product: CheckedProduct,
  reply: Downloaded,
  held?: HeldEdition,
): string | undefined {
  if (product.kind !== address.kind)
    return `Expected a product of the kind ${address.kind}, but it is ${product.kind}.`;
  if (!reply.delimited && !LINE_ENDS.includes(product.content.at(-1)!))
    return 'The download was cut off within a line.';
  if (held?.end && product.end && product.end < held.end)
    return 'It ends earlier than the edition that is held: it may be cut off.';
  if (held && product.sizeBytes < (1 - LARGEST_LOSS) * held.sizeBytes) {
    return `It has ${product.sizeBytes} bytes and the edition that is held ${held.sizeBytes}: it may be cut off.`;
  }
  return undefined;
}

/** Fetches and checks one file. What goes wrong with it becomes the outcome, and stops no other. */
export async function syncAddress(
  address: Address,
  held: HeldEdition | undefined,
  limits: DownloadLimits,
  check: (bytes: Uint8Array, fileName: string) => CheckedProduct | Promise<CheckedProduct>,
): Promise<Synced> {
  const { url, kind } = address;
  const holding = (status: SyncOutcome['status'], { edition, contentHash }: HeldEdition): SyncOutcome => ({
    url,
    kind,
    status,
    edition,
    contentHash,
  });
  try {
    const reply = await download(url, held ?? {}, limits);
    if (reply === 'unchanged') return { outcome: holding('unchanged', held!) };
    const product = await check(reply.bytes, address.fileName);
    const reason = whyRefused(address, product, reply, held);
    if (reason) return { outcome: { url, kind, status: 'failed', reason } };
    return {
      outcome: holding(product.contentHash === held?.contentHash ? 'unchanged' : 'updated', product),
      fetched: { product, validators: { etag: reply.etag, lastModified: reply.lastModified } },
    };
  } catch (error) {
    if (!(error instanceof DownloadError || error instanceof InputError)) throw error;
    const absent = address.dated && error instanceof DownloadError && error.httpStatus === 404;
    return { outcome: { url, kind, status: absent ? 'absent' : 'failed', reason: error.message } };
  }
}
