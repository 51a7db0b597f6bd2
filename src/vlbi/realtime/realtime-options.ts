import { z } from 'zod';
import type { AdjustmentOptions } from '../adjustment/adjustment-options.js';
import type { ExternalZwdOption } from '../adjustment/external-zwd-options.js';

export const realTimeOptionsSchema = z
  .strictObject({
    convergedMm: z
      .number()
      .positive()
      .max(1e6)
      .default(100)
      .describe('The filter has converged when the median formal error of the positions is below this.'),
    absenceMin: z
      .number()
      .positive()
      .max(1e6)
      .default(60)
      .describe('A station that has been in no scan for this long has left.'),
  })
  .meta({ id: 'RealTimeOptions' });

export type LiveOptions = AdjustmentOptions & {
  realTime: z.output<typeof realTimeOptionsSchema>;
  externalZwd: ExternalZwdOption[];
};
