import { solveOptionsSchema } from '../../../vlbi/analysis/solve-options.js';
import { listProductFiles } from '../../../vlbi/apriori/product-folder.js';
import { InputError } from '../../../vlbi/data/diagnostics.js';
import { parseOptions } from '../../../vlbi/data/option-fields.js';
import { inFile } from '../../../vlbi/formats/in-file.js';
import { readOpt } from '../../../vlbi/formats/opt.js';
import { decodeText } from '../../../vlbi/formats/text.js';
import type { OfflineFlags } from '../flags.js';
import { readInputFile, readOptionsFlag } from '../inputs.js';
import { makeFolder } from '../output.js';
import { loadProducts } from '../products.js';
import { defaultThreadCount, solveInThreads } from './pool.js';
import { SolveReport } from './report.js';
import { solveFile, type SolveSettings } from './solve-file.js';
import { planTogether, solveTogether } from './solve-together.js';

export interface SolveFlags extends OfflineFlags {
  opt?: string;
  jobs?: number;
}

function withOptFile(options: Record<string, unknown>, path: string): Record<string, unknown> {
  if (options.opt !== undefined)
    throw new InputError('invalid-option', 'Give an OPT file either here or by --opt.', { field: 'opt' });
  const opt = decodeText(readInputFile(path));
  inFile(path, () => readOpt(opt));
  return { ...options, opt };
}

/** What would fail for every file fails here, once and before any work. */
function checkedSettings(flags: SolveFlags): SolveSettings {
  const given = readOptionsFlag(flags.options);
  const options = flags.opt ? withOptFile(given, flags.opt) : given;
  const { input, validateOnly } = parseOptions(solveOptionsSchema, options);
  const aprioriDirs = flags.apriori ?? [];
  aprioriDirs.forEach((dir) => listProductFiles(dir));
  if (!validateOnly) makeFolder(flags.out);
  return { aprioriDirs, options, input, validateOnly };
}

function solveHere(files: string[], settings: SolveSettings, report: SolveReport): void {
  const products = loadProducts(settings.aprioriDirs);
  for (const [index, file] of files.entries()) {
    report.outcome(
      index,
      solveFile(file, settings, products, (fraction) => report.progress(index, fraction)),
    );
  }
}

export async function runSolve(files: string[], flags: SolveFlags): Promise<void> {
  const settings = checkedSettings(flags);
  const report = new SolveReport(files, flags);
  const threads = Math.min(files.length, flags.jobs ?? defaultThreadCount());
  const { continuous } = parseOptions(solveOptionsSchema, settings.options);
  if (continuous && files.length > 1) (settings.validateOnly ? planTogether : solveTogether)(files, settings, report);
  else if (threads > 1) await solveInThreads(files, settings, threads, report);
  else solveHere(files, settings, report);
  report.finish();
}
