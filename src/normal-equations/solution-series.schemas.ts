import { z } from 'zod';
import { idInput, pageFields, resourceFields } from '../platform/index.js';
import { solveOptionsSchema } from '../vlbi/analysis/solve-options.js';

const nameField = z
  .string()
  .regex(/^[A-Za-z0-9][\w.+-]{0,63}$/, 'Expected up to 64 letters, digits and _ . + -')
  .meta({ examples: ['kal2026a'] });

const centreCodeField = z
  .string()
  .regex(/^[A-Za-z0-9]{3}$/, 'Expected three letters or digits')
  .overwrite((code) => code.toUpperCase())
  .describe("The analysis centre's code at the IVS")
  .meta({ examples: ['KAL'] });

const solutionCodeField = z
  .string()
  .regex(/^[A-Za-z0-9]{5}$/, 'Expected five letters or digits')
  .overwrite((code) => code.toLowerCase())
  .describe("The solution's code at the IVS")
  .meta({ examples: ['2026a'] });

const notes = {
  contact: z.string().max(200).optional().describe('Goes into the files that are made from now on'),
  description: z.string().max(2000).optional().describe('Goes into the files that are made from now on'),
};

export const solutionSeriesSchema = z
  .object({
    ...resourceFields,
    name: nameField,
    centreCode: centreCodeField,
    solutionCode: solutionCodeField,
    ...notes,
    options: z.record(z.string(), z.unknown()).describe("The options of its solve jobs, under the job's own"),
  })
  .meta({ id: 'SolutionSeries' });

export const createSeriesInput = z.strictObject({
  centreCode: centreCodeField,
  solutionCode: solutionCodeField,
  name: nameField.optional().describe('Unique among yours; by default the two codes in lower case'),
  ...notes,
  options: solveOptionsSchema.optional().describe('For the solve jobs of the series. They cannot be changed later'),
});

export const updateSeriesInput = idInput.extend(notes);

export const listSeriesInput = z.strictObject({ centreCode: centreCodeField.optional(), ...pageFields() });

export type NewSeries = z.infer<typeof createSeriesInput>;
export type SeriesUpdate = z.infer<typeof updateSeriesInput>;
export type SeriesFilter = z.infer<typeof listSeriesInput>;
