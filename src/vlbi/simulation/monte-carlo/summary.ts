import { z } from 'zod';
import { InputError } from '../../data/diagnostics.js';
import { mean, rms, standardDeviation } from '../../numerics/statistics.js';
import {
  EOP_QUANTITIES,
  type EstimateError,
  type Estimator,
  estimatorField,
  POSITION_QUANTITIES,
  type Realisation,
} from './realisation.js';

const scatterSchema = z
  .object({
    realisations: z.int(),
    bias: z.number().describe('The mean of estimate minus truth'),
    sigmaBias: z.number().describe('The standard error of that mean'),
    repeatability: z.number().describe('The standard deviation of the estimates'),
    formalError: z.number().describe('As a root mean square'),
    errorRatio: z.number().describe('The RMS of estimate minus truth over the formal error; ideally 1'),
  })
  .describe('In the unit that the name of the field ends in. Absent for what was not estimated')
  .meta({ id: 'MonteCarloScatter' });

const scatters = <Key extends string>(keys: readonly Key[]): Record<Key, z.ZodOptional<typeof scatterSchema>> =>
  Object.fromEntries(keys.map((key) => [key, scatterSchema.optional()])) as ReturnType<typeof scatters<Key>>;

const estimatorSummarySchema = z
  .object({
    estimator: estimatorField,
    solved: z.int(),
    failures: z.array(z.object({ seed: z.int(), reason: z.string() }).meta({ id: 'MonteCarloFailure' })),
    wrmsPs: z.number().optional().describe('The mean over the realisations'),
    chi2PerDof: z.number().optional().describe('The mean over the realisations'),
    positionRepeatabilityMm: z.number().optional().describe('In three dimensions, as an RMS over the stations'),
    positionErrorRatio: z.number().optional().describe('The RMS of error over formal error, of all coordinates'),
    stations: z.array(
      z.object({ name: z.string(), ...scatters(POSITION_QUANTITIES) }).meta({ id: 'MonteCarloStation' }),
    ),
    baselines: z.array(
      z
        .object({ station1: z.string(), station2: z.string(), ...scatters(['lengthMm']) })
        .meta({ id: 'MonteCarloBaseline' }),
    ),
    eop: z.object(scatters(EOP_QUANTITIES)).meta({ id: 'MonteCarloEop' }),
  })
  .meta({ id: 'MonteCarloEstimator' });

export const monteCarloSummarySchema = z.object({
  realisations: z.int(),
  estimators: z.array(estimatorSummarySchema).describe('Each solves the same realisations'),
});

export type Scatter = z.infer<typeof scatterSchema>;
export type EstimatorSummary = z.infer<typeof estimatorSummarySchema>;
export type MonteCarloSummary = z.infer<typeof monteCarloSummarySchema>;

function scatterOf(samples: EstimateError[]): Scatter {
  const errors = samples.map(({ error }) => error);
  const [repeatability, formalError] = [standardDeviation(errors), rms(samples.map(({ sigma }) => sigma))];
  return {
    realisations: samples.length,
    bias: mean(errors),
    sigmaBias: repeatability / Math.sqrt(samples.length),
    repeatability,
    formalError,
    errorRatio: rms(errors) / formalError,
  };
}

function groupsOf<Item>(items: Item[], keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(item);
  }
  return [...groups.values()];
}

/** For each station, each baseline and the Earth, the scatter of its quantities. One sample has no scatter. */
function scattersByOwner(errors: EstimateError[]): { owners: string[]; scatters: Partial<Record<string, Scatter>> }[] {
  return groupsOf(errors, ({ owners }) => owners.join(' ')).map((ofOwner) => {
    const quantities = groupsOf(ofOwner, ({ quantity }) => quantity).filter((samples) => samples.length > 1);
    const scatters = Object.fromEntries(quantities.map((samples) => [samples[0].quantity, scatterOf(samples)]));
    return { owners: ofOwner[0].owners, scatters };
  });
}

const unlessNaN = (value: number): number | undefined => (Number.isNaN(value) ? undefined : value);

function summariseEstimator(estimator: Estimator, realisations: Realisation[]): EstimatorSummary {
  const solved = realisations.filter(({ failure }) => failure === undefined);
  const errors = solved.flatMap((realisation) => realisation.errors);
  const byOwner = scattersByOwner(errors);
  const withOwners = (count: number): typeof byOwner => byOwner.filter(({ owners }) => owners.length === count);
  const repeatabilitiesMm = withOwners(1).flatMap(({ scatters }) =>
    Object.values(scatters).map((one) => one!.repeatability),
  );
  const normalised = errors.filter(({ owners }) => owners.length === 1).map(({ error, sigma }) => error / sigma);
  return {
    estimator,
    solved: solved.length,
    failures: realisations.flatMap(({ seed, failure }) => (failure === undefined ? [] : { seed, reason: failure })),
    wrmsPs: unlessNaN(mean(solved.map(({ wrmsPs }) => wrmsPs!))),
    chi2PerDof: unlessNaN(mean(solved.map(({ chi2PerDof }) => chi2PerDof!))),
    positionRepeatabilityMm: unlessNaN(Math.sqrt(3) * rms(repeatabilitiesMm)),
    positionErrorRatio: unlessNaN(rms(normalised)),
    stations: withOwners(1).map(({ owners: [name], scatters }) => ({ name, ...scatters })),
    baselines: withOwners(2).map(({ owners: [station1, station2], scatters }) => ({ station1, station2, ...scatters })),
    eop: withOwners(0).at(0)?.scatters ?? {},
  };
}

/** Repeatabilities beside formal errors. It fails only if no estimator has solved two realisations. */
export function summariseRealisations(realisations: Realisation[]): MonteCarloSummary {
  const byEstimator = groupsOf(realisations, ({ estimator }) => estimator);
  const estimators = byEstimator.map((group) => summariseEstimator(group[0].estimator, group));
  if (estimators.every(({ solved }) => solved < 2)) {
    const reason = realisations.find(({ failure }) => failure)?.failure ?? '';
    throw new InputError('too-few-realisations', `Fewer than two realisations could be solved. ${reason}`.trim());
  }
  return { realisations: byEstimator[0].length, estimators };
}
