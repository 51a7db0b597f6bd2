import { z } from 'zod';
import { OBSERVATION_STATUS, solutionSchema } from '../data/solution.js';

const epoch = z.string().describe('ISO 8601, UTC');
const number = z.number();

const stationStateSchema = z.object({
  lastEpoch: epoch.describe("Of the station's latest scan, at which its clock, ZWD and gradients hold"),
  clockPs: number.describe('Against the reference clock'),
  sigmaClockPs: number,
  zwdMm: number,
  sigmaZwdMm: number,
  gradientNorthMm: number,
  sigmaGradientNorthMm: number,
  gradientEastMm: number,
  sigmaGradientEastMm: number,
});

export type StationState = z.infer<typeof stationStateSchema>;

const liveStationSchema = solutionSchema.shape.stations.element
  .omit({ twoLetterCode: true, epoch: true, estimated: true, observationsUsed: true, wrmsPs: true })
  .extend({ active: z.boolean().describe('False once it has left'), ...stationStateSchema.shape })
  .meta({ id: 'LiveStation' });

const liveEopSchema = z
  .object({
    ...{ xPoleMas: number, yPoleMas: number, ut1MinusUtcMs: number, lodMs: number, dXMas: number, dYMas: number },
    ...{ sigmaXPoleMas: number, sigmaYPoleMas: number, sigmaUt1Ms: number, sigmaLodMs: number },
    ...{ sigmaDXMas: number, sigmaDYMas: number },
  })
  .meta({ id: 'LiveEop' });

const liveObservationSchema = z
  .object({
    station1: z.string(),
    station2: z.string(),
    status: z.enum(OBSERVATION_STATUS).describe('The next scans may still change the verdict'),
    residualPs: number.optional(),
    sigmaPs: number.describe('Added noise included'),
  })
  .meta({ id: 'LiveObservation' });

export const liveEstimateSchema = z
  .object({
    epoch,
    source: z.string(),
    converged: z.boolean(),
    referenceClock: z.string(),
    scanCount: z.int().describe('Filtered so far'),
    observationsUsed: z.int(),
    observationsRejected: z.int(),
    chi2PerDof: number.optional(),
    stations: z.array(liveStationSchema),
    eop: liveEopSchema.describe("At the scan's epoch"),
    observations: z.array(liveObservationSchema).describe('Of this scan'),
  })
  .meta({ id: 'LiveEstimate' });

export type LiveEstimate = z.infer<typeof liveEstimateSchema>;

export const STREAM_EVENT_KINDS = [
  'scan',
  'clock-break',
  'station-joined',
  'station-left',
  'converged',
  'late-scan',
  'closed',
] as const;

export const liveEventSchema = z.object({
  kind: z.enum(STREAM_EVENT_KINDS),
  epoch: epoch.optional().describe('Of the scan; for a clock break, of the first scan after it'),
  message: z.string(),
  station: z.string().optional(),
  source: z.string().optional(),
  sizePs: number.optional().describe('Of a clock break'),
  sigmaPs: number.optional(),
  scansLate: z.int().optional().describe('How many more scans of the station it took to be sure of the break'),
  estimate: liveEstimateSchema.optional().describe('After the scan'),
});

export type LiveEvent = z.infer<typeof liveEventSchema>;
