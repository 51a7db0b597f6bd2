import { z } from 'zod';
import { aprioriEditionsSchema } from '../apriori/editions.js';
import { BREAK_KINDS } from '../data/frame.js';
import { isoEpochField, stationField } from '../data/option-fields.js';

export const DEFAULT_SELECTION = { minStations: 4, minVolumeM3: 1e15, minSpanYears: 1 };

const selectionSchema = z
  .strictObject({
    minStations: z.int().min(1).optional().describe('Fewest stations in a session; 4 unless given'),
    minVolumeM3: z
      .number()
      .min(0)
      .optional()
      .describe("Least volume that a session's stations span; 1e15 unless given"),
    minSpanYears: z.number().min(0).optional().describe('Shortest history of a station; 1 unless given'),
    stations: z.array(stationField).min(1).optional().describe('Only these stations'),
    excludeStations: z.array(stationField).default([]),
    excludeSessions: z.array(z.string().min(1)).default([]).describe('Database names'),
    includeSimulated: z.boolean().default(false).describe('Keep simulated sessions even where there are real ones'),
    from: isoEpochField.optional().describe('No sessions before this'),
    to: isoEpochField.optional().describe('No sessions from this on'),
  })
  .meta({ id: 'FrameSelectionOptions' });

const noiseValue = z.number().min(0).max(1e9);

const stationNoiseSchema = z
  .strictObject({
    station: stationField,
    upMm2PerDay: noiseValue,
    eastMm2PerDay: noiseValue,
    northMm2PerDay: noiseValue,
  })
  .meta({ id: 'FrameStationNoise' });

const noiseSchema = z
  .strictObject({
    source: z
      .enum(['loading', 'mean'])
      .default('loading')
      .describe("Of the random walk: each station's non-tidal loading series where there are any, or the mean values"),
    scale: z.number().min(0).max(1e6).default(0.1).describe('Multiplies the noise from either source'),
    stations: z.array(stationNoiseSchema).default([]).describe('Random walks of single stations, taken unscaled'),
    integratedMm2PerDay3: noiseValue.default(1e-4).describe('Of the integrated random walk'),
  })
  .meta({ id: 'FrameNoiseOptions' });

const seasonalSchema = z
  .strictObject({
    annual: z.boolean().default(true),
    semiAnnual: z.boolean().default(true),
    minSpanYears: z.number().min(1).default(1.5).describe('A station with a shorter history gets neither signal'),
  })
  .meta({ id: 'FrameSeasonalOptions' });

const startFactorField = z.number().min(1).max(1e9).optional();

const breakSchema = z
  .strictObject({
    station: stationField,
    epoch: isoEpochField,
    kind: z.enum(BREAK_KINDS).describe('A repair frees the position; an earthquake frees the velocity too'),
    startFactor: startFactorField.describe('Overrides postSeismic.startFactor for this earthquake'),
  })
  .meta({ id: 'FrameBreakOption' });

const postSeismicSchema = z
  .strictObject({
    shape: z
      .enum(['linear', 'quadratic', 'exponential', 'none'])
      .default('linear')
      .describe('How the factor on the noise falls to 1 after an earthquake'),
    durationYears: z.number().positive().max(100).default(1),
    startFactor: startFactorField.describe('Unless given, 1 + 9 · |jump| / 3 m in each of up, east and north'),
  })
  .meta({ id: 'FramePostSeismicOptions' });

const outlierSchema = z
  .strictObject({
    enabled: z.boolean().default(true),
    limitM: z.number().positive().default(0.1).describe('A position further from the frame is left out'),
  })
  .meta({ id: 'FrameOutlierOptions' });

const jumpSchema = z
  .strictObject({
    enabled: z.boolean().default(true),
    threshold: z.number().min(3).default(5).describe('Least z-score of a jump, over the three axes together'),
    apply: z
      .enum(['none', 'large', 'all'])
      .default('large')
      .describe('Which jumps become breaks; the rest are proposed. A large one exceeds outliers.limitM'),
  })
  .meta({ id: 'FrameJumpOptions' });

const neighbourSchema = z
  .strictObject({
    withinM: z.number().min(0).max(1e6).default(0).describe('Antennas this close together move as one'),
    groups: z
      .array(z.strictObject({ stations: z.array(stationField).min(2) }).meta({ id: 'FrameNeighbourGroup' }))
      .default([])
      .describe('Antennas that move as one, whatever their distance'),
  })
  .meta({ id: 'FrameNeighbourOptions' });

const datumSchema = z
  .strictObject({
    align: z.boolean().default(true).describe('Align to the a priori frame by 12 Helmert parameters'),
    stations: z.array(stationField).min(3).optional().describe('Unless given, those that observed longest'),
    count: z.int().min(3).default(10).describe('How many stations are chosen'),
  })
  .meta({ id: 'FrameDatumOptions' });

export const frameOptionsSchema = z
  .strictObject({
    model: z
      .enum(['random-walk', 'integrated-random-walk', 'linear'])
      .default('random-walk')
      .describe('The process noise on each position; the linear model has none'),
    covariance: z
      .enum(['diagonal', 'full'])
      .default('diagonal')
      .describe("With full, all stations share one filter, correlations count, and no session's datum enters"),
    addedSigmaM: z.number().min(0).max(10).default(0.01).describe('Added in quadrature to every input coordinate'),
    epoch: isoEpochField.optional().describe('The reference epoch; the mean day of the sessions unless given'),
    minVelocitySpanYears: z
      .number()
      .min(0)
      .default(1)
      .describe('A station with a shorter history keeps its a priori velocity, if it has one'),
    selection: selectionSchema.prefault({}),
    noise: noiseSchema.prefault({}),
    seasonal: seasonalSchema.prefault({}),
    breaks: z.array(breakSchema).default([]),
    useDiscontinuities: z.boolean().default(true).describe('Also take the breaks that the a priori products list'),
    postSeismic: postSeismicSchema.prefault({}),
    outliers: outlierSchema.prefault({}),
    jumps: jumpSchema.prefault({}),
    neighbours: neighbourSchema.prefault({}),
    datum: datumSchema.prefault({}),
    apriori: aprioriEditionsSchema.optional(),
  })
  .meta({ id: 'FrameOptions' });

export type FrameOptions = z.output<typeof frameOptionsSchema>;
