import { z } from 'zod';
import { idField, idInput, pageFields, resourceFields } from '../platform/index.js';
import { sourceField, stationField } from '../vlbi/data/option-fields.js';
import { OBSERVATION_STATUS, SERIES_UNITS, type SeriesQuantity, solutionSchema } from '../vlbi/data/solution.js';
import { solutionFilterSchema } from './solution-filter.js';

const storedFields = {
  ...resourceFields,
  sessionId: idField,
  jobId: idField.optional().describe('The job that made it'),
  solutionSeriesId: idField.optional(),
  stationNames: z.array(z.string()),
  warningCount: z.int(),
  provenance: z
    .object({
      sessionHash: z.string().describe("SHA-256 of the session's file"),
      softwareVersion: z.string().describe('Of Kalvi'),
    })
    .meta({ id: 'SolutionProvenance' })
    .describe('With aprioriProductIds and options, all that is needed to reproduce it'),
};

const SUMMARY_FIELDS = { session: true, estimator: true, mode: true, statistics: true, referenceClock: true } as const;

/** The fields of solution.json that lists leave out. GraphQL fetches them when they are asked for. */
export const detailFields = solutionSchema.omit(SUMMARY_FIELDS).shape;

export const solutionSummarySchema = z
  .object({ ...storedFields, ...solutionSchema.pick(SUMMARY_FIELDS).shape })
  .meta({ id: 'Solution' });

export const solutionDocumentSchema = z
  .object({ ...storedFields, ...solutionSchema.shape })
  .meta({ id: 'SolutionDocument', description: 'The content of solution.json, and where it came from' });

export const listSolutionsInput = solutionFilterSchema.extend({
  search: z.string().max(100).optional().describe("A part of the session's name or code, in any case"),
  station: stationField.optional().describe('A station in the solution'),
  jobId: idField.optional().describe('Made by this job, or by its children'),
  published: z.boolean().optional(),
  order: z.enum(['newest', 'start']).default('newest').describe('Newest solution first, or earliest session first'),
  ...pageFields(),
});

export const residualsInput = idInput.extend({
  station: stationField.optional().describe('Only observations with this station at either end'),
  source: sourceField.optional(),
  used: z.boolean().optional(),
  ...pageFields(5000, 100_000),
});

const angleDeg = z.number().nullable();

export const residualSchema = z
  .object({
    observation: z.int().describe('Counted from 1 in file order, as in the option exclude.observations'),
    epoch: z.string(),
    station1: z.string(),
    station2: z.string(),
    source: z.string(),
    used: z.boolean(),
    status: z.enum(OBSERVATION_STATUS),
    residualPs: z.number().nullable().describe('For an observation that was not used, what the solution predicts'),
    sigmaPs: z.number().nullable().describe('Added noise included'),
    elevation1Deg: angleDeg,
    elevation2Deg: angleDeg,
    azimuth1Deg: angleDeg,
    azimuth2Deg: angleDeg,
    termsPs: z.record(z.string(), z.number()).optional().describe('Of the computed delay, if the job asked for them'),
  })
  .meta({ id: 'Residual' });

const quantityField = z.enum(Object.keys(SERIES_UNITS) as [SeriesQuantity]);

export const statesInput = idInput.extend({
  quantity: z.array(quantityField).optional(),
  owner: z.array(stationField).optional().describe('Stations or sources'),
});

const stateSeriesSchema = z
  .object({
    quantity: quantityField,
    owner: z.string().describe('A station or a source; empty for Earth orientation'),
    unit: z.string(),
    mjd: z.array(z.number()),
    value: z.array(z.number().nullable()),
    sigma: z.array(z.number().nullable()),
  })
  .meta({ id: 'StateSeries' });

export const statesSchema = z.object({ items: z.array(stateSeriesSchema) }).meta({ id: 'StateSeriesList' });

export type SolutionSummary = z.infer<typeof solutionSummarySchema>;
export type ListSolutionsInput = z.infer<typeof listSolutionsInput>;
export type ResidualsInput = z.infer<typeof residualsInput>;
export type Residual = z.infer<typeof residualSchema>;
export type StatesInput = z.infer<typeof statesInput>;
