import { z } from 'zod';
import { idField } from '../../platform/index.js';
import { stationField } from '../../vlbi/data/option-fields.js';
import { NOISE_PROCESSES } from '../../vlbi/series/allan.js';
import { DEFAULT_FEWEST_SESSIONS } from '../../vlbi/series/repeatability.js';
import { selectionSchema } from '../selection.js';
import { timeFields } from '../series.schemas.js';
import { quantityInput } from './quantity-loader.js';

const days = z.number().min(1e-6).max(1e6);
const unit = z.string().optional().describe('Of the values. Absent for an uploaded series that names none');

export const repeatabilityInput = selectionSchema
  .omit({ solutionId: true, sessionId: true, sessionName: true })
  .extend({
    stations: z.array(stationField).max(1000).optional().describe('Only these, and the baselines among them'),
    minSessions: z.int().min(3).default(DEFAULT_FEWEST_SESSIONS).describe('Leave out what was solved less often'),
  });

export const sideBySideInput = repeatabilityInput.omit({ solutionSeries: true, allSolutions: true }).extend({
  first: idField.describe('The id or name of a solution series'),
  second: idField.describe('The id or name of the other'),
});

export const comparisonInput = quantityInput.extend({
  referenceSeriesId: idField,
  maxGapDays: z
    .number()
    .min(0)
    .optional()
    .describe('The longest step of the reference to interpolate across; by default 2.5 times its median step'),
  withDifferences: z.boolean().optional().describe('List the difference at each epoch too'),
});

const analysedInput = quantityInput.partial({ quantity: true }).extend({
  referenceSeriesId: idField.optional().describe('Analyse this uploaded series, in place of a quantity'),
});

export const tauFields = {
  minTauDays: days.optional().describe('By default an hour for estimates at each scan, else the median step'),
  maxTauDays: days.optional().describe('By default a third of its longest continuous part'),
};

export const allanInput = analysedInput.extend({
  ...tauFields,
  removeDrift: z.boolean().optional().describe('Take a parabola out of each part first; by default only for clocks'),
  pointsPerDecade: z.int().min(1).max(20).optional().describe('By default 5'),
  process: z.enum(NOISE_PROCESSES).optional().describe('Whose noise to give; by default the one nearest the power law'),
});

export const periodogramInput = analysedInput.extend({
  minPeriodDays: days.optional().describe('By default twice the median step'),
  maxPeriodDays: days.optional().describe('By default the span of the series'),
  oversampling: z.number().min(1).max(100).optional().describe('Frequencies per 1/span; by default 4'),
  detrend: z.boolean().optional().describe('Take a straight line out first; by default true'),
});

export type RepeatabilityInput = z.infer<typeof repeatabilityInput>;
export type SideBySideInput = z.infer<typeof sideBySideInput>;
export type ComparisonInput = z.infer<typeof comparisonInput>;
export type AnalysedInput = z.infer<typeof analysedInput>;
export type AllanInput = z.infer<typeof allanInput>;
export type PeriodogramInput = z.infer<typeof periodogramInput>;

const wrmsMm = z.number().describe('Weighted RMS about a straight line');
const ends = { station1: z.string(), station2: z.string() };

export const baselineRepeatabilitySchema = z
  .object({
    baselines: z.array(
      z
        .object({ ...ends, sessions: z.int(), lengthM: z.number(), rateMmPerYear: z.number(), wrmsMm })
        .meta({ id: 'BaselineScatter' }),
    ),
    fit: z
      .object({ constantMm: z.number(), quadraticMm: z.number(), at10000KmMm: z.number() })
      .meta({ id: 'RepeatabilityFit' })
      .optional()
      .describe('WRMS = constant + quadratic · (length / 10,000 km)². Needs two baselines'),
    meanWrmsMm: z.number().optional(),
  })
  .meta({ id: 'BaselineRepeatability' });

const stationScatterSchema = z
  .object({
    station: z.string(),
    sessions: z.int(),
    wrmsUpMm: wrmsMm,
    wrmsEastMm: wrmsMm,
    wrmsNorthMm: wrmsMm,
    rateUpMmPerYear: z.number(),
    rateEastMmPerYear: z.number(),
    rateNorthMmPerYear: z.number(),
  })
  .meta({ id: 'StationScatter' });

export const positionRepeatabilitySchema = z
  .object({ stations: z.array(stationScatterSchema) })
  .meta({ id: 'PositionRepeatability' });

const differenceFields = {
  count: z.int().describe('Of the epochs compared'),
  bias: z.number().describe('The mean difference'),
  rms: z.number(),
  standardDeviation: z.number().optional().describe('About the bias. Needs two epochs'),
};

const sideSchema = z
  .object({
    solutionSeriesId: idField,
    medianWrmsPs: z.number(),
    observationsUsed: z.number(),
    baselineRepeatability: baselineRepeatabilitySchema,
    positionRepeatability: positionRepeatabilitySchema,
  })
  .meta({ id: 'ComparedSolutionSeries' });

export const sideBySideSchema = z
  .object({
    sessions: z.int().describe('That both series have solved. Only these count'),
    first: sideSchema,
    second: sideSchema,
    baselinesCompared: z.int(),
    baselinesBetterInFirst: z.int(),
    meanImprovementPercent: z.number().optional().describe("Of the first's baseline repeatability over the second's"),
    eop: z
      .array(z.object({ quantity: z.string(), unit: z.string(), ...differenceFields }).meta({ id: 'EopDifference' }))
      .describe('First minus second'),
  })
  .meta({ id: 'SolutionSeriesComparison' });

export const comparisonSchema = z
  .object({
    unit,
    ...differenceFields,
    leftOut: z.int().describe('Epochs in a gap of the reference, or outside it'),
    differences: z.array(z.object({ ...timeFields, value: z.number() }).meta({ id: 'Difference' })).optional(),
  })
  .meta({ id: 'ReferenceComparison', description: 'Solutions minus the reference series' });

export const allanSchema = z
  .object({
    unit,
    points: z.array(
      z
        .object({
          tauDays: z.number(),
          deviationPerDay: z.number().describe('The Allan deviation, in the unit of the values per day'),
          triples: z.int().describe('How many second differences it rests on'),
        })
        .meta({ id: 'AllanPoint' }),
    ),
    powerLaw: z
      .object({
        exponent: z.number().describe('−1 for white noise, −0.5 for a random walk, 0.5 for an integrated one'),
        deviationAtOneDay: z.number(),
        nearestProcess: z.enum(NOISE_PROCESSES),
      })
      .meta({ id: 'PowerLaw' }),
    noise: z
      .object({ process: z.enum(NOISE_PROCESSES), value: z.number(), unit })
      .meta({ id: 'ImpliedNoise' })
      .describe('The variance of white noise, or the spectral density that drives the other two'),
  })
  .meta({ id: 'AllanDeviation' });

const periodSchema = z
  .object({
    periodDays: z.number(),
    power: z.number().describe('The share of the variance that a sinusoid of this period explains'),
    amplitude: z.number(),
  })
  .meta({ id: 'PeriodogramPoint' });

export const periodogramSchema = z
  .object({
    unit,
    count: z.int().describe('Of the values'),
    peak: periodSchema,
    falseAlarmProbability: z.number().describe('That white noise gives so high a peak'),
    points: z.array(periodSchema),
  })
  .meta({ id: 'Periodogram' });
