import { z } from 'zod';
import type { NormalEquations } from './normal-equations.js';
import { warningSchema } from './option-fields.js';
import { SESSION_TYPES } from './session-span.js';

const epoch = z.string().describe('ISO 8601, UTC');
const sigma = z.number().describe('Formal error; 0 for a value that was held fixed');

const sessionSchema = z
  .object({
    name: z.string().describe('Database name'),
    code: z.string().optional().describe('Code in the IVS master file'),
    type: z.enum(SESSION_TYPES),
    start: epoch,
    end: epoch,
    simulated: z.boolean(),
  })
  .meta({ id: 'SolvedSession' });

const statisticsSchema = z
  .object({
    observationsTotal: z.int(),
    observationsUsed: z.int(),
    wrmsPs: z.number().describe('Weighted RMS of the post-fit residuals'),
    chi2PerDof: z.number(),
    degreesOfFreedom: z.number(),
    weightedSquareSum: z.number().describe('Of the residuals and the process noise'),
  })
  .meta({ id: 'SolutionStatistics' });

const stationSchema = z
  .object({
    name: z.string(),
    twoLetterCode: z.string().optional(),
    epoch,
    xM: z.number(),
    yM: z.number(),
    zM: z.number(),
    sigmaXM: sigma,
    sigmaYM: sigma,
    sigmaZM: sigma,
    inDatum: z.boolean(),
    estimated: z.boolean(),
    upMm: z.number().describe('Estimate minus a priori'),
    eastMm: z.number().describe('Estimate minus a priori'),
    northMm: z.number().describe('Estimate minus a priori'),
    sigmaUpMm: sigma,
    sigmaEastMm: sigma,
    sigmaNorthMm: sigma,
    observationsUsed: z.int(),
    wrmsPs: z.number(),
  })
  .meta({ id: 'StationEstimate' });

const baselineSchema = z
  .object({
    station1: z.string().describe('The first of the two in the alphabet'),
    station2: z.string(),
    lengthM: z.number(),
    sigmaLengthM: sigma,
    observationsUsed: z.int(),
    wrmsPs: z.number().optional(),
  })
  .meta({ id: 'BaselineEstimate' });

const eopSchema = z
  .object({
    epoch,
    xPoleMas: z.number(),
    yPoleMas: z.number(),
    ut1MinusUtcMs: z.number(),
    lodMs: z.number(),
    dXMas: z.number(),
    dYMas: z.number(),
    xPoleRateMasPerDay: z.number(),
    yPoleRateMasPerDay: z.number(),
    sigmaXPoleMas: sigma,
    sigmaYPoleMas: sigma,
    sigmaUt1Ms: sigma,
    sigmaLodMs: sigma,
    sigmaDXMas: sigma,
    sigmaDYMas: sigma,
    sigmaXPoleRateMasPerDay: sigma,
    sigmaYPoleRateMasPerDay: sigma,
    correlationXY: z.number().optional(),
    correlationXUt1: z.number().optional(),
    correlationYUt1: z.number().optional(),
    correlationDXDY: z.number().optional(),
  })
  .meta({ id: 'EopEstimate' });

const sourceSchema = z
  .object({
    name: z.string(),
    iersName: z.string(),
    raDeg: z.number(),
    decDeg: z.number(),
    sigmaRaCosDecMas: sigma,
    sigmaDecMas: sigma,
    estimated: z.boolean(),
    inDatum: z.boolean(),
    observationsUsed: z.int(),
  })
  .meta({ id: 'SourceEstimate' });

const clockBreakSchema = z
  .object({ station: z.string(), epoch, sizePs: z.number(), sigmaPs: z.number() })
  .meta({ id: 'ClockBreak' });

const baselineClockSchema = z
  .object({ station1: z.string(), station2: z.string(), offsetPs: z.number(), sigmaPs: z.number() })
  .meta({ id: 'BaselineClock' });

