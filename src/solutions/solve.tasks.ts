import { openProducts, type ProductSelection } from '../apriori/product-data.js';
import type { FileLabel } from '../normal-equations/stored-equations.js';
import { defineTask } from '../platform/compute/task.js';
import { openSession, type SessionData } from '../sessions/session-data.js';
import { planSolve, type SolvePlan } from '../vlbi/analysis/plan-solve.js';
import { solveSession } from '../vlbi/analysis/solve-session.js';
import { type PreparedSolution, prepareSolution } from './prepared-solution.js';

export interface SolveInput {
  session: SessionData;
  products: ProductSelection;
  options: unknown;
  label: FileLabel;
}

export const solveTask = defineTask<SolveInput, PreparedSolution, string, Uint8Array>(
  import.meta.url,
  'solve',
  async ({ session, products, options, label }, { onProgress, ask }) =>
    prepareSolution(
      solveSession(openSession(session), await openProducts(products, ask), options, { onProgress }),
      label,
    ),
);

export const planTask = defineTask<SolveInput, SolvePlan, string, Uint8Array>(
  import.meta.url,
  'plan',
  async ({ session, products, options }, { ask }) =>
    planSolve(openSession(session), await openProducts(products, ask), options),
);
