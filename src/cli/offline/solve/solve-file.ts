import { planSolve, type SolvePlan } from '../../../vlbi/analysis/plan-solve.js';
import { solveSession } from '../../../vlbi/analysis/solve-session.js';
import type { ProductSet } from '../../../vlbi/apriori/product-set.js';
import type { ProgressListener } from '../../../vlbi/data/diagnostics.js';
import type { Session } from '../../../vlbi/data/session.js';
import type { Solution, SolveResult } from '../../../vlbi/data/solution.js';
import type { InputOptions } from '../../../vlbi/formats/input-options.js';
import { readSessionAt } from '../../../vlbi/formats/read-session.js';
import { writeSinex } from '../../../vlbi/formats/sinex/index.js';
import { observationsCsv, residualsCsv, seriesCsv } from '../../../vlbi/formats/solution-csv.js';
import { epochFromDate } from '../../../vlbi/time/epoch.js';
import { onPath } from '../file-errors.js';
import { type Failure, jsonText, toFailure } from '../output.js';

/** What all files of one command share. It can be sent to a worker thread. */
export interface SolveSettings {
  aprioriDirs: string[];
  /** As the user gave them. */
  options: Record<string, unknown>;
  input?: InputOptions;
  validateOnly: boolean;
}

export interface SolvedFile extends Pick<Solution, 'statistics' | 'warnings'> {
  status: 'solved';
  session: string;
  /** Contents by file name. */
  outputs: Record<string, string>;
}

export type FileOutcome =
  SolvedFile | { status: 'validated'; session: string; plan: SolvePlan } | { status: 'failed'; error: Failure };

export const failedOn = (file: string, error: unknown): FileOutcome => ({
  status: 'failed',
  error: toFailure(error, file),
});

export const readSessionFile = (file: string, { input }: SolveSettings): Session =>
  onPath(file, () => readSessionAt(file, input));

export function toSolvedFile({ solution, residuals, series, normalEquations }: SolveResult): SolvedFile {
  const outputs = {
    'observations.csv': observationsCsv(residuals),
    'residuals.csv': residualsCsv(residuals),
    'series.csv': seriesCsv(series),
    'solution.snx': writeSinex(normalEquations, { created: epochFromDate(new Date()) }),
    'solution.json': jsonText(solution),
  };
  return {
    status: 'solved',
    session: solution.session.name,
    statistics: solution.statistics,
    warnings: solution.warnings,
    outputs,
  };
}

/** Never throws, so that one bad file does not stop the others. */
export function solveFile(
  file: string,
  settings: SolveSettings,
  products: ProductSet,
  onProgress: ProgressListener,
): FileOutcome {
  try {
    const session = readSessionFile(file, settings);
    if (settings.validateOnly)
      return { status: 'validated', session: session.name, plan: planSolve(session, products, settings.options) };
    return toSolvedFile(solveSession(session, products, settings.options, { onProgress }));
  } catch (error) {
    return failedOn(file, error);
  }
}
