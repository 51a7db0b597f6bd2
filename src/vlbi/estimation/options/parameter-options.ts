import { z } from 'zod';
import { sourceField, stationField } from '../../data/option-fields.js';
import { ZWD_NOISE_TABLES } from '../zwd-noise-table.js';

export const PROCESS_KINDS = [
  'fixed',
  'constant',
  'white-noise',
  'random-walk',
  'integrated-random-walk',
  'gauss-markov',
] as const;
export type ProcessKind = (typeof PROCESS_KINDS)[number];

export type NoiseUnit = 'Cm' | 'Mas' | 'Ms';

/** The option names of a process's numbers, each with its unit. */
export const noiseFieldNames = <Unit extends NoiseUnit>(unit: Unit): NoiseFieldNames<Unit> => ({
  psd: `psd${unit}2PerDay`,
  ratePsd: `ratePsd${unit}2PerDay3`,
  variance: `variance${unit}2`,
  relativeConstraint: `relativeConstraint${unit}`,
  absoluteConstraint: `absoluteConstraint${unit}`,
});

interface NoiseFieldNames<Unit extends NoiseUnit> {
  psd: `psd${Unit}2PerDay`;
  ratePsd: `ratePsd${Unit}2PerDay3`;
  variance: `variance${Unit}2`;
  relativeConstraint: `relativeConstraint${Unit}`;
  absoluteConstraint: `absoluteConstraint${Unit}`;
}

export interface ProcessDefaults {
  process: ProcessKind;
  psd: number;
  ratePsd: number;
  variance: number;
  correlationTimeH: number;
  intervalMin: number;
  relativeConstraint: number;
  absoluteConstraint: number;
}

type NumberNames<Unit extends NoiseUnit> =
  NoiseFieldNames<Unit>[keyof NoiseFieldNames<Unit>] | 'correlationTimeH' | 'intervalMin';
type ProcessShape<Unit extends NoiseUnit> = Record<NumberNames<Unit>, z.ZodNumber> & {
  process: z.ZodEnum<{ [Kind in ProcessKind]: Kind }>;
};
type WithDefaults<Shape extends z.ZodRawShape> = { [Name in keyof Shape]: z.ZodDefault<Shape[Name]> };

function processShape<Unit extends NoiseUnit>(unit: Unit): ProcessShape<Unit> {
  const names = noiseFieldNames(unit);
  const amount = z.number().min(0).max(1e9);
  return {
    process: z.enum(PROCESS_KINDS).describe('Least squares makes any varying process a piecewise-linear function.'),
    [names.psd]: amount.describe('Power spectral density of a random walk or Gauss-Markov process.'),
    [names.ratePsd]: amount.describe('Power spectral density of the rate in an integrated random walk.'),
    [names.variance]: amount.describe('Variance of white noise.'),
    correlationTimeH: z.number().min(0.01).max(1e6).describe('Of a Gauss-Markov process.'),
    intervalMin: z.number().min(1).max(1e6).describe('Least squares: time between nodes.'),
    [names.relativeConstraint]: amount.describe('Least squares: standard deviation between neighbouring nodes.'),
    [names.absoluteConstraint]: amount.describe('Least squares: standard deviation of a node; 0 for none.'),
  } as ProcessShape<Unit>;
}

function processFields<Unit extends NoiseUnit>(
  unit: Unit,
  defaults: ProcessDefaults,
): WithDefaults<ProcessShape<Unit>> {
  const names: Record<string, string> = { ...noiseFieldNames(unit) };
  const shape: Record<string, z.ZodType> = processShape(unit);
  const fields = Object.entries(defaults).map(([key, value]) => {
    const field = shape[names[key] ?? key];
    return [names[key] ?? key, field.default(value).describe(field.description ?? '')];
  });
  return Object.fromEntries(fields) as WithDefaults<ProcessShape<Unit>>;
}

const lengthOverride = z.strictObject(processShape('Cm')).partial().meta({ id: 'ProcessOverride' });
const stationOverride = lengthOverride.extend({ station: stationField }).meta({ id: 'StationProcess' });

const localAxes = {
  up: lengthOverride.optional().describe('What differs for the vertical.'),
  east: lengthOverride.optional().describe('What differs for the east.'),
  north: lengthOverride.optional().describe('What differs for the north.'),
};

const stationGroup = {
  byStation: z.array(stationOverride).max(500).default([]).describe('What differs at single stations.'),
  estimateNoise: z
    .boolean()
    .default(true)
    .describe('Estimate the noise of each station by restricted maximum likelihood. Giving a value turns this off.'),
};

