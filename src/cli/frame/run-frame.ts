import { InputError } from '../../vlbi/data/diagnostics.js';
import type { Frame, FrameResult } from '../../vlbi/data/frame.js';
import { parseOptions } from '../../vlbi/data/option-fields.js';
import * as formats from '../../vlbi/formats/frame-export/index.js';
import { filterFrame } from '../../vlbi/frames/filter-frame.js';
import { frameOptionsSchema } from '../../vlbi/frames/frame-options.js';
import { readPositions } from '../../vlbi/frames/read-positions.js';
import type { OfflineFlags } from '../offline/flags.js';
import { readInputFile, readOptionsFlag } from '../offline/inputs.js';
import * as output from '../offline/output.js';
import { loadProducts } from '../offline/products.js';
import { progressBar } from '../offline/progress.js';
import { filesIn } from '../stack/sinex-files.js';

/** The share of the progress bar that reading takes. */
const READING = 0.3;

const filesOf = (result: FrameResult): Record<string, string> => ({
  'frame.json': output.jsonText(result.frame),
  'series.csv': formats.writeFrameSeriesCsv(result.series),
  'residuals.csv': formats.writeFrameResidualsCsv(result.series),
  'frame.snx': formats.writeFrameSinex(result),
  'frame.ssc': formats.writeFrameSsc(result),
  'frame.csv': formats.writeFrameCsv(result),
});

const summaryOf = ({ stations, sessions, start, end, breaks, proposedBreaks, warnings }: Frame) =>
  ({
    stations: stations.length,
    sessions,
    start,
    end,
    outliers: stations.reduce((sum, { outliers = 0 }) => sum + outliers, 0),
    breaks: breaks.length,
    proposedBreaks,
    warnings,
  }) as const;

function printSummary(frame: Frame, out: string): void {
  const { stations, sessions, start, end, outliers, breaks, proposedBreaks = [] } = summaryOf(frame);
  output.printWarnings(frame.warnings);
  const span = `${start.slice(0, 10)} to ${end.slice(0, 10)}`;
  output.printLine(
    `${out}: stations ${stations}, sessions ${sessions} (${span}), breaks ${breaks}, outliers ${outliers}`,
  );
  for (const { station, epoch, zScore } of proposedBreaks) {
    output.printLine(`Proposed break: ${station} near ${epoch.slice(0, 10)}, z = ${zScore?.toFixed(1)}`);
  }
}

/** A file that cannot be read is reported, and the frame is built from the others. */
export function runFrame(paths: string[], flags: OfflineFlags): void {
  const rawOptions = readOptionsFlag(flags.options);
  const { covariance } = parseOptions(frameOptionsSchema, rawOptions);
  const products = loadProducts(flags.apriori);
  const bar = progressBar();
  const failures: output.Failure[] = [];
  const fail = (error: unknown, file?: string): void => {
    bar.clear();
    failures.push(output.toFailure(error, file));
    output.printFailure(failures[failures.length - 1]);
  };
  const attempt = <Item>(file: string, work: () => Item[]): Item[] => {
    try {
      return work();
    } catch (error) {
      fail(error, file);
      return [];
    }
  };
  const files = paths.flatMap((path) => attempt(path, () => filesIn(path)));
  const sessions = files.flatMap((fileName, i) => {
    bar.update((READING * i) / files.length, `Reading ${fileName}`);
    return attempt(fileName, () => readPositions(readInputFile(fileName), { fileName, covariance, products }));
  });
  try {
    if (sessions.length === 0) throw new InputError('no-positions', 'No file could be read, so there is no frame.');
    const result = filterFrame(sessions, products, rawOptions, (part, stage) =>
      bar.update(READING + (1 - READING) * part, stage),
    );
    output.writeOutputs(flags.out, filesOf(result));
    bar.clear();
    if (flags.json) output.printJson({ out: flags.out, ...summaryOf(result.frame), failures });
    else printSummary(result.frame, flags.out);
  } catch (error) {
    fail(error);
    if (flags.json) output.printJson({ failures });
  }
}
