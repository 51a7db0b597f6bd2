import { join } from 'node:path';
import { loadProductFolder } from '../../vlbi/apriori/product-folder.js';
import { ProductSet } from '../../vlbi/apriori/product-set.js';
import { printNotice } from './output.js';

/** The products in the folders of --apriori; with none, the empty set. Files that are no product are reported. */
export function loadProducts(
  dirs: readonly string[] = [],
  notify: (message: string) => void = printNotice,
): ProductSet {
  const products = dirs.flatMap((dir) => {
    const folder = loadProductFolder(dir);
    for (const { fileName, reason } of folder.skipped) notify(`${join(dir, fileName)} is skipped. ${reason}`);
    if (folder.products.length === 0) notify(`${dir} holds no a priori products.`);
    return folder.products;
  });
  return new ProductSet([...new Map(products.map((product) => [product.id, product])).values()]);
}
