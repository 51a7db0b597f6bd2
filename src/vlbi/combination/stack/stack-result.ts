import { z } from 'zod';
import { frameSchema } from '../../data/frame.js';

const sessionParameterSchema = z
  .object({
    type: z.string().describe('The SINEX type'),
    owner: z.string().optional().describe('The station or source'),
    epoch: z.string(),
    unit: z.string(),
    value: z.number(),
    sigma: z.number().describe('Formal error; 0 for a value that the data leave open'),
  })
  .meta({ id: 'SessionParameter' });

/** The content of a stack's frame.json. */
export const stackedFrameSchema = frameSchema.extend({
  statistics: z.object({
    observations: z.number(),
    globalParameters: z.int(),
    degreesOfFreedom: z.number(),
    weightedSquareSum: z.number(),
  }),
  sessionParameters: z.array(z.object({ session: z.string(), parameters: z.array(sessionParameterSchema) })),
});

export type SessionParameter = z.infer<typeof sessionParameterSchema>;
export type StackedFrame = z.infer<typeof stackedFrameSchema>;
