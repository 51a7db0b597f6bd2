import { planSolve, type SolvePlan } from '../../../vlbi/analysis/plan-solve.js';
import { continuousOrder, solveContinuous } from '../../../vlbi/analysis/solve-continuous.js';
import { InputError, type Warning } from '../../../vlbi/data/diagnostics.js';
import type { Session } from '../../../vlbi/data/session.js';
import { loadProducts } from '../products.js';
import type { SolveReport } from './report.js';
import { failedOn, readSessionFile, type SolveSettings, toSolvedFile } from './solve-file.js';

function problemOfRun(sessions: Session[], options: unknown): Warning | undefined {
  try {
    continuousOrder(sessions, options);
    return undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { code: error.code, message: error.message };
  }
}

/** The dry run of `solveTogether`: what stops the run is a problem of each of its files. */
export function planTogether(files: string[], settings: SolveSettings, report: SolveReport): void {
  const products = loadProducts(settings.aprioriDirs);
  const read: Session[] = [];
  const planned = files.flatMap((file, index): { index: number; session: Session; plan: SolvePlan }[] => {
    try {
      const session = readSessionFile(file, settings);
      read.push(session);
      return [{ index, session, plan: planSolve(session, products, settings.options) }];
    } catch (error) {
      report.outcome(index, failedOn(file, error));
      return [];
    }
  });
  // A session that is left out may open a gap.
  const kept = planned.filter(({ plan }) => plan.solvable).map(({ session }) => session);
  const ofRun = problemOfRun(read, settings.options) ?? problemOfRun(kept, settings.options);
  for (const { index, session, plan } of planned) {
    const problem = plan.problem ?? ofRun;
    report.outcome(index, {
      status: 'validated',
      session: session.name,
      plan: { ...plan, solvable: !problem, problem },
    });
  }
}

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
