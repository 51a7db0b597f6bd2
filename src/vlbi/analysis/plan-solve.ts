import { z } from 'zod';
import { checkEnoughObservations, checkSolvable } from '../adjustment/adjustment.js';
import { describeSession } from '../adjustment/solution-document.js';
import type { ProductSet } from '../apriori/product-set.js';
import { InputError, type Warning } from '../data/diagnostics.js';
import { warningSchema } from '../data/option-fields.js';
import type { Session } from '../data/session.js';
import { solutionSchema } from '../data/solution.js';
import { countUsed, USED } from '../estimation/edits.js';
import { layOutParameters } from '../estimation/parameter-layout.js';
import { prepareSolve } from './prepare-solve.js';

export const solvePlanSchema = z
  .object({
    session: solutionSchema.shape.session,
    solvable: z.boolean(),
    problem: warningSchema.optional().describe('Why the job would fail'),
    observationsTotal: z.int(),
    observationsUsable: z.int().describe('Before the automatic editing'),
    states: z.int().describe('Stochastic parameters at each epoch'),
    constants: z.int(),
    stations: z.array(
      z.object({ name: z.string(), inFrame: z.boolean(), observationsUsable: z.int() }).meta({ id: 'PlannedStation' }),
    ),
    eopOrigin: z.enum(['product', 'session', 'extrapolated', 'none']),
    products: z.array(
      z.object({ id: z.string(), kind: z.string(), edition: z.string() }).meta({ id: 'PlannedProduct' }),
    ),
    warnings: z.array(warningSchema).describe('What is missing, and what takes its place'),
    options: solutionSchema.shape.options,
  })
  .meta({ id: 'SolvePlan' });

export type SolvePlan = z.infer<typeof solvePlanSchema>;

/** A dry run: what solving would use and what it lacks. */
export function planSolve(session: Session, products: ProductSet, givenOptions: unknown = {}): SolvePlan {
  const adjustment = prepareSolve(session, products, givenOptions);
  const { data, edits, options } = adjustment;
  const { linearisation } = data;
  let problem: Warning | undefined;
  try {
    checkSolvable(adjustment);
    checkEnoughObservations(adjustment);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    problem = { code: error.code, message: error.message };
  }
  const { allocator } = layOutParameters(data, edits, options);
  const used = countUsed(data, edits).stations;
  return {
    session: describeSession(adjustment),
    solvable: !problem,
    problem,
    observationsTotal: edits.status.length,
    observationsUsable: edits.status.filter((status) => status === USED).length,
    states: allocator.stateCount,
    constants: allocator.priorSigma.length,
    stations: linearisation.stations.map(({ name, inFrame }, k) => ({ name, inFrame, observationsUsable: used[k] })),
    eopOrigin: linearisation.eopOrigin,
    products: adjustment.products.products
      .filter(({ id }) => linearisation.productIds.includes(id))
      .map(({ id, kind, edition }) => ({ id, kind, edition })),
    warnings: [...session.warnings, ...linearisation.warnings, ...adjustment.warnings],
    options,
  };
}
