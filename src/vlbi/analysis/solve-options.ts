import { z } from 'zod';
import { adjustmentFields } from '../adjustment/adjustment-options.js';
import { externalZwdField } from '../adjustment/external-zwd-options.js';
import { aprioriEditionsSchema } from '../apriori/editions.js';
import { inputOptionsSchema } from '../formats/input-options.js';
import { realTimeOptionsSchema } from '../realtime/realtime-options.js';
import { PRESET_NAMES } from './presets.js';

export const solveOptionsSchema = z
  .strictObject({
    preset: z
      .enum(PRESET_NAMES)
      .optional()
      .describe("Options to start from. By default, the one for the session's type."),
    mode: z
      .enum(['smoother', 'real-time'])
      .default('smoother')
      .describe('"real-time" filters forward only, scan by scan.'),
    continuous: z.boolean().default(false).describe('Solve several consecutive sessions as one.'),
    validateOnly: z
      .boolean()
      .default(false)
      .describe('Say what the job would use and what is missing, and solve nothing.'),
    seed: z
      .int()
      .optional()
      .describe('Accepted so that one set of options serves all commands; solving draws no random numbers.'),
    input: inputOptionsSchema.prefault({}),
    apriori: aprioriEditionsSchema.prefault({}),
    opt: z.string().max(1_000_000).optional().describe('The text of a VieVS OPT file. The other options win over it.'),
    ...adjustmentFields,
    externalZwd: externalZwdField,
    realTime: realTimeOptionsSchema.prefault({}),
  })
  .meta({ id: 'SolveOptions' });

/** As a user gives them: every field is optional. */
export type SolveOptionsInput = z.input<typeof solveOptionsSchema>;
export type SolveOptions = z.output<typeof solveOptionsSchema>;
