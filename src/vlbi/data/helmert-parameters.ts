import { z } from 'zod';

const valuesSchema = z
  .object({
    txMm: z.number(),
    tyMm: z.number(),
    tzMm: z.number(),
    rxMas: z.number(),
    ryMas: z.number(),
    rzMas: z.number(),
    scalePpb: z.number().describe('0 where the scale is not estimated'),
  })
  .meta({ id: 'HelmertValues' });

const localSchema = z
  .object({ upMm: z.number(), eastMm: z.number(), northMm: z.number() })
  .meta({ id: 'LocalDifference' });

const residualSchema = z
  .object({
    station: z.string(),
    position: localSchema,
    velocityPerYear: localSchema.optional(),
  })
  .meta({ id: 'HelmertResidual' });

/** to = from + T + D · from + R × from, as in the IERS Conventions (2010), equation 4.3. */
export const helmertFitSchema = z
  .object({
    parameters: z.int().describe('6 or 7, or with rates 12 or 14; 7 and 14 include the scale'),
    epoch: z.string().optional().describe('When the values hold; ISO 8601, UTC'),
    values: valuesSchema,
    sigmas: valuesSchema.describe('Scaled by the scatter of the residuals'),
    ratesPerYear: valuesSchema.optional(),
    rateSigmasPerYear: valuesSchema.optional(),
    wrms: localSchema.describe('Weighted RMS of the position residuals'),
    velocityWrmsPerYear: localSchema.optional(),
    residuals: z.array(residualSchema).describe('The target minus the transformed frame'),
  })
  .meta({ id: 'HelmertFit' });

export type HelmertValues = z.infer<typeof valuesSchema>;
export type LocalDifference = z.infer<typeof localSchema>;
export type HelmertFit = z.infer<typeof helmertFitSchema>;
