import { solveContinuous } from '../../../vlbi/analysis/solve-continuous.js';
import { InputError } from '../../../vlbi/data/diagnostics.js';
import type { Session } from '../../../vlbi/data/session.js';
import { loadProducts } from '../products.js';
import type { SolveReport } from './report.js';
import { failedOn, readSessionFile, type SolveSettings, toSolvedFile } from './solve-file.js';

/** Solves the files as one continuous run. One that cannot be read or solved is reported and left out of it. */
export function solveTogether(files: string[], settings: SolveSettings, report: SolveReport): void {
  const products = loadProducts(settings.aprioriDirs);
  const sessions = new Map<number, Session>();
  const fail = (index: number, error: unknown): void => {
    sessions.delete(index);
    report.outcome(index, failedOn(files[index], error));
  };
  files.forEach((file, index) => {
    try {
      sessions.set(index, readSessionFile(file, settings));
    } catch (error) {
      fail(index, error);
    }
  });

  while (sessions.size > 0) {
    const indices = [...sessions.keys()];
    const onProgress = (fraction: number): void => indices.forEach((index) => report.progress(index, fraction));
    try {
      const results = solveContinuous([...sessions.values()], products, settings.options, { onProgress });
      return results.forEach((result, k) => report.outcome(indices[k], toSolvedFile(result)));
    } catch (error) {
      const culprit = indices.find(
        (index) => error instanceof InputError && error.position.file === sessions.get(index)!.name,
      );
      for (const index of culprit === undefined ? indices : [culprit]) fail(index, error);
    }
  }
}
