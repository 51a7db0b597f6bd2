import { importSinex, outlineSinex } from '../../vlbi/combination/import-sinex.js';
import type { StackedFrame } from '../../vlbi/combination/stack/stack-result.js';
import { summariseWarnings } from '../../vlbi/combination/stack/stack-warnings.js';
import { Stack } from '../../vlbi/combination/stack/stack.js';
import type { ProgressListener, Warning } from '../../vlbi/data/diagnostics.js';
import { writeFrameSinex, writeFrameSsc } from '../../vlbi/formats/frame-export/index.js';
import { inFile } from '../../vlbi/formats/in-file.js';
import { readSinex } from '../../vlbi/formats/sinex/index.js';
import type { OfflineFlags } from '../offline/flags.js';
import { readInputFile, readOptionsFlag } from '../offline/inputs.js';
import * as output from '../offline/output.js';
import { loadProducts } from '../offline/products.js';
import { progressBar } from '../offline/progress.js';
import { filesIn } from './sinex-files.js';

/** Listing a file is about this part of the work. */
const LISTING_SHARE = 0.25;

/** Runs work on one file, and tells whether it went well. */
type Attempt = (file: string, work: () => void) => boolean;

function stackFiles(files: string[], newStack: () => Stack, attempt: Attempt, report: ProgressListener): StackedFrame {
  const stack = newStack();
  const listed = files.filter((fileName, k) => {
    report((LISTING_SHARE * k) / files.length, fileName);
    return attempt(fileName, () => {
      const file = readSinex(readInputFile(fileName), { fileName });
      stack.list(inFile(fileName, () => outlineSinex(file)));
    });
  });
  const sound: { fileName: string; warnings: Warning[] }[] = [];
  listed.forEach((fileName, k) => {
    report(LISTING_SHARE + ((1 - LISTING_SHARE) * k) / listed.length, fileName);
    let imported: ReturnType<typeof importSinex> | undefined;
    attempt(fileName, () => (imported = importSinex(readInputFile(fileName), { fileName })));
    if (!imported) return;
    if (sound.push({ fileName, warnings: imported.warnings }) > k) stack.add(imported.equations);
  });
  if (sound.length === listed.length) return stack.solve(summariseWarnings(sound));
  // A damaged matrix shows only now, when the stack has been planned with that session in it.
  const soundFiles = sound.map(({ fileName }) => fileName);
  return stackFiles(soundFiles, newStack, attempt, report);
}

export function runStack(paths: string[], flags: OfflineFlags): void {
  const options = readOptionsFlag(flags.options);
  const products = loadProducts(flags.apriori);
  const bar = progressBar();
  const failures: output.Failure[] = [];
  const attempt: Attempt = (file, work) => {
    try {
      work();
      return true;
    } catch (error) {
      bar.clear();
      failures.push(output.toFailure(error, file));
      output.printFailure(failures.at(-1)!);
      return false;
    }
  };
  const files: string[] = [];
  for (const path of paths) attempt(path, () => files.push(...filesIn(path)));
  let frame: StackedFrame;
  try {
    frame = stackFiles([...new Set(files)], () => new Stack(products, options), attempt, bar.update);
  } finally {
    bar.clear();
  }
  output.writeOutputs(flags.out, {
    'frame.json': output.jsonText(frame),
    'frame.snx': writeFrameSinex({ frame, series: [] }),
    'frame.ssc': writeFrameSsc({ frame, series: [] }),
  });
  const { sessions, stations, sources, chi2PerDof, warnings } = frame;
  if (flags.json) {
    const counts = { sessions, stations: stations.length, sources: sources.length };
    return output.printJson({ out: flags.out, ...counts, chi2PerDof, warnings, failures });
  }
  output.printWarnings(warnings);
  const fit = chi2PerDof === undefined ? '' : `, χ² per degree of freedom ${chi2PerDof.toFixed(2)}`;
  output.printLine(`${sessions} sessions, ${stations.length} stations, ${sources.length} sources${fit}: ${flags.out}`);
}
