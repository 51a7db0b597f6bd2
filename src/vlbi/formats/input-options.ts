import { z } from 'zod';

export const inputOptionsSchema = z
  .strictObject({
    wrapper: z
      .string()
      .min(1)
      .max(200)
      .optional()
      .describe(
        'The vgosDB wrapper to read: its file name, or a part such as V004_iGSFC. By default the highest version',
      )
      .meta({ examples: ['V004_iGSFC'] }),
    institution: z
      .string()
      .min(1)
      .max(32)
      .optional()
      .describe('Read the highest vgosDB version that this institution wrote')
      .meta({ examples: ['GSFC'] }),
  })
  .meta({ id: 'InputOptions' });

export type InputOptions = z.output<typeof inputOptionsSchema>;
