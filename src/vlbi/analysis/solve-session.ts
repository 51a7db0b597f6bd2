import { adjust } from '../adjustment/adjustment.js';
import { solveResult } from '../adjustment/solution-document.js';
import type { ProductSet } from '../apriori/product-set.js';
import type { ProgressListener } from '../data/diagnostics.js';
import type { Session } from '../data/session.js';
import type { SolveResult } from '../data/solution.js';
import { prepareSolve } from './prepare-solve.js';

/** Solves one session. `options` are those of a solve job, as the user gave them. */
export function solveSession(
  session: Session,
  products: ProductSet,
  options: unknown = {},
  { onProgress }: { onProgress?: ProgressListener } = {},
): SolveResult {
  onProgress?.(0.05, 'delay model');
  const adjustment = prepareSolve(session, products, options);
  return solveResult(adjustment, adjust(adjustment, onProgress));
}
