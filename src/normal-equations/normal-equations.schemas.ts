import { z } from 'zod';
import { idField, idInput, pageFields, resourceFields, timestampField } from '../platform/index.js';
import { adjustmentsSchema } from '../vlbi/combination/adjust.js';
import { isoEpochField, sourceField, stationField, warningSchema } from '../vlbi/data/option-fields.js';
import { SESSION_TYPES } from '../vlbi/data/session-span.js';
import { ORIGINS } from './normal-equations.entity.js';

export const normalEquationsSchema = z
  .object({
    ...resourceFields,
    origin: z.enum(ORIGINS),
    solutionId: idField.optional(),
    sessionId: idField.optional(),
    solutionSeriesId: idField.optional(),
    estimator: z.string().optional().describe('Of the solution'),
    mode: z.string().optional().describe('Of the solution'),
    sessionName: z
      .string()
      .describe('Database name')
      .meta({ examples: ['19JAN02XA'] }),
    sessionCode: z.string().optional().describe('Code in the IVS master file'),
    sessionType: z.enum(SESSION_TYPES),
    simulated: z.boolean(),
    start: timestampField,
    end: timestampField,
    stations: z.array(z.string()),
    parameterTypes: z.array(z.string()).describe('The SINEX types that occur'),
    parameterCount: z.int(),
    observationCount: z.number(),
    loadingApplied: z.boolean().describe('Whether non-tidal loading is applied, with the block that undoes it'),
    fileName: z
      .string()
      .describe('As the IVS names it')
      .meta({ examples: ['19JAN02XA_kal2026a.snx'] }),
    sha256: z.string().describe('Of the SINEX text, unadjusted and unpacked'),
    sizeBytes: z.int().describe('Of that text'),
    warnings: z.array(warningSchema).describe('What an import or a combination had to repair'),
  })
  .meta({ id: 'NormalEquations' });

export const seriesField = idField.describe('The id or name of a solution series');

export const filterFields = {
  from: isoEpochField.optional().describe('Sessions start at or after this'),
  to: isoEpochField.optional().describe('Sessions start before this'),
  sessionType: z.enum(SESSION_TYPES).optional(),
  sessionName: z.string().max(100).optional().describe('The database name or session code, in any case'),
  station: stationField.optional().describe('A station that took part'),
  solutionSeries: seriesField.optional(),
  origin: z.enum(ORIGINS).optional(),
  simulated: z.boolean().optional(),
  published: z.boolean().optional(),
  latestOnly: z
    .boolean()
    .optional()
    .describe(
      'Leave out what its owner has since solved or imported anew in the same series. A real-time solution never replaces a smoothed one',
    ),
};

export const filterSchema = z.strictObject(filterFields).meta({ id: 'NormalEquationsFilter' });
export const listInput = z.strictObject({ ...filterFields, ...pageFields() });

export const changesInput = z.strictObject({
  ...filterFields,
  limit: pageFields().limit,
  cursor: z.string().max(200).optional().describe('From the last call; without it the feed starts at its beginning'),
});

export const changesSchema = z
  .object({
    items: z.array(normalEquationsSchema).describe('In the order in which they were stored or published'),
    cursor: z.string().describe('For the next call, whenever that is'),
    more: z.boolean().describe('Whether more is waiting now'),
  })
  .meta({ id: 'NormalEquationsChanges' });

export const adjustedInput = idInput.extend(adjustmentsSchema.shape);
export const sinexInput = adjustedInput.extend({ gzip: z.boolean().default(false).describe('As a .snx.gz file') });
export const archiveInput = z.strictObject({ ...filterFields, ...adjustmentsSchema.shape });

export const estimatesInput = adjustedInput.extend({
  constraints: z
    .enum(['own', 'datum'])
    .optional()
    .describe("The constraints that an imported file lists, or a datum. By default the file's, if they still apply"),
  datumStations: z.array(stationField).min(3).optional().describe('By default those of the solution'),
  datumSources: z
    .array(sourceField)
    .min(3)
    .optional()
    .describe('IERS or IVS names; by default the defining sources, less the weak ones'),
});

export const importInput = z.strictObject({ solutionSeries: seriesField.optional() });

export const importTextInput = importInput.extend({
  sinex: z.string().describe('The text of the file'),
  fileName: z.string().max(200).optional().describe('Gives the session and the solution code, if it is an IVS name'),
});

export type EquationsFilter = z.infer<typeof filterSchema>;
export type ListInput = z.infer<typeof listInput>;
export type AdjustedInput = z.infer<typeof adjustedInput>;
export type EstimatesInput = z.infer<typeof estimatesInput>;
