import { z } from 'zod';
import { solveOptionsSchema } from '../../analysis/solve-options.js';
import type { ProductSet } from '../../apriori/product-set.js';
import { InputError } from '../../data/diagnostics.js';
import { parseOptions } from '../../data/option-fields.js';
import { checkSimulation, prepareScenario, type SimulationContext } from '../simulate.js';
import { MAX_SEED, simulationOptionsSchema } from '../simulation-options.js';
import { type Estimator, estimatorField, type Realisation, solveRealisation } from './realisation.js';
import { type MonteCarloSummary, summariseRealisations } from './summary.js';

export const monteCarloFields = {
  realisations: z.int().min(2).max(1000).default(50).describe('Their seeds count up from that of the options.'),
  estimators: z
    .array(estimatorField)
    .min(1)
    .max(2)
    .optional()
    .describe('Each of them solves every realisation. By default that of solveOptions.'),
  options: simulationOptionsSchema.optional().describe('Of the simulation.'),
  solveOptions: solveOptionsSchema.optional().describe('Of each solution.'),
};

const requestSchema = z.strictObject(monteCarloFields);

export interface MonteCarloPlan {
  seeds: number[];
  estimators: Estimator[];
  /** As the user gave them. */
  options: object;
  solveOptions: object;
}

/** Checks a request, and says what is to be run. */
export function planMonteCarlo(rawRequest: unknown): MonteCarloPlan {
  const { realisations, estimators, options, solveOptions } = parseOptions(requestSchema, rawRequest);
  const given = (rawRequest ?? {}) as { options?: { apriori?: object }; solveOptions?: object };
  const firstSeed = (options ?? simulationOptionsSchema.parse({})).seed;
  if (firstSeed + realisations - 1 > MAX_SEED) {
    throw new InputError('invalid-option', `The last seed would be above ${MAX_SEED}.`, { field: 'options.seed' });
  }
  for (const name of ['continuous', 'validateOnly'] as const) {
    if (solveOptions?.[name]) {
      throw new InputError('invalid-option', 'A Monte Carlo run cannot use it.', { field: `solveOptions.${name}` });
    }
  }
  return {
    seeds: Array.from({ length: realisations }, (_, at) => firstSeed + at),
    estimators: [...new Set(estimators ?? [(solveOptions ?? solveOptionsSchema.parse({})).estimator])],
    options: given.options ?? {},
    solveOptions: { apriori: given.options?.apriori, ...given.solveOptions },
  };
}

/** Simulates and solves the realisations of the plan's seeds. Schedule and true delays are made once. */
export function runRealisations(
  products: ProductSet,
  { seeds, estimators, options, solveOptions }: MonteCarloPlan,
  { plan, onProgress }: SimulationContext = {},
): Realisation[] {
  const scenario = prepareScenario(products, checkSimulation(products, options, plan), { plan });
  return seeds.flatMap((seed, at) => {
    onProgress?.(at / seeds.length, `realisation ${at + 1} of ${seeds.length}`);
    const simulation = scenario.realise(seed);
    return estimators.map((estimator) => solveRealisation(simulation, products, solveOptions, { seed, estimator }));
  });
}

/** A whole Monte Carlo run in this process. */
export const runMonteCarlo = (products: ProductSet, request: unknown, context?: SimulationContext): MonteCarloSummary =>
  summariseRealisations(runRealisations(products, planMonteCarlo(request), context));
