// The forms in which products travel between the database and a compute process. Nothing here loads Nest.
import { defineTask } from '../platform/compute/task.js';
import type { ProductKind } from '../vlbi/apriori/product-kinds.js';
import { ProductSet } from '../vlbi/apriori/product-set.js';
import { openProduct, parseProduct, type Product } from '../vlbi/apriori/product.js';
import { InputError, type Warning } from '../vlbi/data/diagnostics.js';
import { type ContainerLimits, decompress } from '../vlbi/formats/containers/index.js';
import { inFile } from '../vlbi/formats/in-file.js';
import { epochFromMjd, toDate } from '../vlbi/time/epoch.js';

/** A file that has been checked in full. */
export interface CheckedProduct {
  contentHash: string;
  kind: ProductKind;
  format: string;
  edition: string;
  fileName: string;
  sizeBytes: number;
  entries: number;
  preference: number[];
  start: Date | null;
  end: Date | null;
  /** For whoever brings the file; they are not stored. */
  warnings: Warning[];
  /** Unpacked. */
  content: Uint8Array;
}

export interface ProductFileInput {
  bytes: Uint8Array;
  fileName?: string;
  limits?: ContainerLimits;
}

export function checkProduct({ bytes, fileName, limits }: ProductFileInput): CheckedProduct {
  const content = inFile(fileName, () => decompress(bytes, limits));
  const {
    id,
    kind,
    format,
    edition,
    entries,
    preference,
    span,
    warnings = [],
  } = parseProduct(content, fileName, limits);
  return {
    ...{ contentHash: id, kind, format, edition, entries, content },
    fileName: fileName?.replace(/\.(gz|Z)$/, '') || `${kind}-${id.slice(0, 8)}`,
    sizeBytes: content.length,
    preference: [...preference],
    warnings: [...warnings],
    start: span ? toDate(epochFromMjd(span.startMjd)) : null,
    end: span ? toDate(epochFromMjd(span.endMjd)) : null,
  };
}

export const checkProductTask = defineTask(import.meta.url, 'check product', checkProduct);

/** What `AprioriService.select` gives and `openProducts` takes. */
export interface ProductSelection {
  /** `id` is that of the stored product. */
  products: { id: string; fileName: string }[];
  /** Content hashes. */
  preferredIds: string[];
}

/** Of unpacked content; parsed, it takes a few times as much memory. */
const CACHED_BYTES = 48 * 2 ** 20;

/** By id and file name, in order of last use. */
const cache = new Map<string, { product: Product; sizeBytes: number }>();

function trimCache(): void {
  let totalBytes = [...cache.values()].reduce((sum, { sizeBytes }) => sum + sizeBytes, 0);
  for (const [key, { sizeBytes }] of cache) {
    if (totalBytes <= CACHED_BYTES) return;
    cache.delete(key);
    totalBytes -= sizeBytes;
  }
}

async function cachedProduct(
  id: string,
  fileName: string,
  fetchContent: (id: string) => Promise<Uint8Array>,
): Promise<Product> {
  const key = `${id} ${fileName}`;
  let entry = cache.get(key);
  if (!entry) {
    const content = await fetchContent(id);
    const product = openProduct(content, fileName);
    if (!product)
      throw new InputError('unknown-product', `The stored product ${id} cannot be read.`, { file: fileName });
    entry = { product, sizeBytes: content.length };
  }
  cache.delete(key);
  cache.set(key, entry);
  return entry.product;
}

/** In a compute process: the selected products, each fetched and parsed once however many jobs use it. */
export async function openProducts(
  selection: ProductSelection,
  fetchContent: (id: string) => Promise<Uint8Array>,
): Promise<ProductSet> {
  const products: Product[] = [];
  for (const { id, fileName } of selection.products) products.push(await cachedProduct(id, fileName, fetchContent));
  trimCache();
  return new ProductSet(products, selection.preferredIds);
}
