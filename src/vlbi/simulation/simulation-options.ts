import { z } from 'zod';
import { isoEpochField, sourceField, stationField } from '../data/option-fields.js';
import { modelOptionsSchema } from '../delay/model-options.js';
import { scheduleFields } from './scheduling/schedule-options.js';

/** The largest integer of GraphQL. */
export const MAX_SEED = 2 ** 31 - 1;

const amount = (limit: number, description: string): z.ZodDefault<z.ZodNumber> =>
  z.number().min(-limit).max(limit).default(0).describe(description);

const structureConstantField = z.number().min(0).max(1e-5);
const randomWalkField = z.number().min(0).max(10_000);
const meanZwdField = z.number().min(0).max(1000);

const stationTroposphereSchema = z
  .strictObject({
    station: stationField.describe('The station.'),
    meanZwdMm: meanZwdField.optional().describe('Its own mean zenith wet delay.'),
    structureConstant: structureConstantField.optional().describe('Its own Cn, in m^(-1/3).'),
    randomWalkCm2PerDay: randomWalkField.optional().describe('Its own random walk.'),
  })
  .meta({ id: 'SimulatedStationTroposphere' });

const troposphereSchema = z
  .strictObject({
    model: z
      .enum(['turbulent', 'random-walk', 'constant'])
      .default('turbulent')
      .describe('Turbulence in frozen flow, a zenith wet delay that walks at random, or one that stays at its mean.'),
    meanZwdMm: meanZwdField.default(150).describe('The zenith wet delay about which it varies.'),
    structureConstant: structureConstantField.default(1e-7).describe('Cn of the turbulence, in m^(-1/3).'),
    layerHeightM: z.number().min(100).max(10_000).default(2000).describe('The height to which the turbulence reaches.'),
    outerScaleKm: z.number().min(1).max(10_000).default(3000).describe('The distance at which it saturates.'),
    windSpeedMPerS: z.number().min(0).max(100).default(10).describe('The wind that carries it over each station.'),
    windAzimuthDeg: z.number().min(0).max(360).default(90).describe('Where the wind blows to.'),
    randomWalkCm2PerDay: randomWalkField.default(19).describe('The noise of the model "random-walk".'),
    stations: z.array(stationTroposphereSchema).max(100).default([]).describe('Stations with values of their own.'),
  })
  .meta({ id: 'SimulatedTroposphere' });

const clockSchema = z
  .strictObject({
    allanDeviation: z.number().min(0).max(1e-10).default(1e-14).describe('Of each clock, at allanIntervalMinutes.'),
    allanIntervalMinutes: z.number().min(0.1).max(10_000).default(50).describe('Where the Allan deviation is given.'),
    integratedShare: z
      .number()
      .min(0)
      .max(1)
      .default(0.5)
      .describe('The share of that Allan variance which is integrated random walk; the rest is random walk.'),
    offsetNs: z.number().min(0).max(1e6).default(100).describe('The scatter of the clocks at the start.'),
    rateNsPerDay: z.number().min(0).max(1e5).default(5).describe('The scatter of their rates at the start.'),
  })
  .meta({ id: 'SimulatedClocks' });

const clockBreakSchema = z
  .strictObject({
    station: stationField.describe('The station whose clock jumps.'),
    epoch: isoEpochField.describe('Scans from then on have the jump.'),
    sizePs: z.number().min(-1e9).max(1e9).describe('The jump.'),
  })
  .meta({ id: 'SimulatedClockBreak' });

const baselineClockSchema = z
  .strictObject({
    station1: stationField.describe('One end.'),
    station2: stationField.describe('The other end.'),
    offsetPs: z.number().min(-1e9).max(1e9).describe('Added to the delay from station1 to station2.'),
  })
  .meta({ id: 'SimulatedBaselineClock' });

const outliersSchema = z
  .strictObject({
    fraction: z.number().min(0).max(1).default(0).describe('The chance that an observation is an outlier.'),
    minPs: z.number().min(0).max(1e9).default(300).describe('The smallest size. The sign is random.'),
    maxPs: z.number().min(0).max(1e9).default(3000).describe('The largest size.'),
  })
  .refine(({ minPs, maxPs }) => minPs <= maxPs, { message: 'It must not be below minPs.', path: ['maxPs'] })
  .meta({ id: 'SimulatedOutliers' });

