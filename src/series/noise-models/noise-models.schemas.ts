import { z } from 'zod';
import { resourceFields } from '../../platform/index.js';
import { NOISE_GROUPS } from '../../solutions/noise-model.entity.js';
import { stationField } from '../../vlbi/data/option-fields.js';
import { selectionSchema } from '../selection.js';
import { tauFields } from '../statistics/statistics.schemas.js';

const psdField = z
  .number()
  .min(0)
  .max(1e9)
  .describe("Of a random walk. A clock's is its own, not that of a difference");

const givenValues = z
  .array(z.strictObject({ station: stationField, psdCm2PerDay: psdField }).meta({ id: 'StationNoiseValue' }))
  .max(500)
  .refine((values) => new Set(values.map(({ station }) => station)).size === values.length, 'A station is given twice')
  .default([]);

const derivationSchema = selectionSchema
  .extend({
    quantities: z.array(z.enum(NOISE_GROUPS)).min(1).default(['zwd']),
    stations: z.array(stationField).min(1).max(500).optional().describe('By default all in the solutions'),
    ...tauFields,
  })
  .meta({ id: 'NoiseDerivation' });

export const createNoiseModelInput = z.strictObject({
  name: z.string().min(1).max(200),
  fromSolutions: derivationSchema.optional().describe("Derive each station's noise from the Allan variance of these"),
  zwd: givenValues.describe('Values of your own. They win over derived ones'),
  clock: givenValues.describe('Values of your own. They win over derived ones'),
});

const valuesField = z.array(
  z
    .object({
      station: z.string(),
      psdCm2PerDay: psdField,
      exponent: z.number().optional().describe("Of the Allan deviation's power law; −0.5 for a true random walk"),
    })
    .meta({ id: 'StationNoiseEstimate' }),
);

export const noiseModelSchema = z
  .object({
    ...resourceFields,
    name: z.string(),
    zwd: valuesField,
    clock: valuesField,
    derivedFrom: z.record(z.string(), z.unknown()).optional().describe('The fromSolutions of its request'),
  })
  .meta({ id: 'NoiseModel' });

export type Derivation = z.infer<typeof derivationSchema>;
export type CreateNoiseModelInput = z.infer<typeof createNoiseModelInput>;
