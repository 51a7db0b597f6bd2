import { z } from 'zod';
import { helmertFitSchema } from './helmert-parameters.js';
import { warningSchema } from './option-fields.js';

const epoch = z.string().describe('ISO 8601, UTC');

export const BREAK_KINDS = ['earthquake', 'repair'] as const;
export const LOCAL_AXES = ['up', 'east', 'north'] as const;

const position = {
  xM: z.number(),
  yM: z.number(),
  zM: z.number(),
  sigmaXM: z.number(),
  sigmaYM: z.number(),
  sigmaZM: z.number(),
};

const segmentSchema = z
  .object({
    start: epoch.optional().describe('The break that opens the segment; absent for the first'),
    end: epoch.optional().describe('The break that closes it; absent for the last'),
    epoch: epoch.describe('When the position holds'),
    ...position,
    vxMPerYear: z.number(),
    vyMPerYear: z.number(),
    vzMPerYear: z.number(),
    sigmaVxMPerYear: z.number(),
    sigmaVyMPerYear: z.number(),
    sigmaVzMPerYear: z.number(),
    correlations: z.array(z.number()).optional().describe('Of position and velocity, in X, Y and Z'),
    velocityEstimated: z.boolean().describe('False where the history is too short and an a priori velocity is kept'),
    first: epoch.describe('The first session in the segment'),
    last: epoch.describe('The last session in the segment'),
    sessions: z.int(),
  })
  .meta({ id: 'FrameSegment' });

const seasonalSchema = z
  .object({
    axis: z.enum(LOCAL_AXES),
    cyclesPerYear: z.int().describe('1 is annual and 2 semi-annual, in years of 365.25 days'),
    cosineMm: z.number().describe('The phase is zero at 2000-01-01T00:00:00Z'),
    sineMm: z.number(),
    amplitudeMm: z.number(),
    sigmaAmplitudeMm: z.number(),
    peakDay: z.number().describe('Days from the start of the year to the first maximum'),
  })
  .meta({ id: 'SeasonalTerm' });

const postSeismicSchema = z
  .object({
    epoch: epoch.describe('Of the earthquake'),
    axis: z.enum(LOCAL_AXES),
    shape: z.enum(['logarithmic', 'exponential']).describe('A ln(1 + t/τ) or A (1 − exp(−t/τ))'),
    amplitudeMm: z.number(),
    timeConstantYears: z.number(),
  })
  .meta({ id: 'PostSeismicTerm' });

const localNoiseSchema = z.object({ up: z.number(), east: z.number(), north: z.number() }).meta({ id: 'PerLocalAxis' });

const stationSchema = z
  .object({
    name: z.string(),
    cdpCode: z.string().optional(),
    domes: z.string().optional(),
    epoch: epoch.describe('When the position holds: the epoch of the frame, or the nearest at which there are data'),
    ...position,
    eccentricityM: z.array(z.number()).optional().describe('X, Y and Z from the monument to the reference point'),
    inDatum: z.boolean(),
    segments: z.array(segmentSchema).describe('Linear motion between breaks, in time order'),
    seasonal: z.array(seasonalSchema).optional().describe('Adds to the segments'),
    postSeismic: z.array(postSeismicSchema).optional().describe('Adds to the segments'),
    site: z.string().optional().describe('The first of the neighbours whose motion the station shares'),
    noiseMm2PerDay: localNoiseSchema.optional().describe('Of the random walk, scale factor included'),
    wrmsMm: localNoiseSchema.optional().describe('Weighted RMS of the positions used about the frame'),
    outliers: z.int().optional().describe('Positions left out'),
  })
  .meta({ id: 'FrameStation' });

const sourceSchema = z
  .object({
    name: z.string().describe('IERS name'),
    ivsName: z.string().optional(),
    icrfDesignation: z.string().optional(),
    raDeg: z.number(),
    decDeg: z.number(),
    sigmaRaCosDecMas: z.number(),
    sigmaDecMas: z.number(),
    inDatum: z.boolean(),
    sessions: z.int(),
  })
  .meta({ id: 'FrameSource' });

const breakSchema = z
  .object({
    station: z.string(),
    epoch,
    kind: z.enum(BREAK_KINDS),
    origin: z.enum(['options', 'product', 'neighbour', 'detected']),
    upMm: z.number().optional().describe('Size of the jump'),
    eastMm: z.number().optional(),
    northMm: z.number().optional(),
    zScore: z.number().optional().describe('Of the jump test, for a detected break'),
    startFactors: localNoiseSchema.optional().describe('What the noise is multiplied by just after an earthquake'),
  })
  .meta({ id: 'FrameBreak' });

/** The content of frame.json. Positions are those of the antennas' reference points. */
export const frameSchema = z.object({
  method: z.enum(['kalman', 'stack']),
  epoch: epoch.describe('The reference epoch'),
  start: epoch.describe('The first session'),
  end: epoch.describe('The last session'),
  simulated: z.boolean().describe('Whether any simulated session went in'),
  sessions: z.int().describe('How many were used'),
  stations: z.array(stationSchema),
  sources: z.array(sourceSchema),
  breaks: z.array(breakSchema),
  proposedBreaks: z.array(breakSchema).optional().describe('Jumps that the test found and the frame does not model'),
  alignment: helmertFitSchema.optional().describe('The transformation that was applied to meet the reference frame'),
  chi2PerDof: z.number().optional(),
  warnings: z.array(warningSchema),
  aprioriProductIds: z.array(z.string()).describe('Content hashes of the a priori products used'),
  options: z.record(z.string(), z.unknown()).describe('The complete options, defaults filled in'),
});

export const frameStationSchema = stationSchema;
export const frameSourceSchema = sourceSchema;

export type Frame = z.infer<typeof frameSchema>;
export type FrameStation = z.infer<typeof stationSchema>;
export type FrameSegment = z.infer<typeof segmentSchema>;
export type FrameSource = z.infer<typeof sourceSchema>;
export type FrameBreak = z.infer<typeof breakSchema>;
export type SeasonalTerm = z.infer<typeof seasonalSchema>;
export type PostSeismicTerm = z.infer<typeof postSeismicSchema>;
export type BreakKind = (typeof BREAK_KINDS)[number];

/** What the input had at an epoch of a series. FrameSeries.input holds the index, so entries are only ever appended. */
export const SERIES_INPUT = ['used', 'outlier', 'none'] as const;

/**
 * A station's smoothed positions at the epochs of its input, and at further ones that let any epoch be interpolated:
 * in gaps, on both sides of breaks, and beyond both ends. Vectors hold the three components of each epoch in turn.
 */
export interface FrameSeries {
  station: string;
  mjd: Float64Array;
  input: Uint8Array;
  /** Totals: seasonal and post-seismic motion included. */
  positionM: Float64Array;
  sigmaM: Float64Array;
  /** In up, east and north. */
  sigmaLocalM: Float64Array;
  /** The input minus the frame; NaN without input. */
  residualM: Float64Array;
}

export interface FrameResult {
  frame: Frame;
  /** Empty for a frame that is only its segments. */
  series: FrameSeries[];
}
