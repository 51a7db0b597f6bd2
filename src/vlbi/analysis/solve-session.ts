import { adjust } from '../adjustment/adjustment.js';
import { withExternalZwd } from '../adjustment/external-zwd.js';
import { solveResult } from '../adjustment/solution-document.js';
import type { ProductSet } from '../apriori/product-set.js';
import type { ProgressListener } from '../data/diagnostics.js';
import { parseOptions } from '../data/option-fields.js';
import type { Session } from '../data/session.js';
import { sessionType } from '../data/session-span.js';
import type { SolveResult } from '../data/solution.js';
import { type ReplayListeners, replaySession } from '../realtime/replay.js';
import { chooseInputs, prepareSolve, seriesWarnings } from './prepare-solve.js';
import { solveOptionsSchema } from './solve-options.js';

function smooth(session: Session, products: ProductSet, options: unknown, onProgress?: ProgressListener): SolveResult {
  onProgress?.(0.05, 'delay model');
  const adjustment = prepareSolve(session, products, options);
  const final = adjust(adjustment, onProgress);
  const result = solveResult(adjustment, final);
  return { ...result, solution: withExternalZwd(result.solution, adjustment.external, final.fit) };
}

function replay(session: Session, allProducts: ProductSet, given: unknown, listeners: ReplayListeners): SolveResult {
  const { options, products, warnings } = chooseInputs(session, sessionType(session), allProducts, given);
  const result = replaySession(
    { ...session, warnings: [...session.warnings, ...warnings] },
    products,
    options,
    listeners,
  );
  result.solution.warnings.push(...seriesWarnings(products, result.solution.aprioriProductIds));
  return result;
}

/** Solves one session. `options` are those of a solve job, as the user gave them. Only a replay has events. */
export function solveSession(
  session: Session,
  products: ProductSet,
  options: unknown = {},
  listeners: ReplayListeners = {},
): SolveResult {
  return parseOptions(solveOptionsSchema, options).mode === 'real-time'
    ? replay(session, products, options, listeners)
    : smooth(session, products, options, listeners.onProgress);
}