const stationMotionSchema = z
  .strictObject({
    station: stationField.describe('The station that moves.'),
    kind: z
      .enum(['offset', 'step', 'velocity', 'periodic'])
      .default('offset')
      .describe('The amounts hold always, from the epoch on, for each year since the epoch, or as amplitudes.'),
    upMm: amount(1e5, 'The amount upward.'),
    eastMm: amount(1e5, 'The amount eastward.'),
    northMm: amount(1e5, 'The amount northward.'),
    epoch: isoEpochField
      .optional()
      .describe('A step needs it. A velocity starts from zero at it, and a period peaks at it; by default at 2020.0.'),
    periodHours: z.number().min(0.01).optional().describe('A periodic motion needs it.'),
  })
  .refine(({ kind, epoch }) => kind !== 'step' || epoch, { message: 'A step needs an epoch.', path: ['epoch'] })
  .refine(({ kind, periodHours }) => kind !== 'periodic' || periodHours, {
    message: 'A periodic motion needs a period.',
    path: ['periodHours'],
  })
  .meta({ id: 'SimulatedStationMotion' });

const eopOffsetsSchema = z
  .strictObject({
    xPoleMas: amount(1000, 'At the middle of the session.'),
    yPoleMas: amount(1000, 'At the middle of the session.'),
    ut1MinusUtcMs: amount(1000, 'At the middle of the session.'),
    dXMas: amount(1000, 'Of the celestial pole.'),
    dYMas: amount(1000, 'Of the celestial pole.'),
    xPoleRateMasPerDay: amount(100, 'The rate of the x pole.'),
    yPoleRateMasPerDay: amount(100, 'The rate of the y pole.'),
    lodMs: amount(100, 'Minus the daily change of UT1.'),
  })
  .meta({ id: 'SimulatedEopOffsets' });

const sourceOffsetSchema = z
  .strictObject({
    source: sourceField.describe('The source.'),
    raCosDecMas: amount(1000, 'Eastward along the sky.'),
    decMas: amount(1000, 'Northward.'),
  })
  .meta({ id: 'SimulatedSourceOffset' });

export const simulationOptionsSchema = z
  .strictObject({
    seed: z.int().min(-MAX_SEED).max(MAX_SEED).default(1).describe('The same seed and options give the same session.'),
    name: z
      .string()
      .regex(/^[A-Za-z0-9][\w-]{0,23}$/, 'Expected at most 24 letters, digits and dashes')
      .optional()
      .describe('The database name. By default the date and a hash of the delays.'),
    vgos: z.boolean().optional().describe('Marks the session as broadband. By default as its schedule is.'),
    ...scheduleFields,
    troposphere: troposphereSchema.prefault({}).describe('The wet troposphere.'),
    clocks: clockSchema.prefault({}).describe('The station clocks.'),
    whiteNoisePs: z.number().min(0).max(1e6).default(10).describe('The noise of each observation.'),
    reportedSigmaPs: z
      .number()
      .min(0.01)
      .max(1e6)
      .optional()
      .describe('The error that the file states for each delay. By default the white noise, and at least 1 ps.'),
    sessionSigmas: z
      .boolean()
      .default(false)
      .describe("On a real session's schedule, each observation has that session's error as its white noise."),
    keepFlags: z.boolean().default(true).describe("On a real session's schedule, what failed there stays flagged."),
    clockBreaks: z.array(clockBreakSchema).max(1000).default([]).describe('Jumps of clocks.'),
    baselineClocks: z.array(baselineClockSchema).max(2000).default([]).describe('Offsets of single baselines.'),
    outliers: outliersSchema.prefault({}).describe('Gross errors in random observations.'),
    stationMotions: z
      .array(stationMotionSchema)
      .max(1000)
      .default([])
      .describe('Departures from the a priori; they add up.'),
    eopOffsets: eopOffsetsSchema.prefault({}).describe('True minus a priori Earth orientation.'),
    sourceOffsets: z.array(sourceOffsetSchema).max(2000).default([]).describe('True minus a priori source positions.'),
    models: modelOptionsSchema.prefault({}).describe('The delay model that makes the true delays.'),
  })
  .meta({ id: 'SimulationOptions' });

export type SimulationOptions = z.output<typeof simulationOptionsSchema>;
export type SimulationInput = z.input<typeof simulationOptionsSchema>;
export type TroposphereOptions = SimulationOptions['troposphere'];
export type ClockOptions = SimulationOptions['clocks'];
export type StationMotion = SimulationOptions['stationMotions'][number];

/** A day of about a thousand observations, simulated and solved in a moment. */
export const QUICK_SIMULATION = { stationCount: 5, sourceCount: 40, scanIntervalS: 600 } satisfies SimulationInput;

/** Leaves the delay model and a constant zenith wet delay. */
export const NO_NOISE = {
  troposphere: { model: 'constant' },
  clocks: { allanDeviation: 0, offsetNs: 0, rateNsPerDay: 0 },
  whiteNoisePs: 0,
} satisfies SimulationInput;
