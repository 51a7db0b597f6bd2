import { z } from 'zod';
import { idField } from '../platform/index.js';
import { sourceField, stationField } from '../vlbi/data/option-fields.js';
import { solutionSchema } from '../vlbi/data/solution.js';
import { selectionSchema } from './selection.js';

const { stations, baselines, sources, eop } = solutionSchema.shape;

export const timeFields = {
  epoch: z.string().describe('ISO 8601, UTC'),
  mjd: z.number().describe('The epoch as a Modified Julian Date'),
};
const originFields = { sessionName: z.string(), solutionId: idField };

const offsetMm = z.number().describe('From the position that relativeTo names');

export const positionPointSchema = z
  .object({
    station: z.string(),
    ...timeFields,
    ...stations.element.pick({ xM: true, yM: true, zM: true, sigmaXM: true, sigmaYM: true, sigmaZM: true }).shape,
    upMm: offsetMm,
    eastMm: offsetMm,
    northMm: offsetMm,
    ...stations.element.pick({ sigmaUpMm: true, sigmaEastMm: true, sigmaNorthMm: true }).shape,
    ...originFields,
  })
  .meta({ id: 'PositionPoint' });

export const baselinePointSchema = z
  .object({ ...timeFields, ...baselines.element.pick({ lengthM: true, sigmaLengthM: true }).shape, ...originFields })
  .meta({ id: 'BaselinePoint' });

export const eopPointSchema = z.object({ ...timeFields, ...eop.shape, ...originFields }).meta({ id: 'EopPoint' });

export const sourcePointSchema = z
  .object({
    ...timeFields,
    ...sources.element.pick({ raDeg: true, decDeg: true, sigmaRaCosDecMas: true, sigmaDecMas: true }).shape,
    observationsUsed: z.int(),
    ...originFields,
  })
  .meta({ id: 'SourcePoint' });

const perhaps = z.number().optional();

export const tropospherePointSchema = z
  .object({
    ...timeFields,
    zwdMm: z.number().describe('Zenith wet delay'),
    sigmaZwdMm: z.number(),
    zhdMm: perhaps.describe('Zenith hydrostatic delay, from the pressure'),
    ztdMm: perhaps.describe('Zenith total delay'),
    gradientNorthMm: perhaps,
    sigmaGradientNorthMm: perhaps,
    gradientEastMm: perhaps,
    sigmaGradientEastMm: perhaps,
    ...originFields,
  })
  .meta({ id: 'TropospherePoint' });

export const clockPointSchema = z
  .object({
    ...timeFields,
    clockPs: z.number().describe('Minus the reference clock'),
    sigmaClockPs: z.number(),
    referenceClock: z.string(),
    ...originFields,
  })
  .meta({ id: 'ClockPoint' });

export type PositionPoint = z.infer<typeof positionPointSchema>;
export type BaselinePoint = z.infer<typeof baselinePointSchema>;
export type EopPoint = z.infer<typeof eopPointSchema>;
export type SourcePoint = z.infer<typeof sourcePointSchema>;
export type TropospherePoint = z.infer<typeof tropospherePointSchema>;
export type ClockPoint = z.infer<typeof clockPointSchema>;

export const eopInput = selectionSchema.extend({
  includeFixed: z.boolean().optional().describe('Also sessions in which the values were held at their a priori'),
});

export const positionsInput = eopInput.extend({
  station: stationField,
  relativeTo: z
    .enum(['first', 'apriori'])
    .default('first')
    .describe("What up, east and north are offsets from: the series' first position, or each session's a priori"),
});

export const baselinesInput = eopInput.extend({ station1: stationField, station2: stationField });
export const sourcesInput = eopInput.extend({ source: sourceField.describe('The IVS or the IERS name') });
export const stationInput = selectionSchema.extend({ station: stationField });

export type EopInput = z.infer<typeof eopInput>;
export type PositionsInput = z.infer<typeof positionsInput>;
export type BaselinesInput = z.infer<typeof baselinesInput>;
export type SourcesInput = z.infer<typeof sourcesInput>;
export type StationInput = z.infer<typeof stationInput>;