const withRate = { rate: z.boolean().default(true).describe('Estimate a rate as well as an offset.') };

// The values are those of Soja (2016), except where a comment says otherwise.
const varying = { process: 'random-walk', correlationTimeH: 3, absoluteConstraint: 0 } as const;
const steady = { ...varying, process: 'constant', intervalMin: 60 } as const;
const poleDefaults = { ...steady, psd: 0.1, ratePsd: 10, variance: 0.01, relativeConstraint: 0.07 };

const clockSchema = z
  .strictObject({
    // Each station has its own clock, so a difference of two has twice this noise.
    ...processFields('Cm', {
      ...varying,
      psd: 26,
      ratePsd: 1e4,
      variance: 1,
      intervalMin: 60,
      relativeConstraint: 1.3,
    }),
    ...stationGroup,
    polynomialDegree: z.int().min(0).max(2).default(2).describe('Of the polynomial beneath the process.'),
  })
  .meta({ id: 'ClockParameters' });

const zwdSchema = z
  .strictObject({
    ...processFields('Cm', {
      ...varying,
      psd: 19,
      ratePsd: 1e4,
      variance: 1,
      intervalMin: 20,
      relativeConstraint: 1.5,
    }),
    ...stationGroup,
    noiseTable: z
      .enum(['global', ...ZWD_NOISE_TABLES])
      .default('global')
      .describe("Take each station's noise from Soja's table of CONT campaigns, or its mean over them."),
    aprioriCm: z.number().min(0).max(100).default(15).describe('The start value, or the value when it is fixed.'),
  })
  .meta({ id: 'ZwdParameters' });

const gradientsSchema = z
  .strictObject({
    ...processFields('Cm', {
      ...varying,
      psd: 0.02,
      ratePsd: 1,
      variance: 0.0025,
      intervalMin: 360,
      relativeConstraint: 0.05,
    }),
    ...stationGroup,
    fractionOfZwdPsd: z
      .number()
      .min(0)
      .max(1)
      .optional()
      .describe(
        "Take this fraction of the station's ZWD noise as given or tabulated: its start value, not the estimate.",
      ),
    aprioriSigmaCm: z.number().positive().max(100).default(0.1).describe('Of the level about the a priori gradient.'),
  })
  .meta({ id: 'GradientParameters' });

const positionsSchema = z
  .strictObject({
    ...processFields('Cm', { ...steady, psd: 0.1, ratePsd: 100, variance: 1, relativeConstraint: 1 }),
    ...localAxes,
    byStation: z
      .array(stationOverride.extend(localAxes).meta({ id: 'StationPositionProcess' }))
      .max(500)
      .default([])
      .describe('What differs at single stations.'),
  })
  .meta({ id: 'PositionParameters' });

const sourcesSchema = z
  .strictObject({
    ...processFields('Mas', { ...poleDefaults, psd: 0.01 }),
    select: z
      .enum(['all', 'non-defining', 'outside-frame'])
      .default('outside-frame')
      .describe('The sources that the process applies to; the others are fixed. Giving a process makes it "all".'),
    minimumObservations: z.int().min(2).default(4).describe('A source with fewer is fixed.'),
    bySource: z
      .array(
        z.strictObject(processShape('Mas')).partial().extend({ source: sourceField }).meta({ id: 'SourceProcess' }),
      )
      .max(5000)
      .default([])
      .describe('What differs for single sources, whether they are selected or not.'),
  })
  .meta({ id: 'SourceParameters' });

export const parameterOptionsSchema = z
  .strictObject({
    clock: clockSchema.prefault({}),
    zwd: zwdSchema.prefault({}),
    gradients: gradientsSchema.prefault({}),
    positions: positionsSchema.prefault({}),
    pole: z
      .strictObject({ ...processFields('Mas', poleDefaults), ...withRate })
      .meta({ id: 'PoleParameters' })
      .prefault({}),
    ut1: z
      .strictObject({
        ...processFields('Ms', { ...steady, psd: 4.4e-4, ratePsd: 0.044, variance: 4.4e-5, relativeConstraint: 0.005 }),
        ...withRate,
      })
      .meta({ id: 'Ut1Parameters' })
      .prefault({}),
    nutation: z
      .strictObject(processFields('Mas', { ...poleDefaults, psd: 0.01 }))
      .meta({ id: 'NutationParameters' })
      .prefault({}),
    sources: sourcesSchema.prefault({}),
  })
  .meta({ id: 'ParameterOptions' });

export type ParameterOptions = z.output<typeof parameterOptionsSchema>;
