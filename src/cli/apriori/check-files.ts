import { statSync } from 'node:fs';
import { join } from 'node:path';
import { checkProduct } from '../../apriori/product-data.js';
import { listProductFiles } from '../../vlbi/apriori/product-folder.js';
import { InputError } from '../../vlbi/data/diagnostics.js';
import { readInputFile } from '../offline/inputs.js';
import { type Failure, printFailure, printJson, printLine, printNotice, toFailure } from '../offline/output.js';

interface Checked {
  file: string;
  product?: Omit<ReturnType<typeof checkProduct>, 'content' | 'preference' | 'fileName'>;
  /** A file in a folder that is no product, such as a ReadMe. */
  skipped?: true;
  error?: Failure;
}

function checkFile(file: string, inFolder: boolean): Checked {
  try {
    const { contentHash, kind, format, edition, sizeBytes, entries, start, end, warnings } = checkProduct({
      bytes: readInputFile(file),
      fileName: file,
    });
    return { file, product: { contentHash, kind, format, edition, sizeBytes, entries, start, end, warnings } };
  } catch (error) {
    const unknown = error instanceof InputError && error.code === 'unknown-product';
    return inFolder && unknown ? { file, skipped: true } : { file, error: toFailure(error, file) };
  }
}

function describe({ file, product }: Checked): string {
  const { contentHash, kind, edition, start, end } = product!;
  const span = start && end ? `, ${[start, end].map((date) => date.toISOString().slice(0, 10)).join(' to ')}` : '';
  return `${contentHash.slice(0, 12)}  ${kind.padEnd(25)}  ${edition}${span}  (${file})`;
}

/** Reads every row of the files, and of those in the folders. */
export function checkFiles(paths: string[], json: boolean): void {
  const results = paths.flatMap((path) =>
    statSync(path, { throwIfNoEntry: false })?.isDirectory()
      ? listProductFiles(path).map((name) => checkFile(join(path, name), true))
      : [checkFile(path, false)],
  );
  for (const result of results) {
    if (result.error) printFailure(result.error);
    else if (result.skipped) printNotice(`${result.file} is not an a priori product.`);
    else if (!json) printLine(describe(result));
    for (const { message } of result.product?.warnings ?? []) printNotice(`${result.file}: ${message}`);
  }
  if (json) printJson(results);
}
