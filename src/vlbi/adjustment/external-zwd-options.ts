import { z } from 'zod';
import { stationField } from '../data/option-fields.js';

const externalZwdSchema = z
  .strictObject({
    station: stationField,
    use: z
      .enum(['observe', 'fix'])
      .default('observe')
      .describe('"observe" weighs the series by its errors; "fix" takes it as exact wherever it has values.'),
    bias: z.boolean().optional().describe('Estimate a constant bias of the series. By default, unless it is "fix".'),
    site: stationField
      .optional()
      .describe("The series' name in its file. By default the station's own name, else the nearest site within 5 km."),
    product: z.string().min(1).max(255).optional().describe('The id, edition or file name of the product to look in.'),
    sigmaMm: z.number().positive().max(1000).optional().describe("Of one sample, in place of the file's errors."),
    heightDifferenceM: z
      .number()
      .min(-3000)
      .max(3000)
      .optional()
      .describe("Of the instrument above the antenna's reference point. By default, from the file."),
    maxGapMin: z
      .number()
      .positive()
      .max(1440)
      .optional()
      .describe('Longer steps between samples are left to the filter. By default, 2.5 times the usual step.'),
  })
  .meta({ id: 'ExternalZwdOption' });

export type ExternalZwdOption = z.output<typeof externalZwdSchema>;

export const externalZwdField = z
  .array(externalZwdSchema)
  .max(500)
  .default([])
  .describe('Stations whose wet delay is observed or fixed by a GNSS or radiometer series among the products.');
