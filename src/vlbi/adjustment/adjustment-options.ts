import { z } from 'zod';
import { modelOptionsSchema } from '../delay/model-options.js';
import { editingOptionsSchema } from '../editing/editing-options.js';
import { estimationFields } from '../estimation/options/estimation-options.js';

export const adjustmentFields = {
  ...estimationFields,
  models: modelOptionsSchema.prefault({}),
  editing: editingOptionsSchema.prefault({}),
  includeModelTerms: z.boolean().default(false).describe('Keep each term of the computed delay beside the residuals.'),
};

export type AdjustmentOptions = z.output<z.ZodObject<typeof adjustmentFields>>;
