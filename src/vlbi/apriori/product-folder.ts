import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../data/diagnostics.js';
import { decompress } from '../formats/containers/index.js';
import { inFile } from '../formats/in-file.js';
import { ProductSet } from './product-set.js';
import { openProduct, type Product, whyUnknown } from './product.js';

export interface SkippedFile {
  fileName: string;
  reason: string;
}

/** The products of a folder, with the files in it that are none. */
export class ProductFolder extends ProductSet {
  constructor(
    products: Product[],
    readonly skipped: readonly SkippedFile[],
  ) {
    super(products);
  }
}

function listFiles(root: string, folder: string, visited: Set<string>): string[] {
  const realPath = realpathSync(join(root, folder));
  if (visited.has(realPath)) return [];
  visited.add(realPath);
  const names = readdirSync(realPath).filter((name) => !name.startsWith('.'));
  return names.sort().flatMap((name) => {
    const path = folder ? `${folder}/${name}` : name;
    const entry = statSync(join(root, path), { throwIfNoEntry: false });
    if (entry?.isDirectory()) return listFiles(root, path, visited);
    return !entry || entry.isFile() ? [path] : [];
  });
}

/** The files of a folder and of those below it, relative to it. Hidden files are left out. */
export function listProductFiles(dir: string): string[] {
  try {
    return listFiles(dir, '', new Set());
  } catch (error) {
    const reason = `The folder of a priori products cannot be read (${(error as NodeJS.ErrnoException).code}).`;
    throw new InputError('apriori-folder-unreadable', reason, { file: dir });
  }
}

/** The unpacked content of one of a folder's files. */
export function readProductFile(dir: string, fileName: string): Buffer {
  try {
    return inFile(fileName, () => decompress(readFileSync(join(dir, fileName))));
  } catch (error) {
    if (error instanceof InputError) throw error;
    const reason = `The file cannot be read (${(error as NodeJS.ErrnoException).code}).`;
    throw new InputError('unreadable-file', reason, { file: fileName });
  }
}

/** Recognises every file of a folder by its content. A product is parsed when it is first used. */
export function loadProductFolder(dir: string): ProductFolder {
  const products: Product[] = [];
  const skipped: SkippedFile[] = [];
  for (const fileName of listProductFiles(dir)) {
    try {
      const content = readProductFile(dir, fileName);
      const product = openProduct(content, fileName);
      if (product) products.push(product);
      else skipped.push({ fileName, reason: whyUnknown(content) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      skipped.push({ fileName, reason: error.reason });
    }
  }
  return new ProductFolder(products, skipped);
}