const externalZwdSchema = z
  .object({
    station: z.string(),
    site: z.string().describe('The name of the series in its file'),
    use: z.enum(['observe', 'fix']),
    scansCovered: z.int(),
    scansInGaps: z.int().describe('Left to the filter'),
    heightDifferenceM: z.number().describe('Of the instrument above the antenna'),
    biasMm: z.number().optional().describe('External minus VLBI'),
    sigmaBiasMm: z.number().optional(),
  })
  .meta({ id: 'ExternalZwdUse' });

const decisionSchema = z
  .object({
    kind: z.string().describe('Such as clock-break, outlier, baseline-clock, cable, pressure or datum-station'),
    subject: z.string().describe('The station, baseline or observation concerned'),
    epoch: epoch.optional(),
    statistic: z.number().describe('The value of the test statistic'),
    statisticName: z.string(),
    threshold: z.number().optional(),
    message: z.string(),
  })
  .meta({ id: 'EditingDecision' });

/** The content of solution.json. */
export const solutionSchema = z.object({
  session: sessionSchema,
  estimator: z.enum(['kalman', 'least-squares']),
  mode: z.enum(['smoother', 'real-time']),
  statistics: statisticsSchema,
  stations: z.array(stationSchema),
  baselines: z.array(baselineSchema),
  eop: eopSchema,
  sources: z.array(sourceSchema),
  referenceClock: z.string(),
  clockBreaks: z.array(clockBreakSchema),
  baselineClocks: z.array(baselineClockSchema),
  externalZwd: z.array(externalZwdSchema).optional(),
  continuousSessions: z.array(z.string()).optional().describe('The sessions that were solved as one, in order of time'),
  decisions: z.array(decisionSchema),
  warnings: z.array(warningSchema),
  aprioriProductIds: z.array(z.string()).describe('Content hashes of the a priori products used'),
  options: z.record(z.string(), z.unknown()).describe('The complete options, defaults and preset filled in'),
  replayOptions: z
    .record(z.string(), z.unknown())
    .describe('Options that state every decision and switch the automatic editing off; they give the same result'),
});

export type Solution = z.infer<typeof solutionSchema>;
export type EditingDecision = z.infer<typeof decisionSchema>;

/** Why an observation was left out. ResidualTable.status holds the index, so entries are only ever appended. */
export const OBSERVATION_STATUS = ['used', 'flagged', 'low-elevation', 'excluded', 'outlier', 'invalid'] as const;

/** Every observation of the session, in file order. */
export interface ResidualTable {
  stationNames: string[];
  sourceNames: string[];
  mjd: Float64Array;
  /** Station 1 at 2i, station 2 at 2i + 1, as in the two angles. */
  station: Int32Array;
  source: Int32Array;
  status: Uint8Array;
  /** For an observation that was not used, what the solution predicts. NaN if it has no delay. */
  residualPs: Float64Array;
  /** Added noise included. */
  sigmaPs: Float64Array;
  elevationDeg: Float64Array;
  azimuthDeg: Float64Array;
  /** The terms of the computed delay, where the options ask for them. */
  termsPs?: Record<string, Float64Array>;
}

/** What can vary within a session, with its unit. Positions and sources are offsets from the a priori; the rest, totals. */
export const SERIES_UNITS = {
  clock: 'ps',
  zwd: 'mm',
  zhd: 'mm',
  gradientNorth: 'mm',
  gradientEast: 'mm',
  up: 'mm',
  east: 'mm',
  north: 'mm',
  xPole: 'mas',
  yPole: 'mas',
  ut1MinusUtc: 'ms',
  dX: 'mas',
  dY: 'mas',
  raCosDec: 'mas',
  dec: 'mas',
} as const;

export type SeriesQuantity = keyof typeof SERIES_UNITS;

/** One quantity at each scan of its owner. Clocks are differences to the reference clock. */
export interface StateSeries {
  quantity: SeriesQuantity;
  /** A station or a source; empty for Earth orientation. */
  owner: string;
  mjd: Float64Array;
  value: Float64Array;
  sigma: Float64Array;
}

export interface SolveResult {
  solution: Solution;
  residuals: ResidualTable;
  series: StateSeries[];
  normalEquations: NormalEquations;
}
