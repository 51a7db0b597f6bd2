import { z } from 'zod';
import { InputError } from '../data/diagnostics.js';
import { PRODUCT_KINDS, type ProductKind } from './product-kinds.js';

export const aprioriEditionsSchema = z
  .strictObject({
    editions: z
      .array(z.string().trim().min(1).max(255))
      .max(500)
      .default([])
      .describe(
        'Products to use in place of the defaults of their kinds: each an id (or its first 8 characters or more), ' +
          'an edition such as "14 C04" or "ITRF2020", or a file name',
      ),
    without: z
      .array(z.enum(PRODUCT_KINDS))
      .default([])
      .describe('Kinds of product to do without, as if none were loaded'),
  })
  .describe('Which a priori products to use');

export type AprioriEditions = z.output<typeof aprioriEditionsSchema>;

/** What is known of a product without reading it again. */
export interface ProductLabel {
  readonly id: string;
  readonly kind: ProductKind;
  readonly fileName: string;
  readonly edition: string;
  readonly entries: number;
  readonly preference: readonly number[];
}

const plain = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');

function productsNamed<Label extends ProductLabel>(products: readonly Label[], name: string): Label[] {
  // In the service, the id of an analyst's own upload has the owner after the hash.
  const hash = /^([\da-f]{8,63}$|[\da-f]{64})/i.exec(name)?.[0].toLowerCase();
  const byId = hash ? products.filter(({ id }) => id.startsWith(hash)) : [];
  if (byId.length > 0) return byId;
  const byFile = products.filter(({ fileName }) => fileName === name || fileName.endsWith(`/${name}`));
  return byFile.length > 0 ? byFile : products.filter(({ edition }) => plain(edition) === plain(name));
}

/** The products that the names stand for. A name that fits none is an error. */
export function findEditions<Label extends ProductLabel>(
  products: readonly Label[],
  names: readonly string[],
): Label[] {
  return names.flatMap((name, index) => {
    const found = productsNamed(products, name);
    if (found.length > 0) return found;
    const known = [...new Set(products.map(({ edition }) => edition))].slice(0, 40).join(', ') || 'none';
    throw new InputError('unknown-edition', `No a priori product is called "${name}". The editions are: ${known}.`, {
      field: `apriori.editions.${index}`,
    });
  });
}

/** Of each kind that the options name an edition of, only what they name. */
export function restrictToEditions<Label extends ProductLabel>(
  products: readonly Label[],
  { editions = [], without = [] }: Partial<AprioriEditions>,
): Label[] {
  const named = new Set(findEditions(products, editions));
  const replacedKinds = new Set([...named].map(({ kind }) => kind));
  return products.filter(
    (product) => !without.includes(product.kind) && (named.has(product) || !replacedKinds.has(product.kind)),
  );
}

function comparePreference(a: ProductLabel, b: ProductLabel): number {
  const [first, second] = [a, b].map(({ preference, entries }) => [...preference, entries]);
  const differing = first.findIndex((value, index) => value !== (second[index] ?? 0));
  return differing >= 0 ? (second[differing] ?? 0) - first[differing] : a.id.localeCompare(b.id);
}

/** Orders the products of one kind, the best default first. Those with a preferred id go before all others. */
export function rankEditions<Label extends ProductLabel>(
  products: readonly Label[],
  preferredIds: readonly string[],
): Label[] {
  const preferred = ({ id }: Label): number => Number(preferredIds.includes(id));
  return products.toSorted((a, b) => preferred(b) - preferred(a) || comparePreference(a, b));
}
