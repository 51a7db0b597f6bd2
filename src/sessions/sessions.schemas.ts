import { z } from 'zod';
import { pageFields, resourceFields, timestampField } from '../platform/index.js';
import { isoEpochField, stationField, warningSchema } from '../vlbi/data/option-fields.js';
import { SESSION_TYPES } from '../vlbi/data/session-span.js';
import { inputOptionsSchema } from '../vlbi/formats/input-options.js';

export const sessionSchema = z
  .object({
    ...resourceFields,
    name: z
      .string()
      .describe('Database name')
      .meta({ examples: ['19JAN02XA'] }),
    code: z
      .string()
      .optional()
      .describe('Code in the IVS master file, if the file gives it')
      .meta({ examples: ['R1875'] }),
    type: z.enum(SESSION_TYPES),
    format: z.enum(['ngs', 'vgosdb']),
    simulated: z.boolean(),
    start: timestampField.describe('Of the first scan'),
    end: timestampField.describe('Of the last scan'),
    stations: z.array(z.string()),
    sourceCount: z.int(),
    scanCount: z.int(),
    observationCount: z.int(),
    warnings: z.array(warningSchema).describe('What the reader found missing or had to repair'),
    input: z
      .object({ wrapper: z.string().optional(), institution: z.string().optional() })
      .describe('The choice of vgosDB wrapper that came with the upload'),
    fileName: z.string(),
    sizeBytes: z.int(),
    contentHash: z.string().describe('SHA-256 of the file'),
  })
  .meta({ id: 'Session' });

export const uploadInput = z.strictObject(inputOptionsSchema.shape);

export const listSessionsInput = z.strictObject({
  search: z.string().max(100).optional().describe('A part of the name or code, in any case'),
  name: z.string().max(100).optional().describe('The database name, in any case'),
  type: z.enum(SESSION_TYPES).optional(),
  station: stationField.optional().describe('A station that took part'),
  from: isoEpochField.optional().describe('The earliest start'),
  to: isoEpochField.optional().describe('Sessions start before this'),
  simulated: z.boolean().optional(),
  published: z.boolean().optional(),
  contentHash: z.string().max(64).optional().describe('SHA-256 of the file'),
  order: z.enum(['newest-upload', 'start']).default('newest-upload'),
  ...pageFields(),
});

export type SessionFilter = z.infer<typeof listSessionsInput>;
