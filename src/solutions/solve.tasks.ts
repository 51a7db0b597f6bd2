import { openProducts, type ProductSelection } from '../apriori/product-data.js';
import type { FileLabel } from '../normal-equations/stored-equations.js';
import { defineTask } from '../platform/compute/task.js';
import { openSession, type SessionData } from '../sessions/session-data.js';
import { planSolve, type SolvePlan } from '../vlbi/analysis/plan-solve.js';
import { solveContinuous } from '../vlbi/analysis/solve-continuous.js';
import { solveSession } from '../vlbi/analysis/solve-session.js';
import { type PreparedSolution, prepareSolution } from './prepared-solution.js';

export interface SolveInput {
  /** More than one are solved as a continuous run. */
  sessions: SessionData[];
  products: ProductSelection;
  options: unknown;
  label: FileLabel;
}

export const solveTask = defineTask<SolveInput, PreparedSolution[], string, Uint8Array>(
  import.meta.url,
  'solve',
  async ({ options, label, ...input }, { onProgress, ask }) => {
    const [sessions, products] = [input.sessions.map(openSession), await openProducts(input.products, ask)];
    const results =
      sessions.length > 1
        ? solveContinuous(sessions, products, options, { onProgress })
        : [solveSession(sessions[0], products, options, { onProgress })];
    return results.map((result) => prepareSolution(result, label));
  },
);

export const planTask = defineTask<SolveInput, SolvePlan[], string, Uint8Array>(
  import.meta.url,
  'plan',
  async ({ sessions, options, ...input }, { ask }) => {
    const products = await openProducts(input.products, ask);
    return sessions.map((session) => planSolve(openSession(session), products, options));
  },
);
