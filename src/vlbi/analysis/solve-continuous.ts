import { adjust, type FinalFit } from '../adjustment/adjustment.js';
import { smoothTogether } from '../adjustment/continuous/smooth-together.js';
import { inOrderOfTime } from '../adjustment/continuous/sequence.js';
import { withExternalZwd } from '../adjustment/external-zwd.js';
import { sessionNormalEquations } from '../adjustment/session-normal-equations.js';
import { residualTable } from '../adjustment/residual-table.js';
import { solutionDocument } from '../adjustment/solution-document.js';
import type { ProductSet } from '../apriori/product-set.js';
import { InputError, type ProgressListener } from '../data/diagnostics.js';
import type { NormalEquations } from '../data/normal-equations.js';
import { parseOptions } from '../data/option-fields.js';
import type { Session } from '../data/session.js';
import { sessionSpan } from '../data/session-span.js';
import type { SolveResult } from '../data/solution.js';
import { toMjd } from '../time/epoch.js';
import { type PreparedSolve, prepareSolve } from './prepare-solve.js';
import { solveOptionsSchema } from './solve-options.js';

/** Of the work, the part that editing the sessions one by one takes. */
const EDITING_SHARE = 0.75;

type Edited = PreparedSolve & { equations: NormalEquations };

export function checkContinuousOptions(options: unknown): void {
  if (parseOptions(solveOptionsSchema, options).mode === 'smoother') return;
  const reason = 'A continuous solution is smoothed. To filter several sessions forward, send them to one stream.';
  throw new InputError('invalid-option', reason, { field: 'mode' });
}

/** The sessions in order of time. Throws if they, or the options, allow no continuous solution. */
export function continuousOrder(sessions: Session[], options: unknown): Session[] {
  checkContinuousOptions(options);
  return inOrderOfTime(
    sessions.map((session) => {
      const { start, end } = sessionSpan(session);
      return { session, name: session.name, startMjd: toMjd(start), endMjd: toMjd(end) };
    }),
  ).map(({ session }) => session);
}

function editAlone(session: Session, products: ProductSet, options: unknown, onProgress: ProgressListener): Edited {
  try {
    const adjustment = prepareSolve(session, products, options);
    const { data, edits } = adjustment;
    const equations = sessionNormalEquations(data, edits, adjust(adjustment, onProgress).fit);
    if (!adjustment.options.includeModelTerms) data.linearisation.termsS = {};
    return { ...adjustment, equations };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.code, error.reason, { file: session.name, ...error.position });
  }
}

function resultOf(edited: Edited, { fit, probes }: FinalFit, continuousSessions: string[]): SolveResult {
  const { data, edits, options, external, equations } = edited;
  const residualM = Float64Array.from(fit.rowOf, (row) => fit.smoothed.residual[row] ?? NaN);
  const residuals = residualTable(data, edits.status, residualM, fit.varianceM2, options.includeModelTerms);
  const solution = withExternalZwd(solutionDocument(edited, fit, residuals), external, fit);
  return {
    // One set of options cannot state the decisions of several sessions.
    solution: { ...solution, continuousSessions, replayOptions: options },
    residuals,
    series: probes.read(fit),
    normalEquations: equations,
  };
}

/**
 * Solves consecutive sessions as one, and returns a result for each, in the order given. The normal equations are each
 * session's own, so that a stack counts every observation once.
 */
export function solveContinuous(
  sessions: Session[],
  products: ProductSet,
  options: unknown = {},
  { onProgress = () => undefined }: { onProgress?: ProgressListener } = {},
): SolveResult[] {
  const ordered = continuousOrder(sessions, options);
  const count = ordered.length;
  if (count === 0) throw new InputError('no-sessions', 'A continuous solution needs at least one session.');
  const edited = ordered.map((session, k) =>
    editAlone(session, products, options, (fraction) =>
      onProgress((EDITING_SHARE * (k + fraction)) / count, `editing ${session.name}`),
    ),
  );
  const continuousSessions = ordered.map(({ name }) => name);
  const results = smoothTogether(edited, (final, k) => {
    onProgress(EDITING_SHARE + ((1 - EDITING_SHARE) * k) / count, 'smoothing');
    return resultOf(edited[k], final, continuousSessions);
  });
  return sessions.map((session) => results[ordered.indexOf(session)]);
}
